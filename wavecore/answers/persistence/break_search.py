"""Whether a series is stationary between shifts in its level, or bends in its trend.

Such a series passes for a walk (Perron 1989), and a walk always seems to have breaks to a search
that assumes stationarity. So the two are weighed against each other, by their likelihoods.
``python -m benchmarks.verdict breaks`` measures the thresholds, which were set on other draws.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wavecore.answers.grades import CLEAR_ODDS
from wavecore.answers.persistence.odds import block_length, block_means, log_total
from wavecore.answers.persistence.spectral_models import Shape, shape_spectra
from wavecore.checks import Floats
from wavecore.lazy import cached_property
from wavecore.series.autoregression import EXACT_FIT, cholesky, first_order_root
from wavecore.series.break_dates import (
    BENDS,
    SHIFTS,
    break_terms,
    broken_fit,
    candidate_dates,
    explained_shares,
    revisit,
)
from wavecore.series.validation import standardise

NONE = "none"
FEWEST_OBSERVATIONS = 30
PRICES = {SHIFTS: 1.1, BENDS: 1.6}
"""What each break must add to the log likelihood, in units of log n."""
SHORTEST_PRICED = 100
"""A shorter series pays the price of this length, since chance fits it at least as easily."""
CLEAR_MARGIN, CLEAR_LEAD = 1.75, 2.5
"""What clear breaks need: a gain beyond their price, and a lead over a walk with the same jumps."""
POSSIBLE_SHARE, POSSIBLE_LEAD = 0.8, 1.0
"""What possible breaks need as a rival to a walk: a share of their price, and a lead. In a short
series the share rises toward the whole price."""
POSSIBLE_MARGIN = 1.0
"""The gain beyond their price that they need where the series is stationary without them."""
USUAL_KURTOSIS = 3.5
HUGE_JUMP = 3.5
"""A jump is huge if it adds this many times its price even to a walk: about 7 typical shocks."""
RANGE_BOUND = 7.35
"""−2 log(1 − √0.95): the 95% point of the likelihood ratio for a break's date (Hansen 2000)."""
_SEARCH_ROOTS = (0.3, 0.65)
_RANKING_PRICE, _SHIFTS_FIRST = 1.4, 2.0
"""Among candidates that pass, fewer breaks are preferred, and shifts to bends."""

_WALKS = [
    *(Shape(ar1=ar1) for ar1 in (-0.5, -0.25, 0, 0.25, 0.5, 0.7, 0.85, 0.95)),
    *(Shape(ma=ma) for ma in (-0.8, -0.65, -0.5, -0.3, 0.3, 0.5)),
    *(Shape(ar1=ar1, ma=ma) for ar1, ma in ((0.5, -0.8), (0.3, -0.7))),
    Shape(far_ma=-0.3, far_lag=2, ma=-0.4),
    Shape(ar1=1.0, ar2=-0.5),
]
_MILD = [Shape(), Shape(ar1=0.3), Shape(ma=0.5)]
_CALM = [(root, shape) for root in (0, 0.3, 0.5, 0.65, 0.78) for shape in _MILD]
_CALM_ROWS = slice(len(_WALKS), len(_WALKS) + len(_CALM))


@dataclass(frozen=True, eq=False)
class BreakFit:
    """The breaks in ``values``, if any: their ``kind``, and each new stretch's first position.

    Breaks that are not ``clear`` are only possible. ``odds`` say how much better a series that is
    stationary between them fits than a walk with the same jumps. It is true if there are breaks.
    """

    values: Floats
    kind: str = NONE
    positions: tuple[int, ...] = ()
    clear: bool = False
    odds: float = 1.0

    def __bool__(self) -> bool:
        return self.kind != NONE

    @cached_property
    def fitted(self) -> Floats:
        """Each stretch's own mean, or for bends its own straight line."""
        return broken_fit(self.values, BENDS if self.kind == BENDS else SHIFTS, self.positions)

    @cached_property
    def ranges(self) -> tuple[tuple[int, int], ...]:
        """The earliest and the latest that each of ``positions`` may be, at about 95%."""
        blocks = _Blocks(self.values)
        y, dates = blocks.means, [round(blocks.place(at)) for at in self.positions]
        root, ranges = _residual_root(y, self.kind, dates), []
        for k, position in enumerate(self.positions):
            shares = explained_shares(y, self.kind, [dates[:k] + dates[k + 1 :]], [root])[0]
            left = len(y) * np.log(np.maximum(1 - shares, 1e-12))
            # A date cannot pass its neighbours.
            low, high = (0, *dates, len(y))[k : k + 3 : 2]
            likely = low + np.flatnonzero(left[low:high] <= left[low:high].min() + RANGE_BOUND)
            first, last = (blocks.position(int(date)) for date in likely[[0, -1]])
            slack = blocks.length - 1
            ranges.append((min(first - slack, position), max(last + slack, position)))
        return tuple(ranges)


@dataclass(frozen=True, eq=False)
class _Blocks:
    """A series, and the means of its blocks, on which the search runs."""

    values: Floats

    @property
    def length(self) -> int:
        return block_length(len(self.values))

    @cached_property
    def means(self) -> Floats:
        return standardise(block_means(self.values), "c")

    def position(self, block: int) -> int:
        """Where a block starts in the series."""
        return len(self.values) % self.length + block * self.length

    def place(self, position: int) -> float:
        """Where a position lies among the blocks."""
        return (position - self.position(0)) / self.length

    def exact(self, block: int) -> int:
        """The position, within a block of this one's start, that best parts the two levels."""
        if self.length == 1:
            return block
        edges = [self.position(block + offset) for offset in (-4, -1, 1, 4)]
        before, between, after = np.split(self.values, edges)[1:4]
        excess = (between - before.mean()) ** 2 - (between - after.mean()) ** 2
        return edges[1] + int(np.append(0, np.cumsum(excess)).argmin())


class _Candidate(NamedTuple):
    """Breaks that are at least possible. The best sorts last: clear ones, then by ``merit``.

    ``lead`` is their log likelihood over that of a walk with the same jumps.
    """

    clear: bool
    merit: float
    kind: str
    dates: tuple[int, ...]
    lead: float


@lru_cache(maxsize=12)
def _precisions(nobs: int) -> Floats:
    """One over the spectrum of each walk, each calm series and each slow one, in that order."""
    noisy = [*_MILD, Shape(ma=-0.3), Shape(ma=-0.6)]
    slow = [(root, shape) for root in (0.85, 0.9, 1 - 10 / nobs) for shape in noisy]
    cycle = (0.0, Shape(ar1=1.4, ar2=-0.7))
    roots, shapes = zip(*((1.0, shape) for shape in _WALKS), *_CALM, *slow, cycle, strict=True)
    angles, root = np.pi * np.arange(1, nobs) / nobs, np.array(roots)[:, None]
    spectra = shape_spectra(np.array(shapes), angles) / (1 + root**2 - 2 * root * np.cos(angles))
    return np.exp(np.log(spectra).mean(axis=1, keepdims=True)) / spectra


class _Regression:
    """``y`` on ``terms`` under every model, in cosine coefficients, which are nearly independent.

    With ``free_line``, the first term is a line whose slope the likelihood does not depend on.
    """

    def __init__(self, y: Floats, terms: Floats, *, free_line: bool = False) -> None:
        from scipy.fft import dct

        self.rows = rows = dct(np.vstack([terms, y]), norm="ortho")[:, 1:]
        self.precisions, count = _precisions(len(y)), len(rows)
        products = (rows[:, None] * rows).reshape(count * count, -1)
        self.moments = (self.precisions @ products.T).reshape(-1, count, count)
        sizes = np.log(np.einsum("mii->mi", cholesky(self.moments)))
        self.exact = bool(np.exp(2 * sizes[0, -1]) < EXACT_FIT * self.moments[0, -1, -1])
        self.scores = -(len(y) - 1) * sizes[:, -1]
        if free_line:
            self.scores += sizes[:, -1] - sizes[:, 0]
        families = np.split(self.scores, [_CALM_ROWS.start, _CALM_ROWS.stop])
        self.walk, self.calm, self.slow = (float(log_total(x) - np.log(len(x))) for x in families)

    def roughness(self, dates: Sequence[float]) -> float:
        """Above 1 if the shocks are large near the breaks or have fat tails: both mimic breaks."""
        from scipy.fft import idct

        best = _CALM_ROWS.start + self.scores[_CALM_ROWS].argmax()
        moments = self.moments[best]
        left = self.rows[-1] - np.linalg.solve(moments[:-1, :-1], moments[:-1, -1]) @ self.rows[:-1]
        squares = idct(np.append(0, left * np.sqrt(self.precisions[best])), norm="ortho") ** 2
        squares /= squares.mean()
        distances = np.abs(np.arange(len(squares))[:, None] - np.array(dates)).min(axis=1)
        nearby = squares[distances <= len(squares) / 12].mean()
        return float(max(nearby, 1) * max(np.mean(squares**2) / USUAL_KURTOSIS, 1))


def _candidates(blocks: _Blocks, kind: str) -> Iterator[_Candidate]:
    """The sets of dates that the search proposes, as far as they are at least possible."""
    y, sloping = blocks.means, kind == BENDS
    plain = _Regression(y, break_terms(len(y), kind, ()), free_line=sloping)
    stationary = max(plain.calm, plain.slow)
    if not sloping:
        # A staircase would also fit a series that is stationary around a line.
        line = _Regression(y, break_terms(len(y), BENDS, ()))
        stationary = max(stationary, max(line.calm, line.slow) - np.log(len(y)) / 2)
    rivals_a_walk = stationary < plain.walk + np.log(CLEAR_ODDS)
    share = min(POSSIBLE_SHARE * max(SHORTEST_PRICED / len(y), 1), 1)
    each = PRICES[kind] * np.log(max(len(y), SHORTEST_PRICED))
    best_plain, jumpy_walks = max(plain.walk, stationary), list[tuple[int, float]]()
    for dates in candidate_dates(y, kind, _SEARCH_ROOTS):
        places = [blocks.place(blocks.exact(date)) for date in dates]
        broken = _Regression(y, break_terms(len(y), kind, places), free_line=sloping)
        price = len(dates) * each
        if broken.exact:
            yield _Candidate(True, np.inf, kind, dates, np.inf)
            return
        if broken.calm > max(broken.walk, best_plain):
            roughness = broken.roughness(places)
            gain, lead = ((broken.calm - rival) / roughness for rival in (best_plain, broken.walk))
            # A huge jump would pay for any number of further breaks, so those must pay their own.
            further = (
                (broken.calm - score) / roughness + jumps * each
                for jumps, score in jumpy_walks
                if jumps < len(dates)
            )
            earned = min([gain, *further])
            least = share * price if rivals_a_walk else price + POSSIBLE_MARGIN
            if earned > least and lead > POSSIBLE_LEAD:
                clear = bool(earned > price + CLEAR_MARGIN and lead > CLEAR_LEAD)
                merit = (gain - _RANKING_PRICE * price) * roughness
                yield _Candidate(
                    clear, merit + (0 if sloping else _SHIFTS_FIRST), kind, dates, lead
                )
        if broken.walk > best_plain + HUGE_JUMP * price:
            jumpy_walks.append((len(dates), broken.walk))


def _residual_root(y: Floats, kind: str, dates: Sequence[int]) -> float:
    """The root of what the breaks leave. Unless it is significant, least squares dates them."""
    left = y - broken_fit(y, kind, dates)
    root = float(first_order_root(left, "n")) if np.ptp(left) > 1e-9 else 0.0
    return min(root, 0.9) if root > 2 / np.sqrt(len(y)) else 0.0


def search_breaks(values: Floats) -> BreakFit:
    """The clear breaks in a series, or else the possible ones, or else none."""
    if len(values) < FEWEST_OBSERVATIONS or np.ptp(np.diff(block_means(values))) == 0:
        return BreakFit(values)
    blocks = _Blocks(values)
    passed = [x for kind in (SHIFTS, BENDS) for x in _candidates(blocks, kind)]
    if not passed:
        return BreakFit(values)
    best, y = max(passed), blocks.means
    root = _residual_root(y, best.kind, best.dates)
    dates = revisit(y, best.kind, [best.dates], [root])[0].tolist()
    odds = float(np.exp(min(best.lead, 700)))
    return BreakFit(values, best.kind, tuple(map(blocks.exact, dates)), best.clear, odds)
