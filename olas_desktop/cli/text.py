"""Report tables as plain text."""

from __future__ import annotations

import textwrap
import unicodedata

from olas_desktop.cli.console import one_line
from olas_planner.base.formatting import format_entry
from olas_planner.base.table import Style, Table

_PARAGRAPH_WIDTH = 100
_NARROWEST_HEADER = 10


def paragraph(text: str) -> str:
    return textwrap.fill(one_line(text), _PARAGRAPH_WIDTH, break_on_hyphens=False)


def table_text(table: Table) -> str:
    """The title and aligned columns. Long headers wrap; cells never do."""
    columns = []
    for index, field in enumerate(table.fields):
        cells = [one_line(format_entry(row[index], field.style)) for row in table.rows]
        room = max([_NARROWEST_HEADER, *map(_width, cells)])
        header = textwrap.wrap(one_line(field.header), room, break_long_words=False)
        columns.append((header, cells, field.style is Style.TEXT))
    height = max(len(header) for header, _, _ in columns)
    padded = []
    for header, cells, is_text in columns:
        width = max(map(_width, [*header, *cells]))
        lines = [*[""] * (height - len(header)), *header, "-" * width, *cells]
        gaps = [" " * (width - _width(line)) for line in lines]
        pairs = zip(lines, gaps, strict=True) if is_text else zip(gaps, lines, strict=True)
        padded.append(["".join(pair) for pair in pairs])
    rows = ("  ".join(row).rstrip() for row in zip(*padded, strict=True))
    return "\n".join([table.title, *rows])


def _width(text: str) -> int:
    """In terminal cells: two for a Chinese character, none for an accent."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(each) in "WF" for each in text)
    return len(text) + wide - sum(bool(unicodedata.combining(each)) for each in text)
