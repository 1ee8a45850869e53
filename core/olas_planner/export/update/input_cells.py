"""Writing edits of the inputs into the cells that they were read from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import count

from lxml import etree
from openpyxl.utils.cell import get_column_letter, range_boundaries

from olas_core.watch import Watch
from olas_planner.edits.differences import Differences, Heading, differences, headings
from olas_planner.export.sheets.inputs import InputSheets
from olas_planner.export.update.graft import graft
from olas_planner.export.update.package import tag
from olas_planner.export.update.sheet import Place, name_of
from olas_planner.export.update.workbook import NotInPlace, Workbook
from olas_planner.export.xlsx.book import Book
from olas_planner.export.xlsx.cells import Content, from_1904
from olas_planner.workbook.column import Kind, Name
from olas_planner.workbook.document import BadCell, Document, InputTable, Source, Value
from olas_planner.workbook.sheets import SHEETS


def write_inputs(
    workbook: Workbook, file: str, document: Document, watch: Watch
) -> dict[str, set[Place]]:
    """``file`` is the workbook's name in the rows' sources. Returns the cells that changed."""
    changed: defaultdict[str, set[Place]] = defaultdict(set)
    new: dict[str, InputTable] = {}
    for sheet in SHEETS:
        old, table = (
            document.origin.tables.get(sheet.name) or InputTable(sheet),
            document.table(sheet),
        )
        edits = differences(old, table)
        sources = [row.source for row in old.rows if row.source and row.source.file == file]
        home = sources[-1] if sources else _empty_home(document, file, old)
        if home:
            writer = _Writer(workbook, old, home, changed)
            writer.rename(table.extra_columns)
            writer.apply(edits)
        elif edits.changed or edits.removed:
            raise NotInPlace(f"the changes to {sheet.name} belong in another file")
        elif edits.added:
            rows = tuple(
                table.new_row({})._replace(values=tuple(map(e.get, headings(table))))
                for e in edits.added
            )
            new[sheet.name] = replace(table, rows=rows)
    if new:
        _add_sheets(workbook, new, watch)
    return changed | {name: set() for name in new}


def _empty_home(document: Document, file: str, table: InputTable) -> Source | None:
    """The place of a table that has headers and no rows yet."""
    for use in document.imports:
        if (use.file, use.read_as) == (file, table.sheet.name):
            places = {
                c.used_as or c.header: range_boundaries(f"{c.column}1")[0] for c in use.columns
            }
            columns = (places.get(header) for header in table.headers)
            return Source(file, use.sheet, tuple(c and c - 1 for c in columns), use.header)
    return None


def _add_sheets(workbook: Workbook, tables: dict[str, InputTable], watch: Watch) -> None:
    if taken := {name.casefold() for name in workbook.parts} & {name.casefold() for name in tables}:
        raise NotInPlace(f"it already has a sheet {taken.pop().capitalize()} of another kind")
    book = Book(dates_from_1904=workbook.dates_from_1904)
    InputSheets(book, Document(tables), versioned=False).add(watch)
    graft(book, workbook, "", watch)


class _Writer:
    """No row is moved, so every formula and name goes on meaning what it meant."""

    def __init__(
        self,
        workbook: Workbook,
        old: InputTable,
        home: Source,
        changed: defaultdict[str, set[Place]],
    ) -> None:
        self._workbook, self._old, self._home, self._changed = workbook, old, home, changed
        self._headings = headings(old)
        self._added_columns: dict[tuple[str, int, Heading], int] = {}

    def rename(self, headers: Collection[str]) -> None:
        own = self._home.columns[len(self._old.sheet.columns) :]
        for column, was, header in zip(own, self._old.extra_columns, headers, strict=False):
            if column is not None and header == f"Own {was}":
                self._write(self._home.sheet, (self._home.header + 1, column + 1), header)

    def apply(self, edits: Differences) -> None:
        for at, cells in edits.changed.items():
            source, line = self._place_of(at)
            self._write_row(source, line, cells, self._old.rows[at].values)
        for at in edits.removed:
            source, line = self._place_of(at)
            for column in {c for c in source.columns if c is not None}:
                self._write(source.sheet, (line, column + 1), None)
        if edits.added:
            for line, cells in zip(self._free_lines(), edits.added, strict=False):
                self._write_row(self._home, line, cells, ())
                self._grow(
                    self._home, (line, 1 + min(c for c in self._home.columns if c is not None))
                )

    def _place_of(self, at: int) -> tuple[Source, int]:
        _, source, line = self._old.rows[at]
        if source is None or source.file != self._home.file:
            raise NotInPlace(f"some changes to {self._old.sheet.name} belong in another file")
        return source, line + 1

    def _lines(self, source: Source) -> list[int]:
        rows = self._old.rows
        return [
            r.line + 1
            for r in rows
            if r.source and (r.source.sheet, r.source.header) == (source.sheet, source.header)
        ]

    def _free_lines(self) -> Iterator[int]:
        cells = self._workbook.cells(self._home.sheet)
        ours = {column + 1 for column in self._home.columns if column is not None}
        start = max([self._home.header + 1, *self._lines(self._home)]) + 1
        return (line for line in count(start) if ours.isdisjoint(cells.filled(line)))

    def _write_row(
        self, source: Source, line: int, cells: Mapping[Heading, Value], old: tuple[Value, ...]
    ) -> None:
        values = [cells.get(h, old[at] if old else None) for at, h in enumerate(self._headings)]
        for heading, value in cells.items():
            at = self._headings.index(heading) if heading in self._headings else None
            column = None if at is None else source.columns[at]
            # A currency or a price unit may have been read from the price's own cell.
            if (
                at is None
                or column is None
                or (heading[1] != Name.PRICE and column in source.columns[:at])
            ):
                column = self._new_column(source, heading)
            is_share = at is not None and self._old.declaration(at, values).kind is Kind.SHARE
            content = value.text if isinstance(value, BadCell) else value
            self._write(source.sheet, (line, column + 1), content, is_share=is_share)

    def _new_column(self, source: Source, heading: Heading) -> int:
        key = (source.sheet, source.header, heading)
        if key not in self._added_columns:
            if source.header < 0:
                raise NotInPlace(f"{source.sheet} has no headers, and needs one for {heading[1]}")
            cells, top = self._workbook.cells(source.sheet), source.header + 1
            last = max(c for line in (top, *self._lines(source)) for c in (0, *cells.filled(line)))
            self._added_columns[key] = last
            cells.write((top, last + 1), heading[1], cells.style((top, last)) or 0)
            self._changed[source.sheet].add((top, last + 1))
            self._grow(source, (top, last + 1), heading[1])
        return self._added_columns[key]

    def _write(self, sheet: str, place: Place, content: Content, *, is_share: bool = False) -> None:
        """A new cell looks like the one above it."""
        cells, styles = self._workbook.cells(sheet), self._workbook.styles
        style = cells.style(place)
        if style is None:
            is_body = place[0] - 1 > self._home.header + 1 and self._old.naming_column is None
            style = (is_body and cells.style((place[0] - 1, place[1]))) or 0
        if isinstance(content, date | float):
            style = styles.suited(style, is_date=isinstance(content, date), is_share=is_share)
        cells.write(place, from_1904(content) if self._workbook.dates_from_1904 else content, style)
        self._changed[sheet].add(place)

    def _grow(self, source: Source, place: Place, header: str = "") -> None:
        """An Excel table or a filter takes in a row just below it, or a column just beside it."""
        package, cells = self._workbook.package, self._workbook.cells(source.sheet)
        links = package.links(self._workbook.parts[source.sheet], "table")
        for root in (cells.root, *(package.xml(link.target) for link in links)):
            for area in (root, *root.iterfind(tag("autoFilter"))):
                if not area.get("ref") or area.get("totalsRowCount", "0") != "0":
                    continue
                left, top, right, bottom = (
                    each or 0 for each in range_boundaries(area.get("ref", ""))
                )
                if header and place == (top, right + 1):
                    right += 1
                    for columns in area.iterfind(tag("tableColumns")):
                        number = 1 + max(int(each.get("id", 0)) for each in columns)
                        etree.SubElement(columns, tag("tableColumn"), id=str(number), name=header)
                        columns.set("count", str(len(columns)))
                elif not header and place[0] == bottom + 1 and left <= place[1] <= right:
                    bottom += 1
                area.set("ref", f"{get_column_letter(left)}{top}:{name_of((bottom, right))}")
