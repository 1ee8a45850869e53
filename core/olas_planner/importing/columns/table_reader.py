"""Reading one table's cells into typed columns."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import repeat
from pathlib import PurePath

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import fold, quoted, rows_listed, tidy
from olas_planner.importing.columns import distributions, qualifiers
from olas_planner.importing.columns.money import note_price_units
from olas_planner.importing.columns.named_values import change_named, setting_named
from olas_planner.importing.columns.price_doubts import line_totals, mixed_measures
from olas_planner.importing.erp.flags import rows_not_for_buying, status_from_flags
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.block import is_blank, rows_to_skip
from olas_planner.importing.tables.columnar import Columnar, map_distinct
from olas_planner.importing.tables.headings import heading_units, stated_date_order
from olas_planner.importing.tables.layout import FILE_NAME, SHEET_NAME, TITLE, Layout
from olas_planner.importing.tables.titles import lines_above, supplier_above
from olas_planner.importing.values.cell_value import (
    Notation,
    as_share,
    cell_text,
    plain_value,
    read_value,
)
from olas_planner.importing.values.notation import (
    Doubt,
    decide_date_order,
    decide_decimal_mark,
    doubt_swapped_dates,
)
from olas_planner.importing.values.question import DECIMAL_MARK, DISTRIBUTION, Question
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.document import Value
from olas_planner.workbook.sheets import DELIVERIES, LEAD_TIMES, SCENARIOS, SETTINGS

_KEPT_AS_TEXT = re.compile(r'="(.*)"|\'(\d.*)')
"""How CSV exports keep a spreadsheet from dropping the zeros of 00417."""
_PROBABILITY = LEAD_TIMES.columns[LEAD_TIMES.index(Name.PROBABILITY)]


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
class Interpretation:
    layout: Layout
    context: Context
    tables: list[Columnar] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    """Why each line of the body that is no data is none."""
    lines: list[int] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    _absorbed: set[int] = field(default_factory=set)
    """The user's columns that were worked into ours. Saved too, they would count twice."""

    def read(self, sheet: Sheet) -> None:
        layout = self.layout
        ours = [column for column in sheet.columns if column.name in layout.columns]
        placed = {layout.columns[c.name]: c for c in ours if layout.columns[c.name] >= 0}
        self.skipped = rows_to_skip(layout.block, placed)
        if not layout.has_our_name:
            self._skip_withdrawn()
        self.lines = [line for line in layout.block.body if line not in self.skipped]
        table = Columnar(layout, sheet, self.lines)
        for column in ours:
            self.context.step()
            self._read_column(table, column)
        prices = self._cells(table.origins[Name.PRICE]) if Name.PRICE in table.origins else []
        if prices:
            self.notes += note_price_units(table, prices, self.context.currency)
        if prices and not layout.has_our_name:
            self._deduct_discounts(table)
        if layout.borrowed:
            table.keep(_distinct_rows(table))
        else:
            self._carry_extras(table)
            if prices:
                self.notes += (*mixed_measures(table, prices), *line_totals(table))
        if sheet in (SETTINGS, SCENARIOS) and not layout.missing:
            self._read_named_values(table)
        if sheet is DELIVERIES and not layout.has_our_name:
            status_from_flags(table)
        if not (layout.wide and sheet is LEAD_TIMES):
            self.tables.append(table)
        if layout.wide:
            self.tables.append(self._spread(table))
        elif sheet is LEAD_TIMES and not (layout.missing or layout.block.sealed):
            self.notes += distributions.normalise(table, None)

    def _skip_withdrawn(self) -> None:
        block = self.layout.block
        found = rows_not_for_buying(self.layout)
        if lines := sorted(found.keys() - self.skipped.keys()):
            self.skipped |= dict.fromkeys(lines, "withdrawn")
            headers = " and ".join({quoted(block.headers[found[line]]): 0 for line in lines})
            cause = f"Passed over for what {headers} says: {rows_listed(lines)}."
            remedy = "To use such a row, clear that cell."
            self.notes.append(block.fault(lines[0], found[lines[0]], cause, remedy, warning=True))

    def _deduct_discounts(self, table: Columnar) -> None:
        origin = qualifiers.discount_column(self.layout)
        if origin is None:
            return
        header, cells = self.layout.block.headers[origin], self._cells(origin)
        prices = table.values[Name.PRICE]
        if found := qualifiers.doubt_discount(header, prices, cells):
            doubt, likeliest = found
            line = self.lines[cells.index(doubt.example)]
            way = self._ask(doubt, Name.PRICE, line, origin, likeliest) or likeliest
            if way != "ignore":
                table.values[Name.PRICE] = list(
                    map(qualifiers.discounted, prices, cells, repeat(way))
                )
                self._absorbed.add(origin)

    def _with_blanks_settled(self, column: Column, cells: list[Cell], origin: int) -> list[Cell]:
        if self.layout.has_our_name or self.layout.joined:
            return cells
        if doubt := qualifiers.doubt_blank_names(cells):
            line = self.lines[cells.index(doubt.example)]
            if self._ask(doubt, column.name, line, origin, "missing") == "as above":
                return qualifiers.filled_down(cells)
        return cells

    def _lead_time_cells(self, column: Column, origin: int) -> list[Cell]:
        """With their rows' units, and a quoted range at its upper end."""
        cells = self._cells(origin)
        if column.name == Name.QUOTED_LEAD_TIME:
            ends = map_distinct(qualifiers.upper_end, cells)
            if ends != cells:
                row = next(row for row, cell in enumerate(cells) if cell != ends[row])
                cause = f"A range such as {quoted(cell_text(cells[row]))} counts as its upper end."
                remedy = "To use the whole range, fill in Shortest, Most likely and Longest."
                block = self.layout.block
                self.notes.append(block.fault(self.lines[row], origin, cause, remedy, warning=True))
            cells = qualifiers.from_seconds(ends)
        if (units := qualifiers.time_unit_column(self.layout)) is not None:
            self._absorbed.add(units)
            cells = list(map(qualifiers.with_unit, cells, self._cells(units)))
        return cells

    def _cells(self, origin: int) -> list[Cell]:
        block = self.layout.block
        if origin < 0:
            names = {
                SHEET_NAME: block.grid.sheet,
                FILE_NAME: PurePath(block.grid.file).stem,
                TITLE: supplier_above(block) or next(iter(lines_above(block)), ""),
            }
            return [names[origin]] * len(self.lines)
        cells = block.cells(origin)
        if self.skipped:
            cells = [cells[line - block.body.start] for line in self.lines]
        # True equals 1, so the two would share an entry among the distinct cells.
        if bool in set(map(type, cells)):
            cells = [cell_text(cell) if isinstance(cell, bool) else cell for cell in cells]
        return cells

    def _read_column(self, table: Columnar, column: Column) -> None:
        origin = self.layout.columns[column.name]
        is_lead_time = column.kind is Kind.PERIODS
        cells = self._lead_time_cells(column, origin) if is_lead_time else self._cells(origin)
        grid = self.layout.block.grid
        if (
            column.name == Name.COMPONENT
            and (variants := qualifiers.variant_column(self.layout)) is not None
        ):
            pairs = zip(self._cells(variants), cells, strict=True)
            cells = [template if is_blank(own) else own for own, template in pairs]
        if column.required and column.name in (Name.COMPONENT, Name.SUPPLIER):
            cells = self._with_blanks_settled(column, cells, origin)
        if column.kind is Kind.TEXT and grid.separator:
            cells = map_distinct(_unguarded, cells)
        elif column.kind is Kind.TEXT:
            texts = {tidy(cell) for cell in set(cells) if isinstance(cell, str)}
            table.stored_as_text[column.name] = texts
        header = self.layout.header(column.name)
        notation = self._notation(column, cells, self.lines, origin, header)
        values = map_distinct(partial(read_value, column=column, notation=notation), cells)
        table.values[column.name] = values
        if origin >= 0:
            table.origins[column.name] = origin
        if is_lead_time and notation.header_units.time:
            self._note_conversion(origin, notation.header_units.time)

    def _notation(
        self, column: Column, cells: Sequence[Cell], lines: Sequence[int], origin: int, header: str
    ) -> Notation:
        grid = self.layout.block.grid
        notation = Notation(
            from_1904=grid.dates_from_1904,
            header_units=heading_units(header),
            period=self.context.period,
        )

        def settled(found: str | Doubt | None) -> str | None:
            if not isinstance(found, Doubt):
                return found
            return self._ask(found, column.name, lines[cells.index(found.example)], origin)

        if column.kind is Kind.DATE:
            distinct = dict.fromkeys(cells)
            order = decide_date_order(distinct)
            if not isinstance(order, str):
                order = stated_date_order(header) or order
            swapped = settled(doubt_swapped_dates(distinct)) == "yes"
            return replace(notation, date_order=settled(order), swapped_dates=swapped)
        if column.kind in (Kind.NUMBER, Kind.PERIODS):
            told = self.context.answers.get(DECIMAL_MARK)
            nearby = (lambda: {told}) if told else self.context.decimal_marks
            mark = settled(decide_decimal_mark(dict.fromkeys(cells), nearby, grid.separator))
            return replace(notation, decimal_comma=None if mark is None else mark == "comma")
        return notation

    def _ask(
        self, doubt: Doubt, name: str, line: int, origin: int, likeliest: str | None = None
    ) -> str | None:
        """With a ``likeliest`` answer the question is shown, but holds nothing up."""
        answer = self.layout.answers.get((doubt.topic, name))
        answer = answer or self.context.answers.get(doubt.topic)
        ways = " or ".join(f'--set "{doubt.topic}={option}"' for option in doubt.options)
        place = self.layout.block.fault(line, origin, doubt.text, f"Add {ways}.", warning=False)
        assumed = answer not in doubt.options and likeliest is not None
        answer = answer if answer in doubt.options else likeliest
        self.questions.append(
            Question(doubt.topic, name, doubt.text, doubt.options, answer, place, assumed)
        )
        return answer

    def _note_conversion(self, origin: int, unit: str) -> None:
        if unit != self.context.period:
            block = self.layout.block
            cause = (
                f"These lead times are in {unit}s, and were converted to {self.context.period}s."
            )
            remedy = "If that is wrong, change the header or the Period."
            self.notes.append(block.fault(block.header, origin, cause, remedy, warning=True))

    def _carry_extras(self, table: Columnar) -> None:
        layout = self.layout
        taken = {fold(column.name) for column in table.sheet.columns}
        for origin, header in layout.block.headers.items():
            if origin in (*layout.columns.values(), *layout.wide, *self._absorbed):
                continue
            self.context.step()
            cells = self._cells(origin)
            if not header and all(map(is_blank, cells)):
                continue
            name, copy = header or f"Column {origin + 1}", 1
            while fold(name) in taken or name in table.extras:
                copy += 1
                name = f"{header} {copy}"
            table.extras[name] = (origin, map_distinct(plain_value, cells))

    def _read_named_values(self, table: Columnar) -> None:
        """Reads each Value as the setting or column that its row names."""
        is_settings = table.sheet is SETTINGS
        names = table.column(Name.SETTING if is_settings else Name.CHANGE)
        if Name.VALUE not in table.values:
            return
        origin = table.origins[Name.VALUE]
        cells = self._cells(origin)
        named = setting_named if is_settings else change_named
        columns = {row: c for row, name in enumerate(names) if (c := named(cell_text(name)))}
        by_kind = defaultdict(list)
        for row, column in columns.items():
            by_kind[Kind.NUMBER if column.kind is Kind.PERIODS else column.kind].append(row)
        for kind, rows in by_kind.items():
            alike, lines = [cells[row] for row in rows], [self.lines[row] for row in rows]
            notation = self._notation(Column(Name.VALUE, kind, ""), alike, lines, origin, "")
            for row in rows:
                column = columns[row]
                own = replace(notation, header_units=heading_units(cell_text(names[row])))
                value = read_value(cells[row], column, own)
                names[row] = column.name
                table.values[Name.VALUE][row] = share = as_share(value, cells[row], column, own)
                if share != value and not own.header_units.percent:
                    cause = f"{column.name} {quoted(cell_text(cells[row]))} was read as percent."
                    self.notes.append(table.note(row, Name.VALUE, cause, "Write % after it."))

    def _spread(self, source: Columnar) -> Columnar:
        """One row of Lead times for each filled cell of the wide columns."""
        layout, block = self.layout, self.layout.block
        unit = distributions.unit_in_titles(block)
        by_column = {origin: self._cells(origin) for origin in layout.wide}
        places = [
            (row, origin)
            for row in range(len(self.lines))
            for origin in layout.wide
            if not is_blank(by_column[origin][row])
        ]
        cells = [by_column[origin][row] for row, origin in places]
        values = map_distinct(partial(read_value, column=_PROBABILITY, notation=Notation()), cells)
        # A zero says nothing, unless it is the start of a running total, where it changes nothing.
        kept = [index for index, value in enumerate(values) if value is not None and value != 0]
        places = [places[index] for index in kept]
        table = Columnar(layout, LEAD_TIMES, [self.lines[row] for row, _ in places])
        table.spread_from = [origin for _, origin in places]
        table.stored_as_text = source.stored_as_text
        for name in (Name.COMPONENT, Name.SUPPLIER, Name.POLICY):
            if name in source.values:
                table.values[name] = [source.values[name][row] for row, _ in places]
        table.origins = {n: c for n, c in source.origins.items() if n in table.values}
        if source.sheet is LEAD_TIMES:
            extras = source.extras.items()
            table.extras = {h: (c, [each[row] for row, _ in places]) for h, (c, each) in extras}
        times: dict[int, Value] = {
            origin: distributions.wide_lead_time(block.headers[origin], unit, self.context.period)
            for origin in layout.wide
        }
        table.values[Name.LEAD_TIME] = [times[origin] for origin in table.spread_from]
        table.values[Name.PROBABILITY] = [values[index] for index in kept]
        found = self.context.answers.get(DISTRIBUTION) or distributions.doubt_wide_measure(table)
        measure = (
            self._ask(found, Name.LEAD_TIME, block.header, layout.wide[0])
            if isinstance(found, Doubt)
            else found
        )
        if measure == "counts":
            table.values[Name.COUNT] = table.values.pop(Name.PROBABILITY)
        self.notes += distributions.normalise(table, measure)
        return table


def _unguarded(cell: Cell) -> Cell:
    match = _KEPT_AS_TEXT.fullmatch(cell) if isinstance(cell, str) else None
    return cell if match is None else match[1] or match[2] or ""


def _distinct_rows(table: Columnar) -> list[int]:
    """Without repeats, nor rows that only name what another row gives figures for."""
    names = [name for name in (Name.COMPONENT, Name.SUPPLIER, Name.POLICY) if name in table.values]
    seen: dict[tuple[Value, ...], list[dict[str, Value]]] = defaultdict(list)
    rows = []
    for row in range(len(table.lines)):
        given = {name: each[row] for name, each in table.values.items() if each[row] is not None}
        earlier = seen[tuple(given.get(name) for name in names)]
        if not any(given.items() <= each.items() for each in earlier):
            earlier.append(given)
            rows.append(row)
    return rows
