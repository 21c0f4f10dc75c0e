"""Lone values far from their neighbours, such as a quote with a slipped decimal point.

A spike is a step out and a step back, both much larger than the series' usual step and than the
steps nearby. A jump that lasts has no step back, and a swing in a crisis has large steps nearby.
The rule looks at the values, and at their logs if they are positive.
"""

from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats

SPIKE_SIZE = 6.0
"""How many times the usual step (the 80th percentile) the step out and the step back must be. For
normal steps that is 7.7 standard deviations."""
MOST_LEFT = 0.5
"""The share of the step that may remain after a spike."""
NEARBY, STANDS_OUT = 6, 3.0
"""A spike is this many times any of the six steps on either side."""
BESIDE_ANOTHER = 8.0
"""Or this many times the third largest of them, since a second spike accounts for two."""
SLIP = 5.0
"""A value this many times too large or too small looks like a slipped decimal point."""
SLIP_SIZE, SLIP_STANDS_OUT = 4.0, 2.0
"""What a slip needs in place of ``SPIKE_SIZE`` and ``STANDS_OUT``."""
REAL_DIP, REAL_STEPS = 1 / 3, 30.0
"""A departure within this share of the level, and this many usual steps, is taken to be real.
Output in the second quarter of 2020 is the best-known case."""
ORDINARY_IN_LOGS = 3.0
"""So is one within that many usual steps, if in logs it is within this many."""
LARGEST_LOG = 40.0
"""Values below this may be logs, in which a slipped decimal point is a step of 2.3."""
MOST_SPIKES, MOST_SHARE = 4, 0.01
"""With more spikes than both of these, they are how the series behaves."""
FEWEST_VALUES = 8

_SEASONS = (4, 12, 7, 5, 2, 24, 52)
_SEASON_GAIN = 0.6
"""A season is allowed for if that shrinks the typical step to this share."""


def find_spikes(y: Floats) -> np.ndarray:
    """The positions of the spikes in levels or in logs, in order. Missing values are skipped.

    >>> y = 100 + np.arange(20.0) + np.sin(np.arange(20))
    >>> y[[0, 12]] *= 10, 0.01
    >>> find_spikes(y).tolist()
    [0, 12]
    """
    present = np.flatnonzero(np.isfinite(y))
    return present[_spikes(y[present])]


def without_spikes(y: Floats) -> Floats:
    """``y`` with each spike replaced by what its neighbours, and any season, suggest."""
    present = np.flatnonzero(np.isfinite(y))
    spikes = _spikes(y[present])
    if not spikes.size:
        return y
    smooth = y.astype(float)
    smooth[present] = _bridged(smooth[present], spikes)
    return smooth


def _spikes(y: Floats) -> np.ndarray:
    """A second pass finds the spikes that larger ones hid."""
    found = np.empty(0, dtype=np.intp)
    if len(y) < FEWEST_VALUES:
        return found
    smooth = y
    for _ in range(3):
        more = np.setdiff1d(_one_pass(smooth), found)
        if not more.size:
            break
        found = np.union1d(found, more)
        smooth = _bridged(y, found)
    if len(found) > max(MOST_SPIKES, MOST_SHARE * len(y)):
        sizes = np.abs(y - smooth)[found]
        slipped = _slipped(y[found], smooth[found])
        if slipped.sum() > max(MOST_SPIKES, 3 * MOST_SHARE * len(y)):
            slipped[:] = False
        return found[slipped | (sizes > SLIP * np.median(sizes))]
    return found


@dataclass(frozen=True, eq=False)
class _Steps:
    """A series' steps, less its drift or its season, and the size of a usual one."""

    values: Floats
    usual: float

    @classmethod
    def of(cls, y: Floats) -> "_Steps":
        changes = np.diff(y)
        steps = changes - _expected(changes)
        # A policy rate rests for months: its usual step is that of the dates on which it moves.
        moves = np.abs(changes[changes != 0])
        rests = 0 < len(moves) < len(changes) / 2
        usual = _quantile(moves, 0.5) if rests else _quantile(np.abs(steps), 0.8)
        rounding = 1e-9 * _quantile(np.abs(y), 0.5)
        return cls(steps, max(usual, moves.min() if moves.size else 0.0, rounding))

    def departures(self, width: int) -> Floats:
        """For each run of ``width`` values, the smaller of its steps out and back, if it returns.

        A value at either end has only one step. Two at an end may be a jump that lasts.
        """
        out, back = self.values[:-width], self.values[width:]
        size = np.minimum(np.abs(out), np.abs(back))
        returns = (out * back < 0) & (np.abs(out + back) < MOST_LEFT * size + self.usual)
        first, last = np.abs(self.values[[0, -1]]) if width == 1 else (0.0, 0.0)
        return np.concatenate([[first], np.where(returns, size, 0), [last]])

    def standing_out(self, width: int, size: float, factor: float) -> tuple[np.ndarray, Floats]:
        """Where runs depart by ``size`` usual steps and ``factor`` nearby ones, and by how much."""
        departures = self.departures(width)
        starts = np.flatnonzero(departures > size * self.usual)
        if starts.size:
            largest, third = _nearby(self.values, starts, width)
            starts = starts[
                departures[starts] > np.minimum(factor * largest, BESIDE_ANOTHER * third)
            ]
        return starts, departures[starts]


def _nearby(steps: Floats, starts: np.ndarray, width: int) -> tuple[Floats, Floats]:
    """The largest and the third largest of the steps around each run."""
    offsets = np.r_[-NEARBY - 1 : -1, width : width + NEARBY]
    padding = np.zeros(NEARBY + 1)
    sizes = np.concatenate([padding, np.abs(steps), padding])
    around = np.sort(sizes[starts[:, None] + offsets + NEARBY + 1], axis=1)
    return around[:, -1], around[:, -3]


def _one_pass(y: Floats) -> np.ndarray:
    levels, logs = _Steps.of(y), _steps_in_logs(y)
    found = [_far_values(y, levels, logs)]
    if logs is not None:
        found.append(_slips(y, logs))
    if np.abs(y).max() <= LARGEST_LOG:
        found.append(_slips_in_logs(levels))
    return _off_centre(np.log(y) if y.min() > 0 else y, np.concatenate(found))


def _off_centre(y: Floats, suspects: np.ndarray) -> np.ndarray:
    """The suspects far from the median of seven. A good value between two spikes is not."""
    if not suspects.size:
        return suspects
    around = np.clip(suspects, 3, len(y) - 4)[:, None] + np.arange(-3, 4)
    away = np.abs(y[suspects] - np.median(y[around], axis=1))
    suspects = suspects[away > _larger_step(y, suspects, 1) / 4]
    # The one step of a value at an end proves nothing while its neighbour is under suspicion.
    last = len(y) - 1
    return np.setdiff1d(suspects, [end for end, x in ((0, 1), (last, last - 1)) if x in suspects])


def _larger_step(y: Floats, starts: np.ndarray, width: int) -> Floats:
    """The larger of the steps into and out of each run."""
    steps = np.abs(np.diff(y, prepend=y[0], append=y[-1]))
    return np.maximum(steps[starts], steps[starts + width])


def _far_values(y: Floats, levels: _Steps, logs: _Steps | None) -> np.ndarray:
    """Spikes of any cause, judged on the values themselves."""
    at, size = levels.standing_out(1, SPIKE_SIZE, STANDS_OUT)
    neighbour = np.abs(y[np.where(at == 0, 1, at - 1)])
    real = size < REAL_DIP * neighbour
    if logs is not None and at.size:  # The peaks of a skewed series are ordinary in logs.
        real |= logs.departures(1)[at] < ORDINARY_IN_LOGS * logs.usual
    real &= size < REAL_STEPS * levels.usual
    # At an end no step back can show, and the last value may be the start of a crisis.
    at_end = (at == 0) | (at == len(y) - 1)
    surely_wrong = (np.abs(y[at]) > SLIP * neighbour) & (size > 2 * SPIKE_SIZE * levels.usual)
    return at[np.where(at_end, surely_wrong, ~real)]


def _slips(y: Floats, logs: _Steps) -> np.ndarray:
    """One value, or two in a row, that are several times too large or too small."""
    found = []
    for width in (1, 2):
        at, size = logs.standing_out(width, SLIP_SIZE * width, SLIP_STANDS_OUT * width)
        if at.size:
            at = at[(size > np.log(SLIP)) & ~_merely_near_zero(y, logs, at, size, width)]
        found += [at + offset for offset in range(width)]
    return np.concatenate(found)


def _merely_near_zero(
    y: Floats, logs: _Steps, starts: np.ndarray, size: Floats, width: int
) -> np.ndarray:
    """Close to zero an ordinary step is a large factor. A slip is a large step as it is, too."""
    step, nearby = _larger_step(y, starts, width), _nearby(np.diff(y), starts, width)[1]
    if y.min() <= 0:
        return step < BESIDE_ANOTHER * nearby
    # With fast growth or strong seasons every step is large, yet in logs they are regular.
    regular = size > SPIKE_SIZE * _nearby(logs.values, starts, width)[0]
    needed = np.where(size > 2 * np.log(SLIP), SLIP_STANDS_OUT, STANDS_OUT)
    return ~regular & (step < needed * nearby)


def _slips_in_logs(steps: _Steps) -> np.ndarray:
    """The same slips, in a series that is already in logs: steps of about log 10 or log 100."""
    found = []
    for width in (1, 2):
        at, size = steps.standing_out(width, SPIKE_SIZE * width, STANDS_OUT * width)
        digits = size / np.log(10)
        error = np.abs(digits - np.maximum(np.rint(digits), 1)) * np.log(10)
        at = at[error < min(2 * steps.usual, 0.4)]
        found += [at + offset for offset in range(width)]
    return np.concatenate(found)


def _slipped(typed: Floats, likely: Floats) -> np.ndarray:
    typed, likely = np.abs(typed), np.abs(likely)
    return (typed > SLIP * likely) | (likely > SLIP * typed)


def _steps_in_logs(y: Floats) -> _Steps | None:
    """None unless all but a stray value or two are positive. Those count as very small."""
    positive = y > 0
    if (~positive).sum() > 2:
        return None
    return _Steps.of(np.log(np.where(positive, y, y[positive].min() / 100)))


def _quantile(x: Floats, share: float) -> float:
    """The lower quantile, many times faster than NumPy's for a short series."""
    rank = int(share * (len(x) - 1))
    return float(np.partition(x, rank)[rank])


def _season(changes: Floats) -> int | None:
    """The lag at which the steps repeat themselves, if there is one."""
    best = None
    typical = _SEASON_GAIN * _quantile(np.abs(changes - _quantile(changes, 0.5)), 0.7)
    for lag in _SEASONS:
        if len(changes) >= max(3 * lag, 15):
            left = _quantile(np.abs(changes[lag:] - changes[:-lag]), 0.7)
            # Steps that are merely smooth repeat at every lag.
            if left < typical and left < _quantile(np.abs(np.diff(changes)), 0.7):
                best, typical = lag, left
    return best


def _expected(changes: Floats) -> Floats:
    """The drift or, if there are seasons, the median step of that season in five cycles."""
    lag = _season(changes)
    if lag is None:
        return np.full(len(changes), _quantile(changes, 0.5))
    expected = np.empty(len(changes))
    for phase in range(lag):
        own = changes[phase::lag]
        window = min(5, len(own))
        medians = np.median(np.lib.stride_tricks.sliding_window_view(own, window), axis=1)
        expected[phase::lag] = medians[np.clip(np.arange(len(own)) - 2, 0, len(medians) - 1)]
    return expected


def _bridged(y: Floats, spikes: np.ndarray) -> Floats:
    """``y`` with a line across each spike. The line follows the season, and at an end the drift."""
    good = np.delete(np.arange(len(y)), spikes)
    smooth = y.astype(float)
    smooth[spikes] = np.interp(spikes, good, y[good])
    in_logs = bool(smooth.min() > 0)
    scaled = np.log(smooth) if in_logs else smooth
    changes = np.diff(scaled)
    if _season(changes) is None:
        spikes = spikes[(spikes < good[0]) | (spikes > good[-1])]
    path = np.concatenate([[0], np.cumsum(_expected(changes))])
    likely = path[spikes] + np.interp(spikes, good, (scaled - path)[good])
    smooth[spikes] = np.exp(likely) if in_logs else likely
    return smooth
