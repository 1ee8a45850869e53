"""Adding to a workbook's cell styles, without ever adding one twice."""

from __future__ import annotations

from copy import deepcopy
from typing import TypeAlias

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from olas_planner.export.update.package import Element, child_of, local, tag
from olas_planner.export.xlsx.look import DATE_FORMAT

_ORDER = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
_PARTS = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_APPLIED = ("applyNumberFormat", "applyFont", "applyFill", "applyBorder", "applyAlignment")
_FIRST_CUSTOM_FORMAT = 164

_Key: TypeAlias = tuple[object, ...]


class Styles:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._known: dict[str, dict[_Key, int]] = {}

    def adopt(self, other: Styles) -> list[str]:
        """The numbers here of all of the other workbook's styles."""
        numbers = []
        for theirs in other._list("cellXfs"):
            style = deepcopy(theirs)
            for name, group in _PARTS.items():
                part = other._list(group)[int(theirs.get(name, 0))]
                style.set(name, str(self._add(group, deepcopy(part))))
            style.set("numFmtId", self._format_number(other._pattern(theirs)))
            style.attrib.update(dict.fromkeys(_APPLIED, "1"))
            numbers.append(str(self._add("cellXfs", style)))
        return numbers

    def suited(self, number: int, *, is_date: bool, is_share: bool) -> int:
        """This style, or one like it that shows a date as a date and a share in percent."""
        style = self._list("cellXfs")[number]
        pattern = self._pattern(style)
        if is_date_format(pattern) == is_date and not (is_share and "%" not in pattern):
            return number
        style = deepcopy(style)
        style.set(
            "numFmtId",
            self._format_number(DATE_FORMAT if is_date else "0.0##%" if is_share else "General"),
        )
        style.set("applyNumberFormat", "1")
        return self._add("cellXfs", style)

    def _list(self, group: str) -> Element:
        return child_of(self._root, group, _ORDER)

    def _custom(self) -> dict[int, str]:
        formats = self._root.iterfind(f"{tag('numFmts')}/*")
        return {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in formats}

    def _pattern(self, style: Element) -> str:
        return (BUILTIN_FORMATS | self._custom()).get(int(style.get("numFmtId", 0)), "General")

    def _format_number(self, pattern: str) -> str:
        known = BUILTIN_FORMATS | self._custom()
        number = next((number for number, each in known.items() if each == pattern), None)
        if number is None:
            used = (int(each.get("numFmtId", 0)) for each in self._root.iter(tag("numFmt")))
            number, formats = max([_FIRST_CUSTOM_FORMAT - 1, *used]) + 1, self._list("numFmts")
            etree.SubElement(formats, tag("numFmt"), numFmtId=str(number), formatCode=pattern)
            formats.set("count", str(len(formats)))
        return str(number)

    def _add(self, group: str, element: Element) -> int:
        listed = self._list(group)
        if group not in self._known:
            self._known[group] = {_key(each): at for at, each in enumerate(listed)}
        number = self._known[group].setdefault(_key(element), len(listed))
        if number == len(listed):
            listed.append(element)
            listed.set("count", str(len(listed)))
        return number


def _key(element: Element) -> _Key:
    return (local(element), *sorted(element.items()), *map(_key, element))
