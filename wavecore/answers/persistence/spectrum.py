"""The picture behind a verdict: variance by scale, beside what the two best models expect."""

import numpy as np
import pandas as pd

from wavecore.answers.grades import CLEAR_ODDS
from wavecore.answers.persistence.verdict import Verdict
from wavecore.checks import Floats
from wavecore.timeline import FREQUENCIES

BAND = 0.9
"""How often a model's own series would fall inside the range drawn around it."""
_FAMILIES = ("walk", "stationary")
_VISIBLE, _LEAST_EVIDENCE = 0.15, 0.2


def spectrum_by_scale(verdict: Verdict) -> pd.DataFrame:
    """The share of the variance in each octave of cycle lengths, fastest first.

    The columns are "scale" (its name), "shortest" and "longest" (in periods), "observed", "walk"
    and "stationary", and the range of each model, as "walk_lower", "walk_upper" and so on.
    "evidence" is the log likelihood by which a scale favours the stationary model over the walk,
    and "decides" marks the one or two that count most for the side that clear odds favour.
    """
    from scipy.special import chdtri

    weighing, unit = verdict.weighing, FREQUENCIES[verdict.series.frequency].unit
    models = weighing.models
    # A change's coefficient is the level's times this gain.
    gain = 2 * np.sin(models.angles / 2)
    level, line = weighing.coefficients / gain, np.zeros(len(gain))
    if models.drift is not None:
        line = models.drift / gain / np.linalg.norm(models.drift / gain)
    observed = (level - line * (level @ line)) ** 2
    octave = np.floor(np.log2(np.pi / models.angles) + 1e-9).astype(int)
    # The slowest coefficient alone would be too noisy to draw.
    octave = np.minimum(octave, octave[1])

    def by_octave(values: Floats) -> Floats:
        return np.bincount(octave, values) / observed.sum()

    shortest = verdict.block * 2 ** np.arange(1, octave.max() + 2)
    longest = np.append(2 * shortest[:-1], max(2 * verdict.nobs, 2 * shortest[-1]))
    names = [f"{a:,}–{b:,} {unit}s" for a, b in zip(shortest[:-1], longest, strict=False)]
    table = {
        "scale": [*names, f"over {shortest[-1]:,} {unit}s"],
        "shortest": shortest,
        "longest": longest,
        "observed": np.maximum(by_octave(observed), 1e-300),
    }
    evidence = np.zeros(len(gain))
    for name, model in (("walk", weighing.best_walk), ("stationary", weighing.best_stationary)):
        spectrum = models.spectra(model) / gain**2
        precision = models.weights / spectrum
        left = level @ (precision * level)
        if models.drift is not None:
            left -= (level @ (precision * line)) ** 2 / (line @ (precision * line))
        fitted = line * (level @ (precision * line)) / max(line @ (precision * line), 1e-300)
        variance = spectrum * left / models.weights.sum()
        fit = -models.weights * (np.log(variance) + (level - fitted) ** 2 / variance) / 2
        evidence += fit if name == "stationary" else -fit
        detrended = spectrum * (1 - 2 * line**2) + line**2 * (line**2 @ spectrum)
        expected = detrended * left / models.weights.sum()
        freedom = np.bincount(octave, expected) ** 2 / np.bincount(octave, expected**2)
        table[name] = by_octave(expected)
        for end, above in (("lower", (1 + BAND) / 2), ("upper", (1 - BAND) / 2)):
            table[f"{name}_{end}"] = by_octave(expected) * chdtri(freedom, above) / freedom
    frame = pd.DataFrame(table).assign(evidence=np.bincount(octave, evidence))
    return frame.assign(decides=_deciding(frame, verdict.odds))


def _deciding(table: pd.DataFrame, odds: float) -> np.ndarray:
    """Only a scale at which the picture, too, shows the favoured model nearer can be named."""
    sign = int(odds > CLEAR_ODDS) - int(odds < 1 / CLEAR_ODDS)
    walk, stationary = (np.abs(np.log(table[key] / table["observed"])) for key in _FAMILIES)
    weight = np.where(sign * (walk - stationary) > _VISIBLE, sign * table["evidence"], 0)
    return weight >= max(np.sort(weight)[-2:].min(), weight.max() / 2, _LEAST_EVIDENCE)
