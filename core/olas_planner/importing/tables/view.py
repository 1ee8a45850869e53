"""Ways of looking at a table that is not laid out as one row for each record."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Label(NamedTuple):
    """A name that stands once for many cells, with its place in the sheet."""

    text: str
    line: int
    column: int


@dataclass(frozen=True)
class View:
    """One supplier's share of a table that has several side by side."""

    line: int
    """The header row that it was made for."""
    headers: Mapping[int, str]
    """Of its own columns and the shared ones, without the supplier's name or number."""
    label: Label | None = None
    """The name over its columns, if no column holds it."""
    skipped: Mapping[int, str] = field(default_factory=dict)
    """The lines on which it has no offer, as ``rows_to_skip`` gives them."""
    is_first: bool = True
