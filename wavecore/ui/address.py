"""Settings that live in a page's address, so that a link restores them."""

from collections.abc import Sequence
from typing import Any, TypeVar

import streamlit as st

from wavecore.data.wording import listed, quoted
from wavecore.ui.text import caution

T = TypeVar("T")


def from_address(name: str, allowed: Sequence[T], default: T) -> T:
    """The value in the address. One that is not ``allowed`` is refused, and the default used."""
    text = st.query_params.get(name)
    if text is None:
        return default
    try:
        value = text if isinstance(default, str) else float(text)
        return allowed[allowed.index(value)]
    except ValueError:
        offered = f"from {allowed[0]} to {allowed[-1]}, in the control's steps"
        if isinstance(default, str):
            offered = listed(map(str, allowed), len(allowed))
        caution(
            f"The link sets {name} to {quoted(text, 30)}, but its values are {offered}. {default} "
            "is used instead."
        )
        return default


def set_address(**values: object) -> None:
    """Make the address hold these values and no others."""
    wanted = {name: str(value) for name, value in values.items()}
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def bound(name: str, value: object) -> dict[str, Any]:
    """The keywords that make a widget show ``value`` and write its changes to the address."""
    key = f"address {name}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: st.query_params.update({name: st.session_state[key]})}
