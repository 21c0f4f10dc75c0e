"""The sentences that read the results of the cointegration tests."""

from collections.abc import Collection, Mapping

MOST_NAMED = 3

FAR_FROM_ZERO = (
    "With no constant, the tests assume series that start near zero, and these do not. Allow for "
    "a constant."
)
REVERSED_CHANGES = (
    "Each change echoes for a long time in later ones, as with noisy or stale quotes. Even this "
    "test can then find a relation that is not there. See whether a coarser frequency agrees."
)
NO_DRIFT = (
    "This case assumes that the series drift, and they show no clear drift. Without one it finds "
    "false relations, for two series about twice as often as it should. Use the restricted "
    'constant (trend="c").'
)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def named(names: Collection[str]) -> str:
    """The first few names, in quotation marks: “a”, “b”, “c” and 2 more."""
    shown = [f"“{name}”" for name in list(names)[:MOST_NAMED]]
    if len(names) > MOST_NAMED:
        shown.append(f"{len(names) - MOST_NAMED} more")
    return shown[0] if len(shown) == 1 else f"{', '.join(shown[:-1])} and {shown[-1]}"


def headline(count: int, rank: int) -> str:
    """The rank in one sentence."""
    if rank == 0:
        return f"No long-run tie was found among these {count} series."
    if rank == count:
        return f"All {count} series look stationary, so cointegration does not arise."
    return (
        f"These {count} series are tied by {_counted(rank, 'long-run relation')}, and driven by "
        f"{_counted(count - rank, 'common trend')}."
    )


def evidence(pvalues: list[str], rank: int, alpha: float, nobs: int) -> str:
    """The tests behind the rank. ``pvalues`` are written out, one for each null rank."""
    basis = (
        f"at the {100 * alpha:g}% level, on {nobs:,} observations, by a test that allows for "
        "changing volatility"
    )
    if rank == 0:
        return (
            f"The hypothesis of no relation is not rejected ({pvalues[0]}) {basis}. A tie that "
            "pulls back slowly would look the same."
        )
    if rank == len(pvalues):
        return f"Even a single wandering trend is rejected ({pvalues[-1]}) {basis}."
    fewer = "no relation" if rank == 1 else f"only {_counted(rank - 1, 'relation')}"
    return (
        f"The hypothesis of {fewer} is rejected ({pvalues[rank - 1]}), and that of {rank} is not "
        f"({pvalues[rank]}), {basis}."
    )


def full_rank(count: int) -> str:
    return (
        f"Rank {count} of {count} is not cointegration. It says that every series is stationary "
        "by itself, so there is no wandering trend to share. If these are changes or growth "
        "rates, test the levels instead."
    )


def stationary_columns(names: Collection[str], rank: int) -> str:
    subject = "looks stationary by itself" if len(names) == 1 else "look stationary by themselves"
    rest = " That may be all that the rank shows." if len(names) >= rank else ""
    return (
        f"{named(names)} {subject}. A stationary series counts as a relation without being tied "
        f"to any other.{rest} Leave such series out, and test again."
    )


def stationary_dependent(name: str) -> str:
    return (
        f"“{name}” looks stationary by itself, so its residual is stationary whatever the other "
        "series do. This rejection is no evidence of a tie."
    )


def unsteady_note(ratio: float) -> str:
    return (
        f"Turbulent periods are about {ratio:.1f} times as volatile as calm ones. These p-values "
        "assume a steady volatility, and then find relations that are not there. The wild "
        'bootstrap (method="wild") allows for it.'
    )


def missed_trend(names: Collection[str]) -> str:
    return (
        f"There is a steady rise or fall in {named(names)}, which these settings do not allow "
        "for. Allow for a constant and a trend."
    )


def rests_on_trend(rank: int) -> str:
    return (
        "This answer allows for a trend, though no series rises or falls steadily by itself. With "
        f"a constant alone, the test finds {_counted(rank, 'long-run relation')}. Prefer that "
        "if these series cannot drift for ever, as with interest rates. If they can, it may be a "
        "drift mistaken for a tie."
    )


def short_sample(nobs: int, count: int) -> str:
    return (
        f"{nobs:,} observations are few for {count} series, so the tests can easily miss a "
        "relation."
    )


def terms_chosen(trend: str, trending: Collection[str], drifts: bool) -> str:
    """Why a trend was allowed for, or nothing if the data give no reason."""
    if trend == "ct" and trending:
        return f"A trend suits the steady rise or fall in {named(trending)}."
    if trend == "ct" and drifts:
        return "A trend is allowed for, because a weighted sum of the series drifts."
    return ""


def differences(rank: int, others: Mapping[str, int], volatility: float | None, fade: float) -> str:
    """Whether the other methods pick the answer's rank, and if not, the likely reasons.

    ``volatility`` is the ratio of turbulent to calm periods, or None if it is steady.
    """
    more = [name for name, other in others.items() if other > rank]
    fewer = [name for name, other in others.items() if other < rank]
    if not more and not fewer:
        return f"The other methods also pick rank {rank}." if others else ""
    each = "; ".join(f"{name}, {other}" for name, other in others.items())
    sentences = [f"The answer is rank {rank}. The other methods pick: {each}."]
    if more and volatility:
        sentences.append(
            f"Turbulent periods here are about {volatility:.1f} times as volatile as calm ones. "
            "A test that assumes a steady volatility mistakes the calm after a crisis for a pull "
            "back to equilibrium, and so finds too many relations."
        )
    if more and fade:
        sentences.append(
            "The changes carry echoes of earlier ones, as noisy or stale quotes do. The answer's "
            "model allows for that, while other tests can take a reversed change for a relation."
        )
    if more and not (volatility or fade):
        sentences.append(
            "Neither changing volatility nor reversed changes explain the higher ranks, so this "
            "may be a close call."
        )
    if fewer:
        sentences.append(
            "The lower ranks may be missed relations: the variance ratio, above all with the "
            "wavestrap, has less power, and so has any test that lets a crisis outweigh the calm "
            "years."
        )
    return " ".join(sentences)
