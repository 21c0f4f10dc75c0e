"""The textbook view of a series: its statistics, its correlograms and the ADF regression."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore.analyses.blocks import Blocks, Figure, Methods, Note, Table, Text
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Row
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.data.wording import counted
from wavecore.figures.theme import BLUE, GREY, Trace, line, stacked
from wavecore.inference.result import format_pvalue, state_pvalue
from wavecore.series.autoregression import LAG_RULES, check_lags
from wavecore.series.description import correlogram, descriptive_statistics
from wavecore.unitroot.adf_regression import AdfRegression, adf_regression

_LAGS: dict[Any, str] = {
    "bic": "BIC, as in EViews",
    "aic": "AIC, as in gretl and statsmodels",
    "maic": "Modified AIC (Ng and Perron)",
} | {count: counted(count, "lag") for count in (0, 1, 2, 3, 4, 6, 8, 12)}
_STATISTICS = {
    "nobs": "Observations",
    "mean": "Mean",
    "median": "Median",
    "minimum": "Minimum",
    "maximum": "Maximum",
    "deviation": "Standard deviation",
    "skewness": "Skewness",
    "excess_kurtosis": "Excess kurtosis",
}
_TERMS = {
    "coefficient": "Coefficient",
    "error": "Standard error",
    "t_ratio": "t-ratio",
    "pvalue": "p-value",
}


@dataclass(frozen=True)
class TextbookSettings:
    """The rule that chooses the lags of the ADF regression, or their number."""

    lags: int | str = "bic"

    def __post_init__(self) -> None:
        check_lags(self.lags, None)


def textbook(work: Workspace, found: Diagnosis) -> Blocks:
    """The blocks of the fold. All are about the series as it was tested."""
    level = found.series.to_numpy()
    parts = {"Level": level, "Changes": np.diff(level)}
    if found.judged.seasons:
        yield Note("These are without the season. To match another program, leave the season in.")
    table = pd.DataFrame({name: descriptive_statistics(y) for name, y in parts.items()})
    of_level, of_changes = map(state_pvalue, table.loc["normality_pvalue"])
    table = table.loc[list(_STATISTICS)].rename(_STATISTICS).rename_axis("Statistic").reset_index()
    yield Table("Descriptive statistics", table, dict.fromkeys(parts, _digits))
    yield Note(f"Jarque–Bera test of normality: {of_level} (level), {of_changes} (changes).")
    correlograms = {name: cached(correlogram, y) for name, y in parts.items()}
    yield Figure("ACF and PACF", _correlogram_figure(correlograms))
    yield Text(_read_correlograms(correlograms))
    lags = work.settings(TextbookSettings).lags
    yield Row([Choice(TextbookSettings, "lags", "Lags of the ADF regression", _LAGS)])
    fit = cached(adf_regression, found.series, found.trend, lags)
    terms = fit.terms.rename(columns=_TERMS).rename_axis("The change, on").reset_index()
    formats = dict.fromkeys(_TERMS.values(), _digits) | {"p-value": format_pvalue}
    yield Table("The ADF regression", terms, formats)
    yield Text(_read_regression(fit, found))
    chosen = f", chosen by {LAG_RULES[lags]}" if isinstance(lags, str) else ""
    yield Note(
        f"{counted(fit.lags, 'lag')}{chosen}; {fit.nobs:,} observations; R² {fit.r_squared:.4f}; "
        f"standard error {_digits(fit.residual_error)}; Durbin–Watson {fit.durbin_watson:.3f}. "
        "The level's p-value is MacKinnon's, and the others are Student's."
    )
    yield Methods(
        "The ADF regression in full has the p-value of MacKinnon (1994) and the critical values "
        "of MacKinnon (2010)."
    )


def _digits(value: float) -> str:
    """Six digits, as other programs print them."""
    return (f"{value:,.0f}" if 1e5 <= abs(value) < 1e18 else f"{value:,.6g}").replace("-", "−")


def _correlogram_figure(correlograms: Mapping[str, pd.DataFrame]) -> Any:
    panels = []
    for name, table in correlograms.items():
        ends = table["bound"].iloc[[0, -1]]
        style = {"line": {"dash": "dash", "width": 1.2}, "hoverinfo": "skip", "showlegend": False}
        bounds = [line(side * ends, "Bound for noise", GREY, **style) for side in (1, -1)]
        for kind in ("acf", "pacf"):
            bars: Trace = {"type": "bar", "x": table.index.to_numpy(), "y": table[kind].to_numpy()}
            bars |= {"name": kind.upper(), "marker": {"color": BLUE}, "showlegend": False}
            panels.append((f"{kind.upper()} of the {name.lower()}, by lag", [bars, *bounds]))
    return stacked(panels, columns=2, panel_height=160)


def _read_correlograms(correlograms: Mapping[str, pd.DataFrame]) -> str:
    level, changes = correlograms["Level"], correlograms["Changes"]
    inside = level.index[level["acf"].abs() < level["bound"]]
    reach = f"first falls inside them at lag {inside[0]}" if len(inside) else "stays outside them"
    outside = int((changes["acf"].abs() > changes["bound"]).sum())
    return (
        f"Pure noise has 19 bars in 20 between the dashed lines. The level's ACF starts at "
        f"{level['acf'].iloc[0]:.2f} and {reach}. The changes have {outside} of {len(changes)} "
        "bars outside."
    ).replace("at -", "at −")


def _read_regression(fit: AdfRegression, found: Diagnosis) -> str:
    critical = ", ".join(f"{x:.2f} at {level:.0%}" for level, x in fit.critical_values.items())
    rejects = fit.pvalue <= found.alpha
    reading = (
        f"The level's t-ratio is {fit.statistic:.2f}, against critical values of {critical}. ADF "
        f"{'rejects' if rejects else 'does not reject'} a unit root ({state_pvalue(fit.pvalue)})."
    ).replace(" -", " −")
    if rejects == (found.order == 0):
        return reading
    if rejects:
        why = "ADF rejects too often when the variance changes, or when changes are partly undone."
    else:
        why = "ADF needs long samples to see a slow return, and it does not allow for breaks."
    return f"{reading} The answer above also weighs other evidence. {why}"
