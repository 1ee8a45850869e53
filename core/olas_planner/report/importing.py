"""What the import assistant shows: each table as it was read, and the check of the whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import PurePath
from typing import Literal

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.faults import Fault, InputError, cell_name
from olas_planner.base.formatting import counted, listed
from olas_planner.base.spelling import tidy
from olas_planner.base.table import Entry, Field, Style, Table
from olas_planner.importing.columns.match_notes import doubts_on, why_missing
from olas_planner.importing.columns.table_reader import Interpretation
from olas_planner.importing.draft import Draft
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.report.importing_parts import Part, parts_in
from olas_planner.study.build import build_study
from olas_planner.workbook.column import Kind
from olas_planner.workbook.document import BadCell, Document, Value
from olas_planner.workbook.import_record import TableUse
from olas_planner.workbook.sheets import RATES
from olas_planner.workbook.value_text import value_text

_ROWS_SHOWN = 500
_LONGEST_TEXT = 22
"""Long names would push the dates and prices out of sight."""
_ROW = Field("Row", Style.COUNT, "The row in your file.")


@dataclass(frozen=True)
class Preview:
    interpretation: Interpretation
    rows: int
    table: Table
    """Its first rows."""
    unreadable: int
    """Rows with a cell that could not be read."""
    unreadable_table: Table
    use: TableUse | None = None

    @property
    def uses(self) -> str:
        """Which of the file's columns were read, and which not."""
        if self.use is None or not self.use.read_as:
            return ""
        unused = [each.header or f"column {each.column}" for each in self.use.unused]
        if not unused:
            return f"All {len(self.use.columns):,} columns are used."
        return f"Used: {counted(len(self.use.used), 'column')}. Not used: {listed(unused, 12)}."

    @property
    def is_in_doubt(self) -> bool:
        return any(each.doubt for each in self.use.columns) if self.use else False

    @property
    def to_do(self) -> str:
        """What the user must still say about this table, if anything."""
        if missing := self.interpretation.layout.missing:
            return f"Choose the column that holds {' and the one for '.join(missing)}."
        if any(question.answer is None for question in self.interpretation.questions):
            return "The file can be read in more than one way. Choose what it means."
        return ""

    @property
    def advice(self) -> tuple[str, Literal["info", "warning"]]:
        """What the table lacks; else what was assumed in reading it, and could be wrong."""
        layout = self.interpretation.layout
        if layout.sheet is None:
            return "Not used. To use it, say on the left what it holds.", "info"
        if layout.missing:
            reasons = (why_missing(layout, name) for name in layout.missing)
            return " ".join(filter(None, (self.to_do, *reasons))), "warning"
        notes = [*doubts_on(self.interpretation), *self.interpretation.notes]
        if not notes and layout.joined:
            return "Orders and receipts are joined by their order number and line.", "info"
        return " ".join(dict.fromkeys(f"{n.cause} {n.remedy}" for n in notes[:3])), "warning"


@dataclass(frozen=True)
class Reading:
    document: Document
    previews: tuple[Preview, ...]
    """One per layout of the draft."""
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Check:
    document: Document
    verdict: str
    tone: Literal["good", "error"]
    figures: tuple[tuple[str, str, str], ...]
    """Name, value and small print."""
    problems: Table
    left_out: Table
    missing_rates: tuple[str, ...] = ()
    """The currencies that lack one."""


def read_draft(draft: Draft, watch: Watch = UNWATCHED) -> Reading:
    assembly = draft.assemble(watch)
    watch("Preparing the preview", None)
    uses = {
        (each.file, each.sheet, each.header, column.column): each
        for each in assembly.document.imports
        for column in each.columns
    }

    def use_of(block: Block) -> TableUse | None:
        place = (block.grid.file, block.grid.sheet, block.header)
        found = (uses.get((*place, cell_name(0, column)[:-1])) for column in block.headers)
        return next(filter(None, found), None)

    previews = tuple(
        replace(_preview(each), use=use_of(each.layout.block)) for each in assembly.interpretations
    )
    return Reading(assembly.document, previews, tuple(parts_in(assembly.document)))


def check_draft(draft: Draft, watch: Watch = UNWATCHED) -> Check:
    document = draft.document(watch)
    try:
        study = build_study(document, watch)
    except InputError as error:
        errors = sum(fault.severity == "error" for fault in error.faults)
        verdict = (
            f"{counted(errors, 'problem')} must be put right before there can be a plan. Go back, "
            "or open the data and correct the cells there."
        )
        spots = (fault.spot for fault in error.faults if fault.spot)
        rates = tuple(spot.missing for spot in spots if spot.missing and spot.sheet == RATES.name)
        return Check(document, verdict, "error", (), _problems(error.faults), _left_out(()), rates)
    components, rows = study.problem.components, study.delivery_rows
    offers = [offer for component in components for offer in component.offers]
    suppliers = counted(len({offer.supplier for offer in offers}), "supplier")
    figures = [
        ("Components", f"{len(components):,}", "in the product"),
        ("Offers", f"{len(offers):,}", f"from {suppliers}"),
    ]
    verdict = "Ready to plan."
    if rows.total:
        figures += [
            ("Usable delivery rows", f"{rows.usable:,}", f"of {rows.total:,}"),
            ("Rows left out", f"{len(study.left_out):,}", "listed below" if rows.reasons else ""),
        ]
    if rows.reasons:
        verdict += f" Left out: {', '.join(f'{n:,} {reason}' for reason, n in rows.reasons)}."
    problems, left_out = _problems(study.warnings), _left_out(study.left_out)
    return Check(document, verdict, "good", tuple(figures), problems, left_out)


def table_name(file: str, sheet: str) -> str:
    """A text file's only sheet bears the file's name, which need not be said twice."""
    return file if PurePath(file).stem == sheet else ", ".join(filter(None, (file, sheet)))


def _preview(interpretation: Interpretation) -> Preview:
    # While a column is sought, the file's own columns are what there is to see.
    if not interpretation.tables or interpretation.layout.missing:
        block = interpretation.layout.block
        return Preview(
            interpretation, len(block.body), _as_in_the_file(block), 0, Table("", (), ())
        )
    table = interpretation.tables[0]
    columns = [each for each in table.values.values() if BadCell in set(map(type, each))]
    bad = sorted({row for each in columns for row, v in enumerate(each) if type(v) is BadCell})
    return Preview(
        interpretation,
        len(table.lines),
        _as_read(table, range(len(table.lines))),
        len(bad),
        _as_read(table, bad, with_cause=True),
    )


def _as_read(table: Columnar, rows: Sequence[int], *, with_cause: bool = False) -> Table:
    columns = [column for column in table.sheet.columns if column.name in table.values]
    numeric = (Kind.NUMBER, Kind.PERIODS, Kind.SHARE)
    fields = [Field(c.name, Style.NUMBER if c.kind in numeric else Style.TEXT) for c in columns]
    shown = [[table.values[each.name][row] for each in columns] for row in rows[:_ROWS_SHOWN]]
    entries: list[tuple[Entry, ...]] = []
    for row, values in zip(rows, shown, strict=False):
        causes = " ".join(value.cause for value in values if isinstance(value, BadCell))
        texts = map(_spelled, values, (column.kind for column in columns))
        entries.append((table.lines[row] + 1, *texts, *[causes] * with_cause))
    marks: tuple[tuple[int, int, Literal["warning"]], ...] = tuple(
        (row, index, "warning")
        for row, values in enumerate(shown)
        for index, value in enumerate(values, 1)
        if isinstance(value, BadCell)
    )
    all_fields = (_ROW, *fields, *[Field("Why")] * with_cause)
    return Table("Preview", all_fields, tuple(entries), marks=marks)


def _spelled(value: Value, kind: Kind) -> str:
    """With the month's name and every digit, so that a misreading shows."""
    if isinstance(value, date):
        return f"{value.day} {value:%b %Y}"
    text = value_text(value, kind)
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"


def _as_in_the_file(block: Block) -> Table:
    fields = (_ROW, *(Field(header) for header in block.headers.values()))
    rows: list[tuple[Entry, ...]] = [
        (line + 1, *[tidy(cell_text(block.grid.rows[line][c])) for c in block.columns])
        for line in block.body[:_ROWS_SHOWN]
    ]
    return Table("Preview", fields, tuple(rows))


def _problems(faults: Sequence[Fault]) -> Table:
    fields = (Field("Kind"), Field("Cause and remedy"), Field("Where"), Field("Cell"))
    rows = [
        (str(f.severity).title(), f"{f.cause} {f.remedy}", table_name(f.file, f.sheet), f.cell)
        for f in faults
    ]
    return Table("Notes", fields, tuple(rows), note="Warnings do not prevent a plan.")


def _left_out(faults: Sequence[Fault]) -> Table:
    fields = (Field("Where"), Field("Cell"), Field("Cause"))
    rows = tuple((table_name(f.file, f.sheet), f.cell, f.cause) for f in faults)
    return Table(
        "Rows left out", fields, rows, note="They stay in the data, but tell no lead time."
    )
