"""Bringing up to date the stored results of the formulas that depend on what was changed."""

from __future__ import annotations

import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree
from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import range_boundaries

from olas_planner.export.update.package import Element, tag
from olas_planner.export.update.sheet import Place, name_of
from olas_planner.export.update.workbook import Workbook
from olas_planner.export.xlsx.cells import MOST_COLUMNS, MOST_ROWS
from olas_planner.workbook.document import ERROR_CODES

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_TEXT = re.compile(r'"(?:[^"]|"")*"')
_SHEET = r"(?:'((?:[^']|'')+)'|([\w.]+))!"
_AREA = r"\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+"
_REFERENCE = re.compile(rf"(?:{_SHEET})?(?<![\w.])({_AREA})(?![\w(])|([^\W\d][\w.]*)(\(?)")
_ANYWHERE = ("INDIRECT", "OFFSET")


class _Area(NamedTuple):
    sheet: str
    """Case-folded; blank for an area that could be anywhere."""
    columns: range
    rows: range


class _Formula(NamedTuple):
    sheet: str
    places: list[Place]
    """More than one for an array."""
    areas: list[_Area]


def referred_sheets(workbook: Workbook) -> set[str]:
    """Case-folded: those that a formula on another sheet names."""
    return {a.sheet for f in _formulas(workbook) for a in f.areas if a.sheet != f.sheet.casefold()}


def recalculate(
    workbook: Workbook,
    cells: Mapping[str, Collection[Place]],
    sheets: Collection[str],
    folder: Path,
) -> dict[str, set[Place]]:
    """After changes to these cells and whole sheets. Returns the formula cells affected.

    A result that cannot be worked out here is removed, and the spreadsheet is asked to calculate.
    """
    affected = _affected(workbook, cells, sheets)
    model = _calculated(workbook, folder) if affected else None
    for name, places in affected.items():
        index, sheet = list(workbook.parts).index(name), workbook.cells(name)
        for place in places:
            if (cell := sheet.row(place[0]).get(place[1])) is not None:
                value = model.get_cell_value(index, *place) if model else None
                if not _store(cell, value):
                    workbook.ask_to_recalculate()
    return affected


def _calculated(workbook: Workbook, folder: Path) -> Any:
    copy = folder / "calculated.xlsx"
    copy.write_bytes(workbook.to_bytes())
    try:
        import ironcalc

        model = ironcalc.load_from_xlsx(str(copy))
        model.evaluate()
    except KeyboardInterrupt:
        raise
    # Its panics are not even an Exception.
    except BaseException:
        logging.getLogger(__name__).info("Cannot calculate the workbook", exc_info=True)
        return None
    return model


def _store(cell: Element, value: object) -> bool:
    """An error may only mean a function that the calculator lacks, so none is stored."""
    etree.strip_elements(cell, tag("v"), tag("is"))
    cell.attrib.pop("t", None)
    if value is None or (
        isinstance(value, str) and (value in ERROR_CODES or re.fullmatch(r"#[A-Z/]+!?", value))
    ):
        return False
    if isinstance(value, str | bool):
        cell.set("t", "b" if isinstance(value, bool) else "str")
    etree.SubElement(cell, tag("v")).text = str(int(value) if isinstance(value, bool) else value)
    return True


def _affected(
    workbook: Workbook, cells: Mapping[str, Collection[Place]], sheets: Collection[str]
) -> dict[str, set[Place]]:
    whole = {name.casefold() for name in sheets}
    touched: defaultdict[str, defaultdict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    affected: defaultdict[str, set[Place]] = defaultdict(set)

    def touch(sheet: str, places: Collection[Place]) -> None:
        for row, column in places:
            touched[sheet.casefold()][column].add(row)

    def is_touched(area: _Area) -> bool:
        if not area.sheet or area.sheet in whole:
            return True
        lines = (rows for column, rows in touched[area.sheet].items() if column in area.columns)
        if len(area.rows) < 100:
            return any(not rows.isdisjoint(area.rows) for rows in lines)
        return any(row in area.rows for rows in lines for row in rows)

    for name, places in cells.items():
        touch(name, places)
    waiting = list(_formulas(workbook)) if whole or any(cells.values()) else []
    while waiting:
        unaffected = []
        for formula in waiting:
            if any(map(is_touched, formula.areas)):
                touch(formula.sheet, formula.places)
                affected[formula.sheet].update(formula.places)
            else:
                unaffected.append(formula)
        waiting = unaffected if len(unaffected) < len(waiting) else []
    return affected


def _formulas(workbook: Workbook) -> Iterator[_Formula]:
    names = _names(workbook)
    for sheet in workbook.worksheets:
        if not _FORMULA.search(workbook.package.raw(workbook.parts[sheet])):
            continue
        shared: dict[str | None, Translator] = {}
        for place, cell in workbook.cells(sheet).all():
            if (formula := cell.find(tag("f"))) is None:
                continue
            text, places = formula.text or "", [place]
            if formula.get("t") == "shared" and text:
                shared[formula.get("si")] = Translator(f"={text}", name_of(place))
            elif formula.get("t") == "shared" and formula.get("si") in shared:
                text = shared[formula.get("si")].translate_formula(name_of(place))
            elif reach := formula.get("ref"):
                area = _area(sheet, reach)
                places = [(row, column) for row in area.rows for column in area.columns]
            yield _Formula(sheet, places, list(_areas(text or "OFFSET(", sheet, names)))


def _names(workbook: Workbook) -> dict[str, str]:
    """What each defined name and table stands for, as a formula."""
    names: defaultdict[str, str] = defaultdict(str)
    for each in workbook.names():
        names[each.get("name", "").casefold()] += f" {each.text}"
    for sheet, part in workbook.parts.items():
        for link in workbook.package.links(part, "table"):
            table = workbook.package.xml(link.target)
            quoted = sheet.replace("'", "''")
            names[table.get("displayName", "").casefold()] = f"'{quoted}'!{table.get('ref')}"
    return names


def _areas(formula: str, sheet: str, names: Mapping[str, str]) -> Iterator[_Area]:
    for quoted, plain, reach, word, call in _REFERENCE.findall(_TEXT.sub("", formula)):
        if reach:
            with suppress(ValueError):
                yield _area(quoted.replace("''", "'") or plain or sheet, reach)
        elif call and word.upper() in _ANYWHERE:
            yield _Area("", range(0), range(0))
        elif (key := word.casefold()) in names:
            yield from _areas(names[key], sheet, {k: v for k, v in names.items() if k != key})


def _area(sheet: str, reach: str) -> _Area:
    left, top, right, bottom = range_boundaries(reach)
    columns = range(left or 1, (right or MOST_COLUMNS) + 1)
    return _Area(sheet.casefold(), columns, range(top or 1, (bottom or MOST_ROWS) + 1))
