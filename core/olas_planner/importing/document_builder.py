"""From laid-out tables to one document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import count, repeat

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.faults import Fault
from olas_planner.base.spelling import tidy
from olas_planner.importing.columns.bills import settle_tops
from olas_planner.importing.columns.match_notes import missing_columns, notes_on
from olas_planner.importing.columns.named_values import rate_named
from olas_planner.importing.columns.table_reader import Context, Interpretation
from olas_planner.importing.columns.unused import record_uses
from olas_planner.importing.cross_checks import overlaps, strangers
from olas_planner.importing.erp.order_join import join_orders
from olas_planner.importing.identity import name_numbers, unify_names
from olas_planner.importing.no_bids import drop_no_bids
from olas_planner.importing.other_files import absent_files
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.tables.kinds import NAME_LISTS
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.values.cell_value import cell_text, plain_value
from olas_planner.importing.values.notation import decimal_marks
from olas_planner.importing.values.units import currency_code, currency_of
from olas_planner.workbook.column import Kind, Name, Sheet
from olas_planner.workbook.document import Document, InputTable, OtherSheet, Row, Source, Value
from olas_planner.workbook.import_record import TableUse
from olas_planner.workbook.origin import Origin
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    OFFERS,
    RATES,
    SETTINGS,
    SHEETS,
    sheets_in,
)

_NO_CONTENT = ("blank", "header", "heading")
_ROWS_AT_A_TIME = 20_000
_MONEY = re.compile(r"-?[\d.,]+[.,]\d\d-?")


@dataclass(frozen=True)
class Assembly:
    document: Document
    interpretations: tuple[Interpretation, ...]
    """One per layout."""

    @property
    def faults(self) -> list[Fault]:
        """What keeps the document from being what the files mean."""
        found: list[Fault] = []
        for each in self.interpretations:
            found += missing_columns(each.layout)
            found += [question.place for question in each.questions if question.answer is None]
        return found


def assemble(
    layouts: Sequence[Layout],
    settings: Mapping[str, Value] | None = None,
    answers: Mapping[str, str] | None = None,
    watch: Watch = UNWATCHED,
) -> Assembly:
    """``settings`` take the place of those in the files, and ``answers`` are by topic."""
    settings = settings or {}
    sizes = [len(each.block.body) * len(each.block.columns) for each in layouts if each.sheet]
    done = 0

    def interpret(layout: Layout, known: Mapping[str, Value]) -> Interpretation:
        def step() -> None:
            nonlocal done
            watch("Interpreting the cells", min(0.8, 0.8 * done / max(sum(sizes), 1)))
            done += len(layout.block.body)

        period = known.get(Name.PERIOD)
        context = Context(
            period if isinstance(period, str) else "day",
            currency_of(cell_text(known.get(Name.CURRENCY))),
            answers or {},
            partial(marks_in, layout.block.grid.file),
            step,
        )
        interpretation = Interpretation(layout, context)
        if layout.sheet:
            interpretation.read(layout.sheet)
        return interpretation

    marks_in = cache(partial(_decimal_marks_in, layouts))
    # The period and the currency bear on every table, Settings itself included.
    known: dict[str, Value] = {}
    for layout in reversed(layouts):
        for table in interpret(layout, {}).tables if layout.sheet is SETTINGS else ():
            names = map(cell_text, table.column(Name.SETTING))
            known.update(zip(names, table.column(Name.VALUE), strict=True))
    interpretations = tuple(interpret(layout, {**known, **settings}) for layout in layouts)

    given = {**known, **settings}
    notes = list(drop_no_bids(interpretations))
    read = [t for s in SHEETS for each in interpretations for t in each.tables if t.sheet is s]
    name_numbers(
        read, [t for each in interpretations for t in each.tables if t.sheet in NAME_LISTS]
    )
    if not all(layout.block.sealed for layout in layouts):
        notes += unify_names(read)
    notes += settle_tops(read, cell_text(given.get(Name.PRODUCT)))
    read, on_orders = join_orders(read)
    notes += [*on_orders, *strangers(read), *overlaps(read)]
    if any(each.sheet is BILL_OF_MATERIALS and each.borrowed for each in layouts):
        _without_repeats(read)
    ignored = map(tidy, cell_text(given.get(Name.IGNORED_COLUMNS)).split(";"))
    uses = record_uses(interpretations, list(filter(None, ignored)))
    notes[:0] = _notes_on_reading(interpretations, uses)
    notes[:0] = absent_files((layout.block.grid for layout in layouts), uses)
    tables = {
        sheet.name: _joined(sheet, parts, watch)
        for sheet in SHEETS
        if (parts := [table for table in read if table.sheet is sheet])
    }
    files = tuple(dict.fromkeys(layout.block.grid.file for layout in layouts))
    others = tuple(_other_sheets(interpretations))
    stamps = {each.block.grid.file: stamp for each in layouts if (stamp := each.block.grid.stamp)}
    plan = next(
        (each.block.grid.stored_plan for each in layouts if each.block.grid.stored_plan), ()
    )
    origin = Origin(stamps, tables, plan)
    document = Document(tables, files, others, tuple(notes), tuple(uses), origin)
    if document.format_version == 1 and any(each.needs_format_2 for each in tables.values()):
        document = document.in_format_2()
    for name, value in settings.items():
        document = _with_own_setting(document, name, value)
    return Assembly(document, interpretations)


def _notes_on_reading(
    interpretations: Sequence[Interpretation], uses: Sequence[TableUse]
) -> Iterator[Fault]:
    unused = {(use.file, use.sheet, use.read_as): use.unused for use in uses}
    for each in interpretations:
        grid, sheet = each.layout.block.grid, each.layout.sheet
        columns = unused.get((grid.file, grid.sheet, sheet.name if sheet else ""), ())
        yield from notes_on(each, [column.header or column.column for column in columns])
        yield from each.notes


def _without_repeats(tables: Sequence[Columnar]) -> None:
    """One flat list of products, parts and prices has a shared part's offers under each product."""
    for table in (each for each in tables if each.sheet is OFFERS):
        rows = list(enumerate(zip(*table.values.values(), strict=True)))
        table.keep(sorted({values: row for row, values in reversed(rows)}.values()))


def _decimal_marks_in(layouts: Sequence[Layout], file: str) -> set[str]:
    numeric = (Kind.NUMBER, Kind.PERIODS, Kind.SHARE, Kind.ANY)
    marks: set[str] = set()
    others: set[str] = set()
    for layout in layouts:
        if layout.sheet and layout.block.grid.file == file:
            names = [column.name for column in layout.sheet.columns if column.kind in numeric]
            for origin in (*(layout.columns.get(name, -1) for name in names), *layout.wide):
                if origin >= 0:
                    marks |= decimal_marks(set(layout.block.cells(origin)))
            # Of the user's own columns only sums of money count: 1.2 could be a version.
            for origin in layout.block.headers.keys() - layout.columns.values():
                sample = layout.block.sample(origin)
                if all(isinstance(cell, str) and _MONEY.fullmatch(cell.strip()) for cell in sample):
                    others |= decimal_marks(sample)
    return marks or others


def _joined(sheet: Sheet, parts: Sequence[Columnar], watch: Watch) -> InputTable:
    extras = tuple(dict.fromkeys(header for part in parts for header in part.extras))
    rows: list[Row] = []
    for part in parts:
        columns = [part.column(column.name) for column in sheet.columns]
        columns += [part.extras[h][1] if h in part.extras else part.column("") for h in extras]
        found = map(Row, zip(*columns, strict=True), _sources(part, extras), part.lines)
        for start in range(0, len(part.lines), _ROWS_AT_A_TIME):
            watch("Interpreting the cells", 0.8 + 0.2 * start / len(part.lines))
            rows += [row for _, row in zip(range(_ROWS_AT_A_TIME), found, strict=False)]
    return InputTable(sheet, tuple(rows), extras)


def _sources(part: Columnar, extras: Sequence[str]) -> Iterable[Source]:
    block, grid = part.layout.block, part.layout.block.grid

    @cache
    def source(spread_from: int | None) -> Source:
        origins = dict.fromkeys(part.layout.spread, spread_from) | part.origins
        ours = (origins.get(column.name) for column in part.sheet.columns)
        theirs = (part.extras[header][0] if header in part.extras else None for header in extras)
        return Source(
            grid.file, grid.sheet, (*ours, *theirs), -1 if block.headless else block.header
        )

    return repeat(source(None)) if part.spread_from is None else map(source, part.spread_from)


def _other_sheets(interpretations: Sequence[Interpretation]) -> Iterator[OtherSheet]:
    """Unused tables, and the titles, totals and remarks of used ones, so that saving keeps them."""
    version = min((each.layout.block.grid.format_version for each in interpretations), default=1)
    taken = {sheet.name.casefold() for sheet in sheets_in(version)}
    for each in interpretations:
        block, name = each.layout.block, each.layout.block.grid.sheet
        if each.layout.borrowed or (block.share and not block.share.is_first):
            continue
        if each.layout.sheet in (None, *NAME_LISTS):
            rows = _plain_rows(block, block.rows)
        else:
            above = range(block.rows.start, block.header + block.headless)
            aside = sorted(n for n, why in each.skipped.items() if why not in _NO_CONTENT)
            rows = _plain_rows(block, [line for line in (*above, *aside) if block.filled(line)])
            name = f"{name[:25]} notes"
        if rows:
            numbered = (f"{name[:27]} {number}" if number > 1 else name for number in count(1))
            name = next(each for each in numbered if each.casefold() not in taken)
            taken.add(name.casefold())
            yield OtherSheet(name, rows)


def _plain_rows(block: Block, lines: Iterable[int]) -> tuple[tuple[Value, ...], ...]:
    first, last = block.columns.start, block.columns.stop
    rows = (block.grid.rows[line][first:last] for line in lines)
    return tuple((None,) * first + tuple(map(plain_value, row)) for row in rows)


def _with_own_setting(document: Document, name: str, value: Value) -> Document:
    """The row no longer comes from the file, so no fault may point there."""
    if code := rate_named(name):
        table = document.table(RATES)
        others = tuple(r for r in table.rows if currency_code(cell_text(r.values[0])) != code)
        added = [{Name.CURRENCY: code, Name.RATE: value}] if value is not None else []
        return document.with_table(replace(table, rows=others).with_rows_added(*added))
    document = document.with_setting(name, value)
    table = document.table(SETTINGS)
    rows = tuple(Row(row.values) if row.values[0] == name else row for row in table.rows)
    return document.with_table(InputTable(SETTINGS, rows, table.extra_columns))
