"""What the user has added to a result sheet: columns and comments, which follow their rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from datetime import date

from lxml import etree
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, to_excel

from olas_planner.base.table import Entry, Field, Style, Table
from olas_planner.export.sheets.tables import HEADER_ROW, OUR_COLUMNS, header_code
from olas_planner.export.update.graft import SUMMARY_WIDTH
from olas_planner.export.update.package import Element, tag
from olas_planner.export.update.sheet import Place, SheetCells, name_of
from olas_planner.export.update.workbook import Workbook
from olas_planner.workbook.results import bare

_TOP_ROWS = 30
_VARIANTS = ("Release date", "First release", "Currency", "Landed cost")
"""Headers that a table has in some runs only, besides those that it leaves out as blank."""

_Key = tuple[object, ...]


class Annotations:
    """Read from the old sheet, and put back once the new one has taken its place."""

    def __init__(self, workbook: Workbook, name: str, table: Table | None) -> None:
        """``table`` is what the sheet will hold; None for the summary or a sheet that is to go."""
        self._workbook, self._name, self._old = workbook, name, workbook.cells(name)
        self._old.spell_out_formulas()
        self._header_row, self._headers = self._find_headers(table)
        self._ours = self._our_columns(table)
        self._rows = self._body()
        self._moves: dict[int, int] = {}
        self.table = table and self._arranged(table)
        """With its columns where they were, and blank ones where the user's are."""

    def _find_headers(self, table: Table | None) -> tuple[int, dict[int, str]]:
        codes = (
            self._codes() | {header_code(field.header) for field in table.fields}
            if table
            else self._codes()
        )
        rows = [
            {c: str(self._old.value(cell)) for c, cell in self._old.filled(n).items()}
            for n in range(_TOP_ROWS)
        ]
        known = [sum(header_code(text) in codes for text in row.values()) for row in rows]
        number = known.index(max(known)) if max(known) > 1 else HEADER_ROW
        return number, rows[number]

    def _codes(self) -> set[str]:
        names = (
            each for each in self._workbook.names(self._name) if each.get("name") == OUR_COLUMNS
        )
        return {code for each in names for code in (each.text or "").strip('"').split()}

    def _our_columns(self, table: Table | None) -> set[int]:
        """Of two with one header, the first."""
        codes = self._codes()
        if not codes and table:
            headers = (*(field.header for field in table.fields), *table.unused, *_VARIANTS)
            codes = set(map(header_code, headers))
        if not codes:
            # Ours stand side by side from the first column on, and look alike.
            first = self._old.style((self._header_row, 1))
            alike = [
                c
                for c in self._headers
                if self._has_prompt(c) or self._old.style((self._header_row, c)) == first
            ]
            return set(range(1, 1 + max([SUMMARY_WIDTH * (not self._has_filter), *alike])))
        first_of = {header_code(text): c for c, text in sorted(self._headers.items(), reverse=True)}
        return {c for code, c in first_of.items() if code in codes}

    @property
    def _has_filter(self) -> bool:
        return self._old.root.find(tag("autoFilter")) is not None

    def _has_prompt(self, column: int) -> bool:
        rules = self._old.root.iterfind(f"{tag('dataValidations')}/*")
        return name_of((self._header_row, column)) in {each.get("sqref") for each in rules}

    def _body(self) -> range:
        """It ends at the first row that has nothing of ours."""
        end = self._header_row + 1
        while self._ours & self._old.filled(end).keys():
            end += 1
        return range(self._header_row + 1, end)

    def _the_users(self) -> Iterator[tuple[Place, Element]]:
        """Within our own rows, the cells outside our columns."""
        for number in range(1, self._old.last_row + 1):
            is_ours = number < self._rows.stop or not self._has_filter
            for column, cell in self._old.filled(number).items():
                if not (is_ours and column in self._ours):
                    yield (number, column), cell

    def _arranged(self, table: Table) -> Table:
        places = {bare(self._headers.get(c, "")): c for c in self._ours}
        used = {*self._ours, *(column for (_, column), _ in self._the_users())}
        free = (c for c in range(max(used, default=0) + 1, 20_000))
        columns = [places.pop(bare(field.header), 0) or next(free) for field in table.fields]
        self._follow_keys(table, columns)
        at = {column - 1: index for index, column in enumerate(columns)}
        width = range(max(*columns, *(c for c in used if c in self._headers)))
        # A column of ours that has nothing in it this time stays, since formulas count on it.
        blank = (Field(self._headers.get(c + 1, "") if c + 1 in self._ours else "") for c in width)
        return replace(
            table,
            fields=tuple(
                table.fields[at[c]] if c in at else other
                for c, other in zip(width, blank, strict=True)
            ),
            rows=tuple(
                tuple([row[at[c]] if c in at else None for c in width]) for row in table.rows
            ),
            marks=tuple((row, columns[index] - 1, why) for row, index, why in table.marks),
        )

    def _follow_keys(self, table: Table, columns: Sequence[int]) -> None:
        keys = [at for at, field in enumerate(table.fields) if field.key]
        keys = (
            keys or [at for at, field in enumerate(table.fields) if field.style is Style.TEXT][:3]
        )
        keys = [at for at in keys or [0] if columns[at] in self._ours]
        epoch = CALENDAR_MAC_1904 if self._workbook.dates_from_1904 else CALENDAR_WINDOWS_1900

        def stored(entry: Entry) -> object:
            return (
                to_excel(entry, epoch)  # type: ignore[no-untyped-call]
                if isinstance(entry, date)
                else ""
                if entry is None
                else entry
            )

        old = (
            [self._old.value(self._old.row(n).get(columns[at])) for at in keys] for n in self._rows
        )
        new = _numbered([stored(row[at]) for at in keys] for row in table.rows)
        lines = {key: line for line, key in enumerate(new, HEADER_ROW + 1)}
        self._moves = {
            n: lines[key]
            for n, key in zip(self._rows, _numbered(old), strict=True)
            if key in lines and keys
        }
        shift = HEADER_ROW - self._header_row
        self._moves |= {n: n + shift for n in range(max(1, 1 - shift), self._header_row + 1)}

    def restore(self, *, is_gone: bool = False) -> list[list[Element | str]]:
        """Returns a line for each row whose notes have no place left."""
        new = None if is_gone else self._workbook.cells(self._name)
        homeless: dict[int, list[Element | str]] = {}
        for (number, column), cell in list(self._the_users()):
            line = self._moves.get(number) if self.table else number
            if new and line:
                new.put((line, column), _moved(cell, (number, column), (line, column)))
            elif number != self._header_row:
                homeless.setdefault(number, []).extend(
                    (self._headers.get(column, ""), _value_of(cell))
                )
        for number, text in self._move_comments(new):
            homeless.setdefault(number, []).extend(("Comment", text))
        if new:
            self._restore_widths(new)
        return [[self._name, self._describe(number), *cells] for number, cells in homeless.items()]

    def _describe(self, number: int) -> str:
        cells = (
            self._old.value(cell) for c, cell in self._old.filled(number).items() if c in self._ours
        )
        return (
            ", ".join([each for each in cells if isinstance(each, str)][:3])
            if number in self._rows
            else ""
        )

    def _restore_widths(self, new: SheetCells) -> None:
        for ours in new.root.iterfind(f"{tag('cols')}/*"):
            column = int(ours.get("min", 0))
            for old in (
                self._old.root.iterfind(f"{tag('cols')}/*") if column not in self._ours else ()
            ):
                if (
                    int(old.get("min", 0)) <= column <= int(old.get("max", 0))
                    and column in self._headers
                ):
                    ours.attrib.update({k: v for k, v in old.items() if k not in ("min", "max")})

    def _move_comments(self, new: SheetCells | None) -> Iterator[tuple[int, str]]:
        """Yields those whose row has gone."""
        package, part = self._workbook.package, self._workbook.parts[self._name]
        moves = {} if new is None else self._moves if self.table else None
        for link in package.links(part) if moves is not None else ():
            assert moves is not None
            if link.kind in ("comments", "threadedComment"):
                for comment in package.xml(link.target).findall(".//*[@ref]"):
                    number, column = coordinate_to_tuple(comment.get("ref", "A1"))
                    comment.set("ref", name_of((moves.get(number, 1), column)))
                    if number not in moves:
                        _remove(comment)
                        texts = (each.text or "" for each in comment.iter(tag("t")))
                        yield from [(number, "".join(texts))] * (link.kind == "comments")
            elif link.kind == "vmlDrawing":
                for data in package.xml(link.target).findall(
                    ".//{*}ClientData[@ObjectType='Note']"
                ):
                    _move_note(data, moves)


def _move_note(data: Element, moves: dict[int, int]) -> None:
    """The box that shows a comment. Its rows count from 0."""
    row, anchor, shape = data.find("{*}Row"), data.find("{*}Anchor"), data.getparent()
    if row is None or shape is None:
        return
    old = int(row.text or 0) + 1
    if old not in moves:
        _remove(shape)
        return
    row.text = str(moves[old] - 1)
    if anchor is not None and len(corners := (anchor.text or "").split(",")) == 8:
        for at in (2, 6):
            corners[at] = str(max(0, int(corners[at]) + moves[old] - old))
        anchor.text = ",".join(corners)


def _numbered(keys: Iterable[Sequence[object]]) -> Iterator[_Key]:
    """Equal keys are told apart by their turn."""
    seen: Counter[_Key] = Counter()
    for key in map(tuple, keys):
        seen[key] += 1
        yield (*key, seen[key])


def _moved(cell: Element, old: Place, new: Place) -> Element:
    cell = deepcopy(cell)
    for formula in cell.iterfind(tag("f")) if old != new else ():
        with suppress(TranslatorError):
            formula.text = Translator(f"={formula.text}", name_of(old)).translate_formula(
                name_of(new)
            )[1:]
        if formula.get("ref") == name_of(old):
            formula.set("ref", name_of(new))
    return cell


def _value_of(cell: Element) -> Element:
    cell = deepcopy(cell)
    etree.strip_elements(cell, tag("f"))
    return cell


def _remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
