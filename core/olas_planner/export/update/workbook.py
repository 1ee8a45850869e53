"""The user's workbook: its list of sheets, its names and its styles."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from io import BytesIO
from itertools import islice
from typing import IO

from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple

from olas_planner.export.update.package import LINK_ID, MAIN, Element, Package, child_of, tag
from olas_planner.export.update.sheet import SheetCells, text_in
from olas_planner.export.update.styles import Styles
from olas_planner.workbook.results import result_title

_ORDER = (
    *("fileVersion", "fileSharing", "workbookPr", "workbookProtection", "bookViews", "sheets"),
    *("functionGroups", "externalReferences", "definedNames", "calcPr", "oleSize"),
    *("customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing"),
    *("fileRecoveryPr", "webPublishObjects", "extLst"),
)
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_NO_STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts count="1"><font/></fonts><fills count="2"><fill>'
    '<patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="1"><xf/></cellXfs></styleSheet>'
)
_CORNER_ROWS, _CORNER_COLUMNS = 6, 5


class NotInPlace(Exception):
    """The workbook cannot take this save. The message says why, as the end of a sentence."""


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        self.package = Package(file)
        self.part = self.package.links("", "officeDocument")[0].target
        if not self.part.endswith(".xml") or self.package.xml(self.part).tag != tag("workbook"):
            raise NotInPlace("only ordinary xlsx and xlsm workbooks can be written into")
        self.root = self.package.xml(self.part)
        self._opened: dict[str, SheetCells] = {}

    @property
    def parts(self) -> dict[str, str]:
        """Each sheet's part by its name, in the order of the tabs."""
        targets = {link.id: link.target for link in self.package.links(self.part)}
        return {
            each.get("name", ""): targets.get(each.get(LINK_ID, ""), "") for each in self._sheets
        }

    @property
    def worksheets(self) -> list[str]:
        kinds = {link.target for link in self.package.links(self.part, "worksheet")}
        return [name for name, part in self.parts.items() if part in kinds]

    @property
    def dates_from_1904(self) -> bool:
        return any(
            each.get("date1904") in ("1", "true") for each in self.root.iterfind(tag("workbookPr"))
        )

    @cached_property
    def styles(self) -> Styles:
        if not self.package.links(self.part, "styles"):
            part = self.package.add("xl/styles{}.xml", _NO_STYLES.encode(), _TYPE.format("styles"))
            self.package.link(self.part, "styles", part)
        return Styles(self.package.xml(self.package.links(self.part, "styles")[0].target))

    @cached_property
    def texts(self) -> list[str]:
        parts = (
            self.package.raw(link.target) for link in self.package.links(self.part, "sharedStrings")
        )
        parser = etree.XMLParser(resolve_entities=False, huge_tree=True)
        return [
            text_in(each)
            for part in parts
            for each in etree.fromstring(part, parser).iterfind(tag("si"))
        ]

    def cells(self, name: str) -> SheetCells:
        root = self.package.xml(self.parts[name])
        if name not in self._opened or self._opened[name].root is not root:
            self._opened[name] = SheetCells(root, self.texts)
        return self._opened[name]

    def result_title(self, name: str) -> str | None:
        """From the first rows alone, so that a long sheet is neither parsed nor rewritten."""
        source = BytesIO(self.package.raw(self.parts[name]))
        rows = etree.iterparse(source, tag=tag("row"), resolve_entities=False, huge_tree=True)
        reader = SheetCells(etree.Element(tag("worksheet")), self.texts)
        corner = [[""] * _CORNER_COLUMNS for _ in range(_CORNER_ROWS)]
        for line, (_, row) in enumerate(islice(rows, _CORNER_ROWS), 1):
            for at, cell in enumerate(row[:_CORNER_COLUMNS], 1):
                down, across = coordinate_to_tuple(ref) if (ref := cell.get("r")) else (line, at)
                if down <= _CORNER_ROWS and across <= _CORNER_COLUMNS:
                    corner[down - 1][across - 1] = str(reader.value(cell))
        return result_title(corner)

    def add_sheet(self, name: str) -> None:
        """An empty one, as the last."""
        empty = f'<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'.encode()
        part = self.package.add("xl/worksheets/sheet{}.xml", empty, _TYPE.format("worksheet"))
        number = 1 + max(int(each.get("sheetId", 0)) for each in self._sheets)
        sheet = etree.SubElement(self._sheets, tag("sheet"), name=name, sheetId=str(number))
        sheet.set(LINK_ID, self.package.link(self.part, "worksheet", part))

    def remove_sheet(self, name: str) -> None:
        index = list(self.parts).index(name)
        self.set_names(name, [], every=True)
        for each in self.names():
            if (owner := int(each.get("localSheetId", -1))) > index:
                each.set("localSheetId", str(owner - 1))
        for view in self.root.iterfind(f"{tag('bookViews')}/*"):
            for key in {"activeTab", "firstSheet"} & set(view.keys()):
                view.set(key, str(max(0, (tab := int(view.get(key, 0))) - (tab >= index))))
        link = self._sheets[index].get(LINK_ID)
        del self._sheets[index]
        self.package.unlink(
            self.part, next(e for e in self.package.links(self.part) if e.id == link)
        )

    def names(self, sheet: str | None = None) -> Iterator[Element]:
        """The defined names; of one sheet only, if it is given."""
        index = sheet and str(list(self.parts).index(sheet))
        found = self.root.iterfind(f"{tag('definedNames')}/*")
        return (each for each in found if sheet is None or each.get("localSheetId") == index)

    def set_names(self, sheet: str, names: list[Element], *, every: bool = False) -> None:
        """They replace the sheet's built-in and equally named ones, or ``every`` one."""
        listed, new = (
            child_of(self.root, "definedNames", _ORDER),
            {each.get("name") for each in names},
        )
        for old in list(self.names(sheet)):
            if every or old.get("name") in new or old.get("name", "").startswith("_xlnm."):
                listed.remove(old)
        for each in names:
            each.set("localSheetId", str(list(self.parts).index(sheet)))
            listed.append(each)
        if not len(listed):
            self.root.remove(listed)

    def ask_to_recalculate(self) -> None:
        child_of(self.root, "calcPr", _ORDER).set("fullCalcOnLoad", "1")

    def to_bytes(self) -> bytes:
        for cells in self._opened.values():
            cells.measure()
        # It lists the formula cells, and Excel builds it anew.
        for link in self.package.links(self.part, "calcChain"):
            self.package.unlink(self.part, link)
        buffer = BytesIO()
        self.package.write(buffer)
        return buffer.getvalue()

    @property
    def _sheets(self) -> Element:
        return child_of(self.root, "sheets", _ORDER)
