"""A quick look through an xlsx sheet's XML for its extent, styles, bad cells and merged ranges.

An XML parser would spend a Python call on every element and take longer than reading the values
does. Regular expressions pass over ordinary rows; only unusual ones are walked cell by cell.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from functools import cache

from olas_planner.importing.formats import limits
from olas_planner.importing.formats.bad_cells import error_cell, uncalculated_cell
from olas_planner.importing.formats.excel.survey import Survey
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.workbook.document import BadCell

_PREFIXED_ROOT = re.compile(rb"<(\w+:)(?:worksheet|sst)\b")
_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]++)[^>]*+(?<!/)>(?!</c>)')
_FILLED_ROW = re.compile(rb'<c r="[A-Z]++(\d++)[^>]*+(?<!/)>(?!</c>)')
_UNUSUAL_CELL = re.compile(rb'<c(?! r="[A-Z]+\d+")[\s>/]')
_STYLE = re.compile(rb"""\bs\s*=\s*["'](\d+)""")
_FORMULA_AND_ERROR_MARKS = (b"<f", b'"e"', b"'e'")
_ROW_OR_CELL = re.compile(rb"<row\b([^>]*)>|<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_PLACE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)(\d+)""")
_TYPE = re.compile(rb"""\bt\s*=\s*["'](\w+)""")
_FORMULA = re.compile(rb"<f\b[^>]*>([^<]*)")
_VALUE = re.compile(rb"<v\b[^>]*>([^<]*)")
_MERGED = re.compile(rb"""<mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""")
_TEXT_END = re.compile(rb"</si>|<si\s*/>")
_SHARED_TEXT = re.compile(rb"""t=["']s["'][^>]*+>\s*+<v>(\d++)""")
_LONGEST_ELEMENT_BYTES = 50_000_000
_ROUGH_TEXT_BYTES = 50_000_000
"""Up to here, each text counts as the longest: that spares looking them up."""


def xlsx_text_sizes(chunks: Iterable[bytes]) -> Iterator[int]:
    """Of the shared texts, markup included."""
    for xml in whole_elements(chunks, b"si"):
        yield from map(len, _TEXT_END.split(xml)[:-1])


def survey_xlsx_sheet(
    reading: Reading, survey: Survey, chunks: Iterable[bytes], *, awaits_calculation: bool
) -> None:
    """``awaits_calculation``: the workbook asks Excel to calculate everything on opening."""
    walk, longest = _CellWalk(survey), max(survey.text_sizes, default=0)
    numbers = b"|".join(b"%d" % number for number in survey.styles)
    styled = re.compile(rb"""<c r="([A-Z]++)(\d++)"[^>]*? s=["'](%b)["']""" % numbers)
    columns: set[bytes] = set()
    for xml in whole_elements(chunks, b"row"):
        survey.cells += (count := xml.count(b"<c"))
        if survey.text_bytes + count * longest < _ROUGH_TEXT_BYTES:
            survey.text_bytes += count * longest
        elif longest:
            survey.include_texts(map(int, _SHARED_TEXT.findall(xml)))
        if not _skim(xml, walk, columns):
            walk.through(xml)
        elif numbers:
            survey.styled += [
                (int(r) - 1, column_number(c), int(s)) for c, r, s in styled.findall(xml)
            ]
        if survey.rows > limits.MAX_ROWS or survey.columns > limits.MAX_COLUMNS:
            reading.check_extent(survey.name, survey.rows, survey.columns)
        survey.merged += (
            (int(top) - 1, column_number(left), int(bottom) - 1, column_number(right))
            for left, top, right, bottom in _MERGED.findall(xml)
        )
    # Libraries that cannot calculate store 0 as the result of every formula.
    if awaits_calculation and not walk.saw_result:
        survey.bad_cells |= walk.zero_results


def _skim(xml: bytes, walk: _CellWalk, columns: set[bytes]) -> bool:
    """Takes in the extent of cells that state their place first and hold no formula or error.

    Most pieces of a long table reach no further than their last cell and the ``columns`` seen.
    """
    # Looking for one byte is many times quicker, and most pieces lack the letter.
    if b"<c " not in xml or any(m[1:2] in xml and m in xml for m in _FORMULA_AND_ERROR_MARKS):
        return False
    rows = _FILLED_ROW.findall(xml, max(xml.rfind(b"<row"), 0))
    known = b"|".join(sorted(each for each in columns if len(each) > 1)) or b"A"
    letters = b"".join(sorted(each for each in columns if len(each) == 1)) or b"A"
    digits = len(rows[-1]) if rows else 1
    if not rows or re.search(
        rb'<c(?! r="(?:[%b]|%b)\d{1,%d}")[\s>/]' % (letters, known, digits), xml
    ):
        if _UNUSUAL_CELL.search(xml):
            return False
        rows = _FILLED_ROW.findall(xml)
        columns.update(_FILLED_COLUMN.findall(xml))
    if rows:
        walk.row = max(map(int, rows)) - 1
        walk.survey.include(walk.row, max(map(column_number, columns), default=0))
    return True


def whole_elements(chunks: Iterable[bytes], tag: bytes) -> Iterator[bytes]:
    """Cut the XML anew so that no such element is split, and drop its namespace prefixes."""
    held: list[bytes] = []
    prefix = None
    for chunk in chunks:
        if prefix is None:
            root = _PREFIXED_ROOT.search(chunk)
            prefix = root[1] if root else b""
        head, mark, tail = chunk.rpartition(b"</" + prefix + tag + b">")
        if mark:
            yield _without(prefix, b"".join((*held, head, mark)))
            held.clear()
        held.append(tail)
        if sum(map(len, held)) > _LONGEST_ELEMENT_BYTES:
            raise ValueError("an element does not end")
    yield _without(prefix, b"".join(held))


def _without(prefix: bytes | None, xml: bytes) -> bytes:
    return xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else xml


@cache
def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _text(found: re.Match[bytes] | None) -> str:
    return html.unescape(found[1].decode(errors="replace")).strip() if found else ""


class _CellWalk:
    """Follows rows and cells one by one; either may leave its place to be counted."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.row = -1
        self.zero_results: dict[tuple[int, int], BadCell] = {}
        self.saw_result = False

    def through(self, xml: bytes) -> None:
        column = -1
        for found in _ROW_OR_CELL.finditer(xml):
            row_attributes, attributes, content = found.groups()
            if row_attributes is not None:
                place = _PLACE.search(row_attributes)
                self.row, column = int(place[2]) - 1 if place else self.row + 1, -1
                continue
            if place := _PLACE.search(attributes):
                self.row, column = int(place[2]) - 1, column_number(place[1])
            else:
                column += 1
            if content:
                self.survey.include(self.row, column)
                style = self.survey.styles and _STYLE.search(attributes)
                if style and int(style[1]) in self.survey.styles:
                    self.survey.styled.append((self.row, column, int(style[1])))
                if b"<f" in content or b"e" in attributes:
                    self._inspect((self.row, column), _text(_TYPE.search(attributes)), content)

    def _inspect(self, place: tuple[int, int], kind: str, content: bytes) -> None:
        formula, value = _FORMULA.search(content), _VALUE.search(content)
        result = _text(value)
        if kind == "e":
            self.survey.bad_cells[place] = error_cell(result or "#ERROR!")
        elif not formula or kind == "inlineStr":
            return
        elif not value or (not result and kind != "str"):
            self.survey.bad_cells[place] = uncalculated_cell(_text(formula))
        elif result == "0":
            self.zero_results[place] = uncalculated_cell(_text(formula))
        else:
            self.saw_result = True
