"""One table's cells while they are read, with the questions and warnings that they raise."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from olas_planner.base.faults import Fault
from olas_planner.importing.formats.cell_styles import Formatted
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.headings import heading_units, stated_date_order
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.tables.titles import source_cells
from olas_planner.importing.values import notation as ways
from olas_planner.importing.values.cell_value import Notation, cell_text
from olas_planner.importing.values.question import DECIMAL_MARK, Question
from olas_planner.importing.values.units import currency_of
from olas_planner.workbook.column import Column, Kind


@dataclass(frozen=True)
class Context:
    """What a table needs to know of the rest of the import."""

    period: str
    currency: str
    answers: Mapping[str, str]
    """By topic, for all tables."""
    decimal_marks: Callable[[], set[str]]
    """Those that the file's other columns prove."""
    step: Callable[[], None]
    """Called before each column."""


@dataclass
class TableCells:
    layout: Layout
    context: Context
    skipped: dict[int, str] = field(default_factory=dict)
    """Why each line of the body that is no data is none."""
    lines: list[int] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    absorbed: dict[int, str] = field(default_factory=dict)
    """The user's columns that were worked into ours, and how. Saved, they would count twice."""

    def cells(self, origin: int) -> list[Cell]:
        """Of the lines that are data."""
        block = self.layout.block
        cells = source_cells(block, origin)
        if self.skipped:
            cells = [cells[line - block.body.start] for line in self.lines]
        # True equals 1, so the two would share an entry among the distinct cells.
        if bool in (types := set(map(type, cells))):
            cells = [cell_text(cell) if isinstance(cell, bool) else cell for cell in cells]
        if Formatted in types and self.layout.is_format_1:
            cells = _without_sole_currency(cells)
        return cells

    def free(self) -> dict[int, str]:
        """The headers of the columns that stand for none of ours."""
        taken = {*self.layout.columns.values(), *self.layout.wide}
        return {c: header for c, header in self.layout.block.headers.items() if c not in taken}

    def notation(
        self, column: Column, cells: Sequence[Cell], lines: Sequence[int], origin: int
    ) -> Notation:
        """How these cells of one of our columns are written."""
        grid, header = self.layout.block.grid, self.layout.block.headers.get(origin, "")
        found = Notation(from_1904=grid.dates_from_1904, period=self.context.period)
        found = replace(found, header_units=heading_units(header))

        def settled(way: str | ways.Doubt | None) -> str | None:
            if not isinstance(way, ways.Doubt):
                return way
            line = lines[cells.index(way.example)]
            return self.ask(way, column.name, line, origin)

        if column.kind is Kind.DATE:
            order = ways.decide_date_order(distinct := dict.fromkeys(cells))
            order = order if isinstance(order, str) else stated_date_order(header) or order
            swapped = settled(ways.doubt_swapped_dates(distinct)) == "yes"
            return replace(found, date_order=settled(order), swapped_dates=swapped)
        if column.kind in (Kind.NUMBER, Kind.PERIODS):
            told = self.context.answers.get(DECIMAL_MARK)
            nearby = (lambda: {told}) if told else self.context.decimal_marks
            mark = settled(ways.decide_decimal_mark(dict.fromkeys(cells), nearby, grid.separator))
            return replace(found, decimal_comma=None if mark is None else mark == "comma")
        return found

    def ask(
        self, doubt: ways.Doubt, name: str, line: int, origin: int, likeliest: str | None = None
    ) -> str | None:
        """With a ``likeliest`` answer the question is shown, but holds nothing up."""
        answer = self.layout.answers.get((doubt.topic, name))
        answer = answer or self.context.answers.get(doubt.topic)
        flags = " or ".join(f'--set "{doubt.topic}={option}"' for option in doubt.options)
        place = self.layout.block.fault(line, origin, doubt.text, "", warning=False)
        place = replace(place, option=f"Add {flags}.")
        assumed = answer not in doubt.options and likeliest is not None
        answer = answer if answer in doubt.options else likeliest
        self.questions.append(
            Question(doubt.topic, name, doubt.text, doubt.options, answer, place, assumed)
        )
        return answer

    def warn(self, line: int, origin: int, cause: str, remedy: str) -> None:
        self.notes.append(self.layout.block.fault(line, origin, cause, remedy, warning=True))


def _without_sole_currency(cells: list[Cell]) -> list[Cell]:
    """Format 1 did not read number formats, and one sign on all prices changes no comparison."""
    labels = {cell.format.label for cell in cells if isinstance(cell, Formatted)}
    if len(labels) > 1 or not currency_of(labels.pop()):
        return cells
    return [float(cell) if isinstance(cell, Formatted) else cell for cell in cells]
