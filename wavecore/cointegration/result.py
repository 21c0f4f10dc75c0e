"""What a sequence of rank tests returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel
from wavecore.inference.distributions import Null
from wavecore.inference.result import TestResult, format_pvalue


@dataclass(frozen=True, eq=False, repr=False)
class RankResult:
    """``tests[r]`` tests the null that there are r long-run relations.

    ``eigenvalues`` descend, and column k of ``vectors`` holds the weights, in the series' own
    units, that go with the k-th. So the first ``rank`` columns span the long-run relations.
    The first series' weight is never negative.
    """

    tests: tuple[TestResult, ...]
    alpha: float
    eigenvalues: Floats
    vectors: pd.DataFrame
    panel: Panel

    @property
    def rank(self) -> int:
        """The first null rank that is not rejected, or else the number of series."""
        kept = (rank for rank, test in enumerate(self.tests) if not test.rejects(self.alpha))
        return next(kept, len(self.tests))

    @property
    def nobs(self) -> int:
        return self.tests[0].nobs

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.tests[0].settings

    @property
    def relations(self) -> Floats:
        """The first ``rank`` columns of ``vectors``."""
        return self.vectors.to_numpy()[:, : self.rank]

    @property
    def notes(self) -> tuple[str, ...]:
        """How the data were used."""
        return self.tests[0].notes

    def to_frame(self) -> pd.DataFrame:
        """A row for each null rank, with the critical value at ``alpha``."""
        rows = [
            (test.statistic, test.distribution.critical_value(self.alpha), test.pvalue)
            for test in self.tests
        ]
        columns = ["statistic", "critical value", "p-value"]
        return pd.DataFrame(rows, columns=columns).rename_axis("null rank")

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        return {
            "rank": self.rank,
            "alpha": self.alpha,
            "eigenvalues": self.eigenvalues.tolist(),
            "notes": list(self.notes),
            "tests": [test.to_dict() for test in self.tests],
        }

    def _parts(self) -> tuple[str, pd.DataFrame, list[str]]:
        first = self.tests[0]
        title = f"{first.name}: rank {self.rank} of {len(self.tests)} at {100 * self.alpha:g}%"
        frame = self.to_frame().reset_index().round(4)
        frame["p-value"] = [format_pvalue(test.pvalue) for test in self.tests]
        origin = f"{self.nobs:,} observations; p-values from {first.distribution.source}."
        return title, frame, [origin, first.describe_settings(), *self.notes]

    def __repr__(self) -> str:
        title, frame, lines = self._parts()
        return "\n".join([title, frame.to_string(index=False), *lines])

    def _repr_html_(self) -> str:
        title, frame, lines = self._parts()
        small = "<br>".join(map(escape, lines))
        body = f"<b>{escape(title)}</b>{frame.to_html(index=False)}<small>{small}</small>"
        return f'<div class="tex2jax_ignore">{body}</div>'


def rank_tests(
    name: str, statistics: Floats, nulls: Iterable[Null], *, one_more: bool = False, **fields: Any
) -> tuple[TestResult, ...]:
    """One result for each null rank. Statistics and nulls come for 1, 2, … common trends.

    The alternative is any higher rank, or with ``one_more`` the next.
    """
    return tuple(
        TestResult(
            name=name,
            statistic=float(statistic),
            distribution=null,
            null_hypothesis=f"The number of long-run relations is {rank}.",
            alternative_hypothesis=f"It is {rank + 1}{'' if one_more else ' or more'}.",
            **fields,
        )
        for rank, (statistic, null) in enumerate(list(zip(statistics, nulls, strict=True))[::-1])
    )


def signed_vectors(vectors: Floats, panel: Panel) -> pd.DataFrame:
    """Eigenvectors as columns, turned so that similar samples give them the same signs."""
    return pd.DataFrame(vectors * np.copysign(1.0, vectors[0]), list(panel.names))
