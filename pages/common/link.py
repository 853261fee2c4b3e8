"""A page's settings as text: read from the address bar, kept for the session, written back.

Streamlit's own binding puts labels in the link, drops defaults and ignores mangled values in
silence. These links use stable keys and spell out every setting, so they outlive both.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import streamlit as st

T = TypeVar("T")

EVERY_PAGE = ("unit",)  # settings that follow the visitor from page to page


@dataclass
class _Memory:
    values: dict[str, str] = field(default_factory=dict)
    published: dict[str, str] | None = None
    generation: int = 0  # part of each widget's key: raising it resets them all
    touched: bool = False


class Link:
    def __init__(self, page: str) -> None:
        self._page = page
        self._memory = memory = st.session_state.setdefault(f"link:{page}", _Memory())
        self._shown: dict[str, str] = {}
        self._problems: list[str] = []
        self._arrived: dict[str, str] = {}
        address = st.query_params.to_dict()
        # Just after a control has moved, the browser's address may lag behind; else it is news.
        if address and address != memory.published and not memory.touched:
            memory.generation += bool(memory.values)
            memory.values, self._arrived = dict(address), address
        self._carried: dict[str, str] = st.session_state.setdefault("link:carried", {})
        memory.values |= self._carried | self._arrived

    def key(self, name: str) -> str:
        """The widget key of a setting, such as "compare.k"."""
        return f"{self._page}.{name}" + "'" * self._memory.generation

    def touch(self) -> None:
        self._memory.touched = True

    def change(self, values: Mapping[str, str]) -> None:
        """For a callback: move several controls at once."""
        self._memory.values |= values
        self._memory.generation += 1
        self.touch()

    def read(self, name: str, parse: Callable[[str], T], default: T) -> T:
        """The setting's last value. `parse` raises ValueError for one that will not do."""
        if name not in self._memory.values:
            return default
        try:
            return parse(self._memory.values[name])
        except ValueError:
            if name in self._arrived:
                value = self._arrived[name][:40]
                self._problems.append(f"The link's {name}={value} is not valid: using the default.")
            return default

    def write(self, name: str, text: str) -> None:
        self._memory.values[name] = self._shown[name] = text
        if name in EVERY_PAGE:
            self._carried[name] = text

    def publish(self) -> list[str]:
        """Put the settings in view into the address bar; return what was wrong with the link."""
        if st.query_params.to_dict() != self._shown:
            st.query_params.from_dict(self._shown)
        self._memory.published, self._memory.touched = self._shown, False
        if unused := [name[:40] for name in self._arrived if name not in self._shown]:
            self._problems.append(f"Not used from the link: {', '.join(unused[:8])}.")
        return self._problems
