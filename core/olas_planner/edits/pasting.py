"""Where the cells on the clipboard go."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.formatting import counted, listed
from olas_planner.base.spelling import fold, quoted
from olas_planner.edits.changes import with_texts
from olas_planner.edits.entries import EntryLocale
from olas_planner.importing.tables.headings import heading_units, match_heading
from olas_planner.workbook.document import InputTable

_GUARDED_FORMULA = re.compile(r"'(?=\s*[=+\-@])")


class PasteError(Exception):
    """Nothing was pasted. The message gives cause and remedy."""


def clipboard_cells(text: str) -> list[list[str]]:
    """The rectangle of cells in the tab-separated text that spreadsheets copy."""
    lines = re.split(r"\r\n|\r|\n", re.sub(r"(\r\n|\r|\n)\Z", "", text))
    cells = [line.split("\t") for line in lines]
    if '"' in text:
        # On an error, the quotation marks are part of the text, as in: "Best" bolts.
        with suppress(csv.Error):
            cells = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    width = max(1, *map(len, cells))
    return [
        [cell[1:] if cell[:1] == "'" and _GUARDED_FORMULA.match(cell) else cell for cell in line]
        + [""] * (width - len(line))
        for line in cells
    ]


def pasted(
    table: InputTable,
    text: str,
    shown: Sequence[int],
    selection: tuple[range, range],
    locale: EntryLocale,
    watch: Watch = UNWATCHED,
    hidden: Collection[int] = (),
) -> tuple[InputTable, tuple[range, range]]:
    """The table after a paste, and the block that it filled.

    ``shown`` is the table's row at each place on the screen; ``selection`` and the block are
    (places, columns). Cells go down the rows shown, then into new rows. As in Excel, they repeat
    over a selection that is a multiple of their size. Under a line of this table's headers, they
    go to the columns named; else they pass over the ``hidden`` ones.
    """
    cells = clipboard_cells(text)
    places, selected = selection[0], [at for at in selection[1] if at not in hidden] or [0]
    named = _named_columns(table, cells[0]) if len(cells) > 1 else None
    if named is not None:
        cells = cells[1:]
    elif len(places) % len(cells) == 0 and len(selected) % len(cells[0]) == 0:
        cells = [line * (len(selected) // len(line)) for line in cells] * (
            len(places) // len(cells)
        )
    onward = [at for at in range(selected[0], len(table.headers)) if at not in hidden]
    columns, room = named or onward[: len(cells[0])], len(onward)
    if named is None and len(cells[0]) > room:
        if any(cell.strip() for line in cells for cell in line[room:]):
            raise PasteError(
                f"You copied {len(cells[0]):,} columns, but {table.sheet.name} has only "
                f"{counted(room, 'column')} from {table.headers[selected[0]]} on. "
                "Select a cell further left, or copy fewer columns."
            )
        cells = [line[:room] for line in cells]
    filled = range(places.start, places.start + len(cells))
    rows = [shown[at] if at < len(shown) else len(table.rows) + at - len(shown) for at in filled]
    block = filled, range(min(columns), max(columns) + 1)
    return with_texts(table, rows, columns, cells, locale, watch), block


def _named_columns(table: InputTable, first_line: Sequence[str]) -> list[int] | None:
    """None unless the line is one of headers."""
    found = [_column_named(table, text) for text in first_line]
    unknown = [text for text, column in zip(first_line, found, strict=True) if column is None]
    if len(first_line) - len(unknown) < min(2, len(first_line)):
        return None
    if unknown:
        raise PasteError(
            f"You copied headers, but {table.sheet.name} has no column "
            f"{listed([quoted(text) for text in unknown])}. Copy only the columns that it has, "
            "copy without the headers, or open the file itself to match its columns."
        )
    columns = [column for column in found if column is not None]
    if len(set(columns)) < len(columns):
        raise PasteError("Two of the columns that you copied have the same header. Leave one out.")
    return columns


def _column_named(table: InputTable, header: str) -> int | None:
    """As importing would match it, but for a header with a unit, whose figures need converting."""
    own = [fold(each) for each in table.headers]
    if fold(header) and fold(header) in own:
        return own.index(fold(header))
    matches = (
        (match.rank, at)
        for at, column in enumerate(table.sheet.columns)
        if (match := match_heading(header, column)) and match.units == heading_units("")
    )
    return min(matches, default=(0, None))[1]
