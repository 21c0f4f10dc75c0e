"""The parts of a saved file, each checked and turned back into its object."""

import json
from collections.abc import Callable
from dataclasses import asdict, fields
from functools import cache
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
import pandas as pd
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from wavecore import checks
from wavecore.data.dataset import Dataset, Guess
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.timeline import FREQUENCIES

T = TypeVar("T")


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True)


class _Column(_Strict):
    name: str
    description: str
    values: Annotated[list[float | Literal["inf", "-inf"] | None], Field(fail_fast=True)]
    text: dict[str, str]


class _Data(_Strict):
    name: str
    credit: str
    simulated: bool
    frequency: str
    notes: list[str]
    cautions: list[str]
    questions: list[dict[str, Any]]
    dates: Annotated[list[str], Field(fail_fast=True)] | None
    columns: Annotated[list[_Column], Field(min_length=1, fail_fast=True)]


def _cause(error: ValidationError, *within: str) -> str:
    first = error.errors()[0]
    own = first.get("ctx", {}).get("error")
    if isinstance(own, InputError):
        return str(own)
    place = [*within, *map(str, first["loc"])]
    if "values" in place:
        return "A column does not have one number for each row."
    name = ".".join(place[:2] if within else place)[:80]
    name = f"“{name}”" if name else "A table"
    if first["type"] == "missing":
        return f"{name} is missing."
    return f"{name} cannot be {quoted(first['input'], 30)}."


_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)


def built(kind: type[T], name: str, stored: dict[str, Any]) -> T:
    """A dataclass from its fields, each of which must have the type that it declares."""
    known = {field.name for field in fields(kind)}  # type: ignore[arg-type]
    if unknown := sorted(set(stored) - known):
        raise InputError(f"“{name}” has no setting {quoted(unknown[0])}.")
    try:
        made: T = _adapter(kind).validate_json(json.dumps(stored), strict=True)
    except ValidationError as error:
        raise InputError(_cause(error, name)) from error
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"“{name}” holds a value of the wrong kind.") from error
    try:
        json.dumps(asdict(made), allow_nan=False)  # type: ignore[call-overload]
    except ValueError as error:
        # The work could not be saved again.
        raise InputError(f"“{name}” holds a number that is not finite.") from error
    return made


def dataset(content: Any) -> Dataset:
    """One entry of the file's "datasets"."""
    try:
        return _dataset(_Data.model_validate(content))
    except ValidationError as error:
        raise InputError(_cause(error)) from error
    except InputError:
        raise
    except (ValueError, LookupError, OverflowError) as error:
        raise InputError("A date or a row number is unreadable.") from error


def _dataset(stored: _Data) -> Dataset:
    checks.choice("frequency", stored.frequency, FREQUENCIES)
    index: pd.Index = pd.RangeIndex(1, len(stored.columns[0].values) + 1)
    if stored.frequency != "undated":
        index = pd.DatetimeIndex(np.array(stored.dates or [], dtype="datetime64[us]"), name="date")
    columns = {column.name: column for column in stored.columns}
    if len(columns) < len(stored.columns) or index.empty:
        raise InputError("The table is empty, or two columns have the same name.")
    if index.hasnans or not (index.is_monotonic_increasing and index.is_unique):
        raise InputError("The dates are not in time order.")
    if any(len(column.values) != len(index) for column in stored.columns):
        raise InputError("A column does not have one number for each row.")
    values = {name: np.array(column.values, dtype=float) for name, column in columns.items()}
    return Dataset(
        pd.DataFrame(values, index),
        stored.frequency,
        tuple(stored.notes),
        stored.name,
        stored.credit,
        stored.simulated,
        text_cells={
            name: pd.Series(column.text.values(), index[list(map(int, column.text))], dtype=str)
            for name, column in columns.items()
            if column.text
        },
        descriptions={name: x.description for name, x in columns.items() if x.description},
        guesses=tuple(built(Guess, "question", question) for question in stored.questions),
        cautions=tuple(stored.cautions),
    )
