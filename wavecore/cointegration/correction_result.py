"""What ``error_correction`` returns: the model in the series' own names and units."""

from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.checks import Floats
from wavecore.cointegration.estimation import Estimates, estimate
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.uncertainty import LEVEL, Uncertainty, bootstrap
from wavecore.errors import InputError
from wavecore.lazy import cached_property
from wavecore.series.detrending import detrend

CONSTANT, TREND = "Constant", "Trend"
LEADS, MAY_LEAD, ADJUSTS = "leads", "may lead", "adjusts"
WIDENS, CANNOT_TELL = "widens the gap", "cannot tell"

LEADING_SHARE = 0.8
"""A leader closes at most a fifth of a gap itself."""


def _with_error(size: float, error: float) -> str:
    """Such as "1.004 (0.012)": to the error's second digit, unless that is unwieldy."""
    if np.isnan(error):
        return amount(size)
    if not 1e-6 < error < 10:
        return f"{amount(size)} ({amount(error, digits=2)})"
    decimals = 1 - int(np.floor(np.log10(error)))
    return f"{size:,.{decimals}f} ({error:.{decimals}f})"


@dataclass(frozen=True)
class GapHalfLife:
    """The periods until half of a gap has closed, with a 95% interval. Any may be infinite."""

    estimate: float
    lower: float
    upper: float

    def __float__(self) -> float:
        return self.estimate


@dataclass(frozen=True, eq=False, repr=False)
class ErrorCorrection:
    """Δy = α(β′y₋₁ + terms) + lagged changes + shocks. Errors are computed when first read."""

    panel: Panel
    model: Johansen
    weights: Floats | None
    rank: int
    draws: int
    seed: int

    @property
    def nobs(self) -> int:
        return self.panel.nobs - 1 - self.model.lags

    @property
    def settings(self) -> dict[str, Any]:
        model, weighted = self.model, self.weights is not None
        chosen = {"rank": self.rank, "trend": model.trend, "lags": model.lags, "weighted": weighted}
        return chosen | {"draws": self.draws, "seed": self.seed}

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.panel.notes, f"{self.model.case.label}.")

    @cached_property
    def _units(self) -> Floats:
        return self.panel.standardised(self.model.trend)[1]

    @cached_property
    def _report(self) -> Floats:
        """Sums of a standardised β: the restricted term, each series' weight, and their total."""
        series = np.diag(1 / self._units)
        rows = np.vstack([np.zeros(len(series)), series, series.sum(axis=0)])
        if not self.model.case.restricted:
            return rows
        rows = np.hstack([np.eye(len(rows), 1), rows])
        if self.model.trend == "c":
            rows[0, 1:] = -self.panel.values.mean(axis=-1) / self._units
        else:
            # The design's trend runs from −1 to 1.
            rows[0, 0] = 2 / (self.nobs - 1)
        return rows

    @cached_property
    def estimates(self) -> Estimates:
        """The estimates for the standardised series."""
        values = self.panel.standardised(self.model.trend)[0]
        return estimate(self.model, values, self.weights, self.rank, self._report)

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        values, rng = self.panel.standardised(self.model.trend)[0], np.random.default_rng(self.seed)
        options = self.weights, self._report, self.draws, rng
        try:
            return bootstrap(self.estimates, self.model, values, *options)
        except np.linalg.LinAlgError:
            raise InputError(
                "The errors of this model cannot be estimated, because a series hardly ever "
                "changes. Leave it out, or choose a coarser frequency."
            ) from None

    def _by_relation(self, values: Floats, index: Any = None) -> pd.DataFrame:
        labels = [f"Relation {k + 1}" for k in range(self.rank)]
        return pd.DataFrame(values, list(self.panel.names) if index is None else index, labels)

    def _in_units(self, reported: Floats) -> Floats:
        return reported * self._units[: self.rank]

    def _speeds(self, adjustment: Floats) -> pd.DataFrame:
        return self._by_relation(adjustment * self._units[:, None] / self._units[: self.rank])

    @property
    def relations(self) -> pd.DataFrame:
        """β, as series × relation. The k-th relation has weight 1 on the k-th series."""
        weights = self._in_units(self.estimates.reported)[1:-1]
        weights[: self.rank] = np.eye(self.rank)
        return self._by_relation(weights)

    @property
    def relation_errors(self) -> pd.DataFrame:
        return self._by_relation(self._in_units(self._uncertainty.reported_errors)[1:-1])

    @property
    def adjustment(self) -> pd.DataFrame:
        """α, as series × relation: each series' change in a period, for a gap of 1."""
        return self._speeds(self.estimates.adjustment)

    @property
    def adjustment_errors(self) -> pd.DataFrame:
        return self._speeds(self._uncertainty.adjustment_errors)

    @property
    def short_run(self) -> pd.DataFrame:
        """Γ: a row for each series' change, and a column for each lag of each series."""
        lags, names = range(1, self.model.lags + 1), list(self.panel.names)
        values = self.estimates.lagged * self._units[:, None] / np.tile(self._units, len(lags))
        columns = pd.MultiIndex.from_product([lags, names], names=["lag", "series"])
        return pd.DataFrame(values, names, columns)

    @cached_property
    def terms(self) -> pd.DataFrame:
        """The constant of each relation, and any trend a period, counted from the first date.

        A term that the model leaves unrestricted is the one that centres the gap.
        """
        sums, time = self.relations.to_numpy().T @ self.panel.values, np.arange(self.panel.nobs)
        restricted, trend = self._in_units(self.estimates.reported)[0], self.model.trend
        terms = {}
        if trend == "c":
            terms = {CONSTANT: restricted}
        elif trend == "drift":
            terms = {CONSTANT: -sums.mean(axis=-1)}
        elif trend != "n":
            slopes = restricted if trend == "ct" else -np.diff(sums - detrend(sums, "ct"))[:, 0]
            terms = {CONSTANT: -sums.mean(axis=-1) - slopes * time.mean(), TREND: slopes}
        return self._by_relation(np.reshape(list(terms.values()), (-1, self.rank)), list(terms))

    @property
    def term_errors(self) -> pd.DataFrame:
        """Only the term that the model restricts to the relations has an error."""
        errors = np.full(self.terms.shape, np.nan)
        if self.model.case.restricted:
            errors[-1] = self._in_units(self._uncertainty.reported_errors)[0]
        return self._by_relation(errors, self.terms.index)

    @cached_property
    def gaps(self) -> pd.DataFrame:
        """How far each relation's first series stands above what the others imply."""
        powers = np.arange(self.panel.nobs)[:, None] ** np.arange(len(self.terms))
        values = self.panel.values.T @ self.relations.to_numpy() + powers @ self.terms.to_numpy()
        return self._by_relation(values, self.panel.index)

    @property
    def permanent(self) -> pd.DataFrame:
        """Each series without its transitory part, which is its share of the common trends."""
        moves = self._speeds(self.estimates.transitory()).to_numpy()
        return self.panel.frame() - self.gaps.to_numpy() @ moves.T

    @property
    def common_trends(self) -> pd.DataFrame:
        """The permanent parts of the series on the right of the equations, in their units."""
        return self.permanent.iloc[:, self.rank :]

    @property
    def one_for_one(self) -> pd.DataFrame:
        """For each relation: the sum of its slopes, its error, and the p-value that it is 1."""
        from scipy.special import ndtr

        excess = -self._in_units(self.estimates.reported)[-1]
        error = self._in_units(self._uncertainty.reported_errors)[-1]
        rows = np.array([1 + excess, error, 2 * ndtr(-np.abs(excess) / error)])
        return self._by_relation(rows, ["slope", "error", "p-value"]).T

    @cached_property
    def half_lives(self) -> pd.DataFrame:
        """A row for each relation, with ``estimate``, ``lower`` and ``upper``, in periods."""
        rows = np.vstack([self.estimates.half_lives(self.panel.nobs), self._uncertainty.half_lives])
        return self._by_relation(rows, ["estimate", "lower", "upper"]).T

    @property
    def half_life(self) -> GapHalfLife:
        """That of the first relation."""
        return GapHalfLife(*self.half_lives.iloc[0].tolist())

    @property
    def adjustment_pvalues(self) -> pd.Series:
        """For each series, the test that it answers no gap: weak exogeneity."""
        return pd.Series(self._uncertainty.adjustment_pvalues, list(self.panel.names))

    @property
    def shares(self) -> pd.Series | None:
        """Each series' share in the one common trend, or None if there are several trends."""
        if self.rank < self.panel.count - 1:
            return None
        return pd.Series(self.estimates.shares(), list(self.panel.names))

    @property
    def leader(self) -> str | None:
        """The one series that shows no adjustment, if it supplies most of the one common trend.

        None means that the data cannot tell, or that no series leads.
        """
        unmoved, shares = np.flatnonzero(self.adjustment_pvalues > 1 - LEVEL), self.shares
        if shares is None or len(unmoved) != 1 or shares.iloc[unmoved[0]] < LEADING_SHARE:
            return None
        return self.panel.names[unmoved[0]]

    @property
    def lead_is_clear(self) -> bool:
        """Whether there is a leader, and the whole interval of its share lies above a half."""
        if self.leader is None:
            return False
        return bool(self._uncertainty.least_shares[self.panel.names.index(self.leader)] > 0.5)

    @property
    def roles(self) -> pd.Series:
        """For each series: "leads", "may lead", "adjusts", "widens the gap" or "cannot tell"."""
        answers = self.adjustment_pvalues <= 1 - LEVEL
        roles = answers.map({True: ADJUSTS, False: CANNOT_TELL})
        if self.rank == 1:
            widens = (self.adjustment * self.relations > 0).iloc[:, 0]
            in_relation = (self.relations.abs() > 2 * self.relation_errors).iloc[:, 0]
            roles[answers & widens & in_relation] = WIDENS
        if self.leader is not None:
            roles[self.leader] = LEADS if self.lead_is_clear else MAY_LEAD
        return roles

    @property
    def equations(self) -> tuple[str, ...]:
        """Each relation, solved for its first series, with the errors in brackets."""
        return tuple(self.equation(k) for k in range(self.rank))

    def equation(self, position: int, prefix: str = "") -> str:
        """One of the ``equations``, with a ``prefix`` such as "log " before each series."""
        labels = {CONSTANT: "", TREND: " × time"}
        names = [labels[x] for x in self.terms.index]
        names += [f" × {prefix}{name}" for name in self.panel.names[self.rank :]]
        values = -np.vstack([self.terms, self.relations[self.rank :]])[:, position]
        errors = np.vstack([self.term_errors, self.relation_errors[self.rank :]])[:, position]
        right = ""
        for name, value, error in zip(names, values, errors, strict=True):
            right += f" {'−' if value < 0 else '+'} {_with_error(abs(value), error)}{name}"
        right = f"−{right[3:]}" if right.startswith(" −") else right[3:]
        return f"{prefix}{self.panel.names[position]} = {right}"

    def to_frame(self) -> pd.DataFrame:
        """β and α with their errors: a row for each relation's series and terms."""
        columns = {
            "weight": np.vstack([self.relations, self.terms]),
            "weight error": np.vstack([self.relation_errors, self.term_errors]),
            "adjustment": np.vstack([self.adjustment, self.terms * np.nan]),
            "adjustment error": np.vstack([self.adjustment_errors, self.terms * np.nan]),
        }
        rows = [self.terms.columns, [*self.panel.names, *self.terms.index]]
        index = pd.MultiIndex.from_product(rows, names=["relation", "term"])
        return pd.DataFrame({name: x.T.ravel() for name, x in columns.items()}, index)

    def __repr__(self) -> str:
        roles = ", ".join(f"{name}: {role}" for name, role in self.roles.items())
        settings = ", ".join(f"{name} = {value}" for name, value in self.settings.items())
        half_lives = self.half_lives.rename_axis(columns="half-life, periods")
        tables = [
            x.to_string(float_format=amount, na_rep="") for x in (self.to_frame(), half_lives)
        ]
        footer = [roles, f"{self.nobs:,} observations; {settings}", *self.notes]
        return "\n\n".join(["\n".join(self.equations), *tables, "\n".join(footer)])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"
