"""Widgets bound to the fields of a settings object."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, TypeVar

import streamlit as st

from wavecore.ui import state

S = TypeVar("S")


class Controls(Generic[S]):
    """Each method draws a widget for one field and returns the field's value.

    A stored value that the widget cannot offer is replaced by one that it can, so that what is
    shown is always what is used. ``at`` is a column or container to draw in.
    """

    def __init__(self, kind: type[S]) -> None:
        self.kind = kind

    @property
    def value(self) -> S:
        return state.settings(self.kind)

    def _bind(
        self, field: str, shown: Any, read: Callable[[Any], Any] = lambda x: x
    ) -> dict[str, Any]:
        key = f"{self.kind.__name__}.{field}"
        st.session_state[key] = shown

        def store() -> None:
            state.update(self.kind, **{field: read(st.session_state[key])})

        store()
        return {"key": key, "on_change": store}

    def select(
        self,
        field: str,
        label: str,
        options: Mapping[Any, str] | Iterable[Any],
        *,
        at: Any = st,
        radio: bool = False,
        **extra: Any,
    ) -> Any:
        """One of ``options``: values, or a mapping from values to labels. None may be one."""
        values, labels = _tokens(options)
        current = getattr(self.value, field)
        shown = next((t for t, value in values.items() if value == current), next(iter(values)))
        binding = self._bind(field, shown, lambda token: values.get(token, current))
        if radio:
            at.radio(label, values, format_func=labels.get, horizontal=True, **binding, **extra)
        else:
            at.selectbox(label, values, format_func=labels.get, **binding, **extra)
        return getattr(self.value, field)

    def several(
        self,
        field: str,
        label: str,
        options: Mapping[Any, str] | Iterable[Any],
        *,
        at: Any = st,
        **extra: Any,
    ) -> tuple[Any, ...]:
        """Any of ``options``, as a tuple."""
        values, labels = _tokens(options)
        shown = [repr(value) for value in getattr(self.value, field) if repr(value) in values]
        binding = self._bind(field, shown, lambda tokens: tuple(values[t] for t in tokens))
        at.multiselect(label, values, format_func=labels.get, **binding, **extra)
        return getattr(self.value, field)

    def number(
        self,
        field: str,
        label: str,
        low: float,
        high: float,
        *,
        at: Any = st,
        slider: bool = False,
        **extra: Any,
    ) -> Any:
        """A number from ``low`` to ``high``, of their type."""
        shown = type(low)(min(max(getattr(self.value, field), low), high))
        widget = at.slider if slider else at.number_input
        widget(label, low, high, **self._bind(field, shown), **extra)
        return getattr(self.value, field)

    def text(self, field: str, label: str, *, at: Any = st, **extra: Any) -> str | None:
        """A line of text. An empty box stores None."""
        binding = self._bind(field, getattr(self.value, field) or "", lambda x: x.strip() or None)
        at.text_input(label, max_chars=200, **binding, **extra)
        return getattr(self.value, field)

    def toggle(self, field: str, label: str, *, at: Any = st, **extra: Any) -> bool:
        return at.toggle(label, **self._bind(field, bool(getattr(self.value, field))), **extra)


def _tokens(options: Mapping[Any, str] | Iterable[Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """Text stand-ins for the options, since a widget takes None to mean that nothing is chosen."""
    labels = options if isinstance(options, Mapping) else {value: str(value) for value in options}
    return {repr(v): v for v in labels}, {repr(v): text for v, text in labels.items()}
