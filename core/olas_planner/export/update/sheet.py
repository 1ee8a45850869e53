"""A worksheet's cells, to be read and changed one by one."""

from __future__ import annotations

import re
from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from lxml import etree
from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.utils.escape import unescape

from olas_planner.export.update.package import MAIN, Element, child_of, tag
from olas_planner.export.xlsx.cells import Content, row_xml

Place: TypeAlias = tuple[int, int]
"""Row and column, from 1."""

ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    *("dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *("rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags"),
    *("drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects"),
    *("controls", "webPublishItems", "tableParts", "extLst"),
)


def name_of(place: Place) -> str:
    return f"{get_column_letter(place[1])}{place[0]}"


def text_in(element: Element) -> str:
    """Of a shared or inline string, without its phonetic guide."""
    runs = (*element.iterfind(tag("t")), *element.iterfind(f"{tag('r')}/{tag('t')}"))
    return unescape("".join(run.text or "" for run in runs))


class SheetCells:
    def __init__(self, root: Element, texts: Sequence[str]) -> None:
        self.root, self._texts = root, texts
        self._data = child_of(root, "sheetData", ORDER)
        self._rows: dict[int, Element] = {}
        number = 0
        for row in self._data.iterfind(tag("row")):
            number = int(row.get("r", number + 1))
            row.set("r", str(number))
            self._rows[number] = row
        self._numbers = sorted(self._rows)
        self._cells: dict[int, dict[int, Element]] = {}

    @property
    def last_row(self) -> int:
        return self._numbers[-1] if self._numbers else 0

    def row(self, number: int) -> dict[int, Element]:
        """By column."""
        if number not in self._cells:
            cells, column = self._cells.setdefault(number, {}), 0
            for cell in self._rows[number].iterfind(tag("c")) if number in self._rows else ():
                column = coordinate_to_tuple(name)[1] if (name := cell.get("r")) else column + 1
                cell.set("r", name_of((number, column)))
                cells[column] = cell
        return self._cells[number]

    def filled(self, number: int) -> dict[int, Element]:
        return {
            c: cell
            for c, cell in self.row(number).items()
            if has_formula(cell) or self.value(cell) != ""
        }

    def all(self) -> Iterator[tuple[Place, Element]]:
        return (((n, c), cell) for n in self._numbers for c, cell in self.row(n).items())

    def value(self, cell: Element | None) -> str | float:
        """Blank is the empty text, and a date is its number."""
        if cell is None:
            return ""
        kind, text = cell.get("t", "n"), cell.findtext(tag("v")) or ""
        if kind == "inlineStr":
            return "".join(map(text_in, cell.iterfind(tag("is"))))
        if kind == "s" and text:
            return self._texts[int(text)]
        return float(text) if kind == "n" and text else text

    def put(self, place: Place, cell: Element) -> None:
        number, column = place
        if number not in self._rows:
            self._rows[number] = etree.Element(tag("row"), r=str(number))
            self._data.insert(bisect(self._numbers, number), self._rows[number])
            insort(self._numbers, number)
        row, cells = self._rows[number], self.row(number)
        row.attrib.pop("spans", None)
        if (old := cells.pop(column, None)) is not None:
            if old.find(f"{tag('f')}[@t='shared']") is not None:
                self.spell_out_formulas()
            row.remove(old)
        cell.set("r", name_of(place))
        row.insert(sum(each < column for each in cells), cell)
        cells[column] = cell

    def write(self, place: Place, content: Content, style: int) -> None:
        xml = row_xml(1, [(content, style or 1)]).replace("<row ", f'<row xmlns="{MAIN}" ', 1)
        cell = etree.fromstring(xml)[0]
        cell.set("s", str(style))
        self.put(place, cell)

    def style(self, place: Place) -> int | None:
        cell = self.row(place[0]).get(place[1])
        return None if cell is None else int(cell.get("s", 0))

    def spell_out_formulas(self) -> None:
        """A shared formula stands in its first cell only, which may be about to go."""
        first: dict[str | None, Translator] = {}
        for place, cell in self.all():
            if (formula := cell.find(f"{tag('f')}[@t='shared']")) is not None:
                if formula.text:
                    first[formula.get("si")] = Translator(f"={formula.text}", name_of(place))
                elif shared := first.get(formula.get("si")):
                    formula.text = shared.translate_formula(name_of(place))[1:]
                formula.attrib.clear()

    def measure(self) -> None:
        """Bring the stated extent up to date."""
        for dimension in self.root.iterfind(tag("dimension")):
            found = re.search(r"[A-Z]+\d+$", dimension.get("ref", ""))
            stated = coordinate_to_tuple(found[0])[1] if found else 1
            width = max([stated, *(max(cells, default=1) for cells in self._cells.values())])
            dimension.set("ref", f"A1:{name_of((max(self.last_row, 1), width))}")


def has_formula(cell: Element) -> bool:
    return cell.find(tag("f")) is not None
