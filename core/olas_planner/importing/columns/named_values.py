"""Values whose type depends on the name beside them: those of Settings and Scenarios."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from olas_planner.base.spelling import quoted
from olas_planner.importing.columns.table_cells import TableCells
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.tables.headings import LOOSELY, heading_units, match_heading
from olas_planner.importing.values.cell_value import as_share, cell_text, read_value
from olas_planner.workbook.column import Column, Kind, Name
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import COMPONENTS, OFFERS, SETTINGS
from olas_planner.workbook.what_ifs import WHAT_IFS


def setting_named(name: str) -> Column | None:
    """The setting that ``backlog_cost`` or ``Backlog cost (EUR per day)`` names."""
    return _best(name, SETTING_COLUMNS)


def rate_named(name: str) -> str:
    """``USD`` of ``Rate USD``, by which a rate is given like a setting; else blank."""
    found = re.fullmatch(rf"{Name.RATE}[ _]([a-z]{{3}})", name, re.IGNORECASE)
    return found[1].upper() if found else ""


def change_named(name: str) -> Column | None:
    """The setting or column that a row of Scenarios changes."""
    return _best(name, (*WHAT_IFS, *SETTING_COLUMNS, *COMPONENTS.columns, *OFFERS.columns))


def read_named_values(source: TableCells, table: Columnar) -> None:
    """Reads each Value as the setting or column that its row names."""
    if Name.VALUE not in table.values:
        return
    names = table.column(Name.SETTING if table.sheet is SETTINGS else Name.CHANGE)
    named = setting_named if table.sheet is SETTINGS else change_named
    cells = source.cells(table.origins[Name.VALUE])
    columns = {row: c for row, name in enumerate(names) if (c := named(cell_text(name)))}
    if table.sheet is SETTINGS:
        version = table.layout.block.grid.format_version
        columns = {row: c for row, c in columns.items() if c.since <= version}
    kinds = {row: Kind.NUMBER if c.kind is Kind.PERIODS else c.kind for row, c in columns.items()}
    for kind in dict.fromkeys(kinds.values()):
        rows = [row for row in kinds if kinds[row] is kind]
        alike, lines = [cells[row] for row in rows], [table.lines[row] for row in rows]
        notation = source.notation(
            Column(Name.VALUE, kind, ""), alike, lines, table.origins[Name.VALUE]
        )
        for row in rows:
            own = replace(notation, header_units=heading_units(cell_text(names[row])))
            value = read_value(cells[row], column := columns[row], own)
            names[row] = column.name
            table.values[Name.VALUE][row] = share = as_share(value, cells[row], column, own)
            if share != value and not own.header_units.percent:
                cause = f"{column.name} {quoted(cell_text(cells[row]))} was read as percent."
                source.notes.append(table.note(row, Name.VALUE, cause, "Write % after it."))


def _best(name: str, columns: Iterable[Column]) -> Column | None:
    found = [(match.rank, each) for each in columns if (match := match_heading(name, each))]
    rank, column = min(found, key=lambda pair: pair[0], default=(LOOSELY, None))
    # "Backlog cost (last year)" is a line of the user's own.
    return column if rank < LOOSELY else None
