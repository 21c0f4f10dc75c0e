"""The vector error-correction model: what the relations are, and which series restore them."""

from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Seed
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.johansen import MAX_LAGS
from wavecore.cointegration.panel import as_panel
from wavecore.cointegration.reduced_rank import CASES, LAG_RULES, Johansen, best_lags
from wavecore.cointegration.volatility import volatility_weights
from wavecore.cointegration.wild import WILD_DRAWS
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.inference.sampling import check_draws
from wavecore.limits import MIN_DRAWS

USUAL_VALUES = 2_000_000
"""By default, a large panel gets as many draws as hold this many values."""

ABSENT = 1e-8
"""Series with less than this share in the relations cannot have weight 1 in them."""


@shared_options
def error_correction(
    frame: Any,
    rank: int = 1,
    trend: str = "c",
    lags: int | str = "hq",
    weighted: bool = True,
    *,
    draws: int | None = None,
    rng: Seed = 0,
) -> ErrorCorrection:
    """Estimate the long-run relations of tied series, their gaps, and which series adjust.

    The model is Δy = α(β′y₋₁ + terms) + lagged changes + shocks. It takes the tie for granted, so
    ask ``diagnose_panel`` first. Put first the series that the equations should explain.

    Parameters
    ----------
    $frame
    rank : int
        The number of relations, from 1 to one less than the number of series.
    trend : {"n", "c", "drift", "ct", "quadratic"}
        The deterministic terms, as in ``johansen_rank``. "c" suits series that do not drift,
        "drift" those that do, and "ct" also lets the gaps trend.
    lags : int or {"aic", "hq", "bic"}
        The number of lagged changes, or the criterion that chooses it.
    weighted : bool
        Whether turbulent dates get less weight. If not, the estimates are Johansen's own. The
        errors allow for changing volatility either way.
    draws : int, optional
        The number of bootstrap draws behind the errors: by default 499, or fewer for a large panel.
    $rng

    Returns
    -------
    ErrorCorrection
        ``relations`` (β) and ``adjustment`` (α) are frames of series × relation, with
        ``relation_errors`` and ``adjustment_errors``. ``equations`` writes the relations out, with
        their ``terms``, and ``one_for_one`` tests that the slopes add up to 1. ``gaps`` has a
        column for each relation. ``half_life`` holds the first gap's ``estimate``, ``lower`` and
        ``upper``, and ``half_lives`` those of all. ``leader`` is a series' name, or None if the
        data show none. Unless ``lead_is_clear``, it only may lead; see also ``roles`` and
        ``shares``. ``common_trends``, ``short_run`` and ``to_frame()`` complete the model.

    References
    ----------
    Johansen (1995). Gonzalo and Granger (1995), for the common trends and the shares. Pesaran and
    Shin (1998), for the responses. Boswijk, Cavaliere, Rahbek and Taylor (2016), on the wild
    bootstrap for this model.

    Examples
    --------
    A price that follows another, one period late:

    >>> import numpy as np, pandas as pd
    >>> shocks = np.random.default_rng(0).normal(size=(301, 2))
    >>> walk = shocks[:, 0].cumsum()
    >>> frame = pd.DataFrame({"spot": walk[:-1] + shocks[1:, 1], "futures": walk[1:]})
    >>> model = error_correction(frame)
    >>> model.relations["Relation 1"].round(1).tolist(), model.leader
    ([1.0, -1.0], 'futures')
    """
    checks.choice("trend", trend, CASES)
    checks.choice("weighted", weighted, (True, False))
    generator, panel = checks.generator(rng), as_panel(frame)
    rank = checks.whole(f"The rank of {panel.count} tied series", rank, 1, panel.count - 1)
    values = panel.standardised(trend)[0]
    weights = volatility_weights(values) if weighted else None
    if isinstance(lags, str):
        checks.choice("lags, if not a number,", lags, LAG_RULES)
        lags = best_lags(panel, trend, lags, weights)
    model = Johansen(trend, checks.whole("lags", lags, 0, MAX_LAGS))
    vectors = model.relations(model.factor(panel, values, weights), panel.count)[1]
    leading = np.linalg.qr(vectors[-panel.count :, :rank])[0][:rank]
    if np.linalg.svd(leading, compute_uv=False).min() < ABSENT:
        raise InputError(
            f"The relations cannot be solved for “{'”, “'.join(panel.names[:rank])}”, which do "
            "not all take part in them. Put other columns first."
        )
    if draws is None:
        draws = int(np.clip(USUAL_VALUES // values.size, MIN_DRAWS, WILD_DRAWS))
    seed = checks.seed_setting(rng).get("seed", int(generator.integers(2**32)))
    return ErrorCorrection(panel, model, weights, rank, check_draws(draws, values.size), seed)
