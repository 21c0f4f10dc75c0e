"""The blocks of the Local power analysis."""

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Blocks,
    Code,
    Explanation,
    Figure,
    Fold,
    Methods,
    Note,
    Section,
    Subject,
    Table,
    Text,
    notes,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Number, Row, Several, Toggle
from wavecore.analyses.local_power import curves, wording
from wavecore.analyses.local_power.settings import (
    AXES,
    LONGEST,
    SHORTEST,
    SIMULATED,
    PowerSettings,
)
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.workspace import Workspace
from wavecore.data.preparation import prepare
from wavecore.errors import InputError
from wavecore.figures.curves import rates_figure
from wavecore.simulation.local_power import Curve

_AXIS_STYLES: dict[str, dict[str, object]] = {
    "root": {"autorange": "reversed"},
    "half_life": {
        "type": "log",
        "autorange": "reversed",
        "tickvals": [1, 2, 5, 10, 20, 50, 100, 200, 500],
    },
}


def cells(work: Workspace) -> Blocks:
    kind = PowerSettings
    yield Row(
        [
            Number(kind, "n", "Observations T", SHORTEST, LONGEST, step=10, slider=True),
            Number(kind, "ma", "MA coefficient", -0.9, 0.9, step=0.1, slider=True, term="MA root"),
            common.alpha_choice(kind),
        ]
    )
    yield Section("", _power(work))
    yield Fold("Choose the tests and the axis", _choices())
    yield Fold("How often does a test raise a false alarm?", _false_alarms(work.settings(kind)))


def advanced(work: Workspace) -> Blocks:
    lags = {0: "None", 4: "4", "maic": "By modified AIC"}
    yield Row(
        [
            common.wavelet_choice(PowerSettings),
            Choice(PowerSettings, "lags", "Lags of the Dickey–Fuller tests", lags, term="Lags"),
        ]
    )


def _choices() -> Blocks:
    kind, ways = PowerSettings, {"ols": "OLS", "gls": "GLS"}
    orders = {d: f"{d:g}" for d in common.FRACTIONAL_ORDERS}
    yield Row(
        [
            Several(kind, "orders", "Variance ratio: d", orders, term="Fractional order"),
            Several(kind, "detrend", "Detrending", ways, term="GLS detrending"),
            common.trend_choice(kind, auto=False),
        ]
    )
    yield Row(
        [
            Several(kind, "levels", "Scaling ratio: levels", range(1, 5), placeholder="None"),
            Several(kind, "simulated", "Other tests", SIMULATED, placeholder="None"),
            Choice(kind, "axis", "Horizontal axis", AXES, term="Local alternative"),
        ]
    )
    yield Toggle(kind, "size_adjusted", "Size-adjusted power", term="Size-adjusted power")


def _seconds(chosen: PowerSettings, points: int) -> float:
    """About how long the simulated curves take. Choosing lags is the slow part."""
    values = len(chosen.simulated) * points * curves.DRAWS * chosen.n
    return values / (20e6 if chosen.lags == 0 else 4e6)


def _power(work: Workspace) -> Blocks:
    chosen = work.settings(PowerSettings)
    setting = chosen.c, chosen.n, chosen.alpha, chosen.ma, chosen.size_adjusted
    others, seconds = chosen.simulated_tests(), _seconds(chosen, len(chosen.c))
    simulated = yield from heavy("Simulate the tests", seconds, curves.powers, others, *setting)
    found = cached(curves.powers, chosen.exact_tests(), *setting) | simulated
    found[curves.ENVELOPE] = cached(curves.envelope, chosen.trend, chosen.c, chosen.n, chosen.alpha)
    title = f"Gaussian series of {chosen.n:,} observations, MA coefficient {chosen.ma:g}"
    yield Subject(title, source="Computed and simulated by Wavecore.")
    yield wording.read_power(found, chosen)
    marks, own = _own_series(work, chosen)
    shown = {name: curves.redrawn(curve, chosen.axis, chosen.n) for name, curve in found.items()}
    at, root = wording.headline_point(found, chosen.n)
    spoken_of = {f"Root {root:.3f}": curves.on_axis(chosen.c[at], chosen.axis, chosen.n)}
    style = _AXIS_STYLES.get(chosen.axis)
    figure = rates_figure(shown, AXES[chosen.axis], chosen.alpha, marks, style, spoken_of)
    yield Figure("Local power", figure)
    left_out = [SIMULATED[key] for key in chosen.simulated if SIMULATED[key] not in others]
    yield notes(
        [
            "A unit root is at the left, and shocks fade faster to the right. Plain lines are "
            f"exact; those with markers come from {curves.DRAWS:,} simulated series.",
            own,
            *(f"{name} needs a constant or a trend, so it is left out." for name in left_out),
        ]
    )
    yield Explanation(
        r"The series is $y_t=(1-c/T)\,y_{t-1}+e_t+\theta e_{t-1}$, from zero, as in Nielsen's "
        "Figures 1 and 2. With Gaussian shocks, a ratio test rejects when a quadratic form in them "
        "is positive, and Imhof's integral gives the chance of that from its eigenvalues."
    )
    yield Code(_python(chosen))
    yield Methods(wording.methods(chosen))
    yield Fold("How many observations do I need?", _observations_needed(found, chosen))


def _own_series(work: Workspace, chosen: PowerSettings) -> tuple[dict[str, float], str]:
    """Where the user's series stands on the axis, and a sentence on it, if it can be tested."""
    try:
        prepared = cached(prepare, work.data, work.preparation)
        c = cached(curves.own_distance, prepared.series, chosen.trend)
    except InputError:
        return {}, ""
    inside = 0 < c < chosen.c[-1]
    marks = {"Your series": curves.on_axis(c, chosen.axis, chosen.n)} if inside else {}
    return marks, wording.read_own(prepared.label, c, len(prepared.frame), chosen)


def _python(chosen: PowerSettings) -> str:
    shared = {name: getattr(chosen, name) for name in ("n", "alpha", "ma", "size_adjusted")}
    lines = ["c = [0, 5, 10, 15, 20]", "{"]
    for name, (key, options) in (chosen.exact_tests() | chosen.simulated_tests()).items():
        draws = {"draws": curves.DRAWS} if key in SIMULATED else {}
        power = call("local_power", f"{key!r}, c", **shared, **options, **draws)
        lines.append(f"    {name!r}: {power},")
    return "\n".join([*lines, "}"])


def _observations_needed(found: dict[str, Curve], chosen: PowerSettings) -> Blocks:
    targets = {share: f"{share:.0%} of the time" for share in (0.5, 0.8, 0.9)}
    label = "To detect a half-life of (periods)"
    yield Row(
        [
            Number(PowerSettings, "half_life", label, 5.0, 5000.0, step=5.0),
            Choice(PowerSettings, "target", "With success", targets),
        ]
    )
    yield Table("Efficiency", wording.efficiency_table(found, chosen), wording.FORMATS)
    yield Note(
        f"The last column is the length at which a test detects a half-life of "
        f"{chosen.half_life:g} periods {chosen.target:.0%} of the time. Pitman efficiency is the "
        "length that it needs for a power of 50%, over the length that the best possible test "
        "needs. A blank lies beyond the chart."
    )


def _false_alarms(chosen: PowerSettings) -> Blocks:
    setting, seconds = (chosen.n, chosen.alpha), _seconds(chosen, len(curves.MA_GRID))
    label, others = "Simulate the false alarms", chosen.simulated_tests()
    simulated = yield from heavy(label, seconds, curves.sizes, others, *setting)
    if sizes := cached(curves.sizes, chosen.exact_tests(), *setting) | simulated:
        yield Figure("False alarms", rates_figure(sizes, "MA coefficient", chosen.alpha))
        yield Text(wording.read_sizes(sizes, chosen.alpha))
