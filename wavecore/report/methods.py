"""Methods paragraphs that can go into a thesis, and the works that they cite."""

import tomllib

from wavecore.locations import ASSETS
from wavecore.report.cointegration import CointegrationSettings, RankComparison
from wavecore.report.energy import EnergySettings
from wavecore.report.unit_root import UnitRootSettings, compared_tests
from wavecore.report.variability import VariabilitySettings
from wavecore.series.detrending import TRENDS
from wavecore.stationarity.bootstrap import Bootstrap
from wavecore.unitroot.combined import DESCRIPTION
from wavecore.unitroot.diagnosis import Diagnosis
from wavecore.unitroot.registry import TESTS
from wavecore.wavelets.filters import WAVELETS


def references(text: str) -> list[str]:
    """The full entry of each work that ``text`` cites, in alphabetical order."""
    works = tomllib.loads((ASSETS / "references.toml").read_text(encoding="utf-8"))
    return sorted(entry for citation, entry in works.items() if citation in text)


def unit_root(found: Diagnosis, chosen: UnitRootSettings) -> str:
    others = "; ".join(dict.fromkeys(TESTS[key].reference for key in compared_tests(found)))
    return (
        f"The null of a unit root was tested at the {100 * chosen.alpha:g}% level, allowing for "
        f"{TRENDS[found.trend]}. The verdict rests on one test. {DESCRIPTION} Here the "
        f"{found.tests['combined'].settings['rule']} p-value applied. Each bootstrap used "
        f"{chosen.draws:,} draws (seed {chosen.seed}). The sieve's lags were chosen by the "
        "modified AIC as in Perron and Qu (2007). For comparison, the tests of these papers were "
        f"also run: {others}. The ratio tests' p-values there are exact for Gaussian shocks, by "
        "the method of Imhof (1961)."
    )


def energy(chosen: EnergySettings) -> str:
    return (
        f"With {TRENDS[chosen.trend]} removed, the series' energy was split by scale using the "
        f"discrete wavelet transform and the {WAVELETS[chosen.wavelet]} filter. The wavelet "
        "variance was estimated from the MODWT coefficients unaffected by the boundary, with "
        "chi-squared intervals, following Percival and Walden (2000)."
    )


def variability(found: Bootstrap, chosen: VariabilitySettings) -> str:
    span = f"a span of {chosen.span}" if chosen.fix_span else "a cross-validated span"
    return (
        "The null of second-order stationarity was tested as in Bašta (2015). The log-squared "
        f"{WAVELETS[chosen.wavelet]} MODWT coefficients of levels 1 to {len(found.levels)} were "
        f"smoothed by a weighted running median with {span}. Each smooth's standard deviation and "
        f"two-sided Spearman correlation with time were compared with {chosen.draws:,} draws (seed "
        f"{chosen.seed}) of a stationary model chosen by AICc. The overall p-value "
        "refers the smallest of these p-values to its distribution in the same "
        f"{found.overall.distribution.source}."
    )


def cointegration(ranks: RankComparison, chosen: CointegrationSettings) -> str:
    test, source = ranks.test, "the variance-ratio test of Nielsen (2010)"
    if test.wavelet:
        source = f"the {WAVELETS[test.wavelet]} wavelet variance-ratio test of Eroğlu (2017)"
    johansen = ""
    if ranks.johansen:
        used = ranks.johansen.settings
        johansen = (
            f" The {used['statistic'].replace('_', ' ')} test of Johansen (1995) was run with "
            f"{used['lags']} lagged differences and {used['method']} p-values."
        )
    return (
        f"The cointegration rank was chosen by sequential tests at the {100 * chosen.alpha:g}% "
        f"level, with {source} (d = {test.d:g}, d₁ = {test.d1:g}, {TRENDS[test.trend]} removed). "
        f"Its p-values came from {ranks.wavelet.settings['draws']:,} simulated panels of the same "
        f"size, and from {ranks.wavestrap.settings['draws']:,} draws of the wavestrap of Eroğlu "
        f"(2017) (seed {chosen.seed}).{johansen} The rank reported is the median of the methods' "
        "ranks. The residual tests are those of Fan and Gençay (2007) and Engle and Granger "
        "(1987). P-values for pairs were adjusted as in Benjamini and Hochberg (1995)."
    )
