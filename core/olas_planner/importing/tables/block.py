"""A rectangle of a sheet that holds one table, and which of its rows are data."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from olas_planner.base.faults import Fault, cell_name
from olas_planner.base.spelling import tidy
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.tables.headings import is_of_order_lines, is_unit, under_group
from olas_planner.importing.tables.view import Label, View
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.workbook.column import Column, Kind
from olas_planner.workbook.document import BadCell

_TOTAL_WORDS = (
    r"(?:grand |sub-? ?|sous-? ?)?totals?(?: g[ée]n[ée]ral)?|totaux|sum|somme|"
    r"(?:gesamt|zwischen|teil)?(?:summe|ergebnis)|gesamt|overall result|result|r[ée]sultat|"
    r"average|moyenne|mittelwert|durchschnitt|\*+"
)
_TOTAL = re.compile(rf"(?:{_TOTAL_WORDS}) ?:?", re.IGNORECASE)
_GROUP_TOTAL = re.compile(rf"(?:{_TOTAL_WORDS})\b.*|.* (?:{_TOTAL_WORDS}):?", re.IGNORECASE)
_GROUP_SIZE = re.compile(r"(.+) \(\d+\)")


class SealedGrid(Grid):
    """A sheet exactly as this program saved it. Nothing in it is a guess, a total or a remark."""


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


@dataclass(frozen=True, eq=False)
class Block:
    grid: Grid
    header: int
    """The header row, from 0. Settings may have none: then it is the row above the first."""
    rows: range
    """All that belongs to this table, with the titles above it."""
    columns: range
    headless: bool = False
    view: View | None = None
    headings: Mapping[int, Label] = field(default_factory=dict)
    """By line: the rows that only name the part, supplier or product of the rows below."""

    @property
    def share(self) -> View | None:
        """The view, unless the user has since moved the header."""
        return self.view if self.view and self.view.line == self.header else None

    @property
    def sealed(self) -> bool:
        return isinstance(self.grid, SealedGrid)

    @cached_property
    def headers(self) -> dict[int, str]:
        """By column of the sheet."""
        if self.headless:
            return dict.fromkeys(self.columns, "")
        if self.share:
            return dict(self.share.headers)
        found = {c: tidy(cell_text(self.grid.rows[self.header][c])) for c in self.columns}
        above = [m for m in self.grid.merged if m[0] < self.header <= m[2] + 1 and m[1] in found]
        for top, left, bottom, right in above:
            text = tidy(cell_text(self.grid.rows[top][left]))
            if bottom >= self.header:
                found[left] = text
            elif right - left + 1 < len(self.columns):
                for c in found.keys() & range(left, right + 1):
                    found[c] = under_group(text, found[c])
        return found | {c: f"{found[c]} ({unit})" for c, unit in self._units_row.items()}

    @cached_property
    def _units_row(self) -> dict[int, str]:
        """Of a row such as ``EUR | weeks`` just under the header. It is a part of the header."""
        below = self.header + 1
        if self.headless or self.sealed or below >= self.rows.stop:
            return {}
        units = {c: tidy(cell_text(cell)).strip("()[]") for c, cell in self.filled(below).items()}
        units = {c: unit for c, unit in units.items() if unit.strip("-–")}
        is_units = self.columns.start not in units and all(map(is_unit, units.values()))
        return units if is_units else {}

    @cached_property
    def titles(self) -> list[str]:
        """The text just above the header, nearest first."""
        lines = range(self.header - 1, max(self.rows.start, self.header - 4) - 1, -1)
        return [tidy(cell_text(cell)) for line in lines for cell in self.filled(line).values()]

    @property
    def body(self) -> range:
        return range(self.header + 1 + bool(self._units_row), self.rows.stop)

    @cached_property
    def last_full_row(self) -> int:
        """The last with more than one filled cell, or -1."""
        return next((line for line in reversed(self.body) if len(self.filled(line)) > 1), -1)

    def filled(self, line: int) -> dict[int, Cell]:
        row = self.grid.rows[line]
        columns = self.share.headers if self.share else self.columns
        return {c: row[c] for c in columns if not is_blank(row[c])}

    def sample(self, column: int) -> list[Cell]:
        """Up to some hundred filled cells from all over the column."""
        cells = (self.grid.rows[line][column] for line in self.body[:: len(self.body) // 200 + 1])
        return [cell for cell in cells if not is_blank(cell)]

    def cells(self, column: int) -> list[Cell]:
        """The column below the header. A merged cell counts for each of its rows."""
        first = self.body.start
        cells = [row[column] for row in self.grid.rows[first : self.rows.stop]]
        for top, left, bottom, _ in self.grid.merged:
            if left == column and top in self.body:
                for line in range(top + 1, min(bottom + 1, self.rows.stop)):
                    cells[line - first] = cells[top - first]
        if column not in self._line_columns:
            for line in self._continuations:
                cells[line - first] = cells[line - first - 1]
        return cells

    @cached_property
    def _line_columns(self) -> set[int]:
        return {c for c, header in self.headers.items() if is_of_order_lines(header)}

    @cached_property
    def _continuations(self) -> list[int]:
        """Odoo and ERPNext give an order's own fields on its first line only."""
        if self.sealed or not self._line_columns:
            return []
        lines = self.body[1:]
        return [n for n in lines if (row := self.filled(n)) and row.keys() <= self._line_columns]

    def fault(self, line: int, column: int, cause: str, remedy: str, *, warning: bool) -> Fault:
        return Fault(
            cause,
            remedy,
            file=self.grid.file,
            sheet=self.grid.sheet,
            cell=cell_name(max(line, 0), max(column, self.columns.start)),
            severity="warning" if warning else "error",
        )


def rows_to_skip(block: Block, columns: Mapping[int, Column]) -> dict[int, str]:
    """The rows that are no data, each as a blank, header, heading, total or remark."""
    if block.sealed:
        return {n: "blank" for n in block.body if all(map(is_blank, block.grid.rows[n]))}
    keys = {c: block.cells(c) for c, column in columns.items() if column.required}
    suspects: set[int] = set() if keys else set(block.body)
    for c, cells in keys.items():
        if odd := {
            cell for cell in set(cells) if isinstance(cell, str) and _is_odd(cell, block, c)
        }:
            suspects.update(n for n, cell in enumerate(cells, block.body.start) if cell in odd)
    if block.last_full_row >= 0:
        suspects.update(range(block.last_full_row + 1, block.rows.stop))
    known = {n: "heading" for n in block.headings if n in block.body}
    known |= block.share.skipped if block.share else {}
    for line in sorted(suspects - known.keys()):
        row = {c: cells[line - block.body.start] for c, cells in keys.items()}
        if why := _why_no_data(block, line, columns, row):
            known[line] = why
    return known


def says_total(text: str, *, alone: bool = True) -> bool:
    """As ``Subtotal`` does; or, if it need not stand ``alone``, ``Total Acme``."""
    return bool((_TOTAL if alone else _GROUP_TOTAL).fullmatch(text))


def _is_odd(text: str, block: Block, column: int) -> bool:
    text = tidy(text)
    return not text or text == block.headers[column] or bool(_GROUP_TOTAL.fullmatch(text))


def _why_no_data(
    block: Block, line: int, columns: Mapping[int, Column], keys: Mapping[int, Cell]
) -> str:
    names = {c: cell for c, cell in keys.items() if columns[c].kind in (Kind.TEXT, Kind.DATE)}
    named = {c for c, cell in names.items() if not is_blank(cell)}
    if len(named) > 2 and all(cell != block.headers[c] for c, cell in names.items()):
        return ""
    filled = block.filled(line)
    if all(isinstance(cell, str) and not tidy(cell).strip("-=_| ") for cell in filled.values()):
        return "blank"
    texts = {c: tidy(cell) for c, cell in filled.items() if isinstance(cell, str)}
    if len(texts) > 1 and texts.items() <= block.headers.items():
        return "header"
    if len(named) < len(names) and _is_group_heading(block, line, filled):
        return "total"
    is_at_end = 0 <= block.last_full_row <= line or line == block.rows.stop - 1
    for c, text in texts.items():
        # A supplier may be called Total, but then its row names a part as well.
        is_name = c in columns and columns[c].kind is Kind.TEXT
        if _TOTAL.fullmatch(text) and ((is_at_end and named <= {c}) or (c in keys and not is_name)):
            return "total"
        if _GROUP_TOTAL.fullmatch(text) and named <= {c} and (len(names) > 1 or not is_name):
            return "total"
    if (columns and columns.keys().isdisjoint(filled) and not named) or _is_remark(block, line):
        return "remark"
    return "total" if not named and _adds_up(block, line, filled) else ""


def _is_group_heading(block: Block, line: int, filled: Mapping[int, Cell]) -> bool:
    """Odoo heads each group of a list with its name and size, and the group's sums."""
    first = filled.get(block.columns.start)
    match = _GROUP_SIZE.fullmatch(tidy(first)) if isinstance(first, str) else None
    below = block.filled(line + 1).values() if line + 1 < block.rows.stop else ()
    return bool(match and any(tidy(cell_text(cell)) == match[1] for cell in below))


def _is_remark(block: Block, line: int) -> bool:
    """A lone cell may also be a part whose other cells are still to be filled in."""
    text, *more = block.filled(line).values()
    if more or not isinstance(text, str):
        return False
    last = block.last_full_row
    if any(top == line and left < right for top, left, _, right in block.grid.merged):
        return True
    if tidy(text).startswith(("# ", "//")):
        return True
    if not 0 <= last < line:
        return False
    set_apart = any(not block.filled(each) for each in range(last + 1, min(line, last + 5)))
    return len(text.split()) > (1 if set_apart else 5) or ": " in text


def _adds_up(block: Block, line: int, filled: Mapping[int, Cell]) -> bool:
    def readings(cell: Cell) -> tuple[float, float]:
        amount = amount_of(cell)
        return (amount.value(False) or 0, amount.value(True) or 0) if amount else (0, 0)

    for column, cell in filled.items() if 0 <= line - block.last_full_row <= 2 else ():
        if isinstance(cell, BadCell) and cell.text.upper().startswith(("=SUM", "=SUBTOTAL")):
            return True
        above = [readings(each) for each in block.cells(column)[: line - block.body.start]]
        for mark, total in enumerate(readings(cell)):
            if total and len(above) > 1 and math.isclose(sum(r[mark] for r in above), total):
                return True
    return False
