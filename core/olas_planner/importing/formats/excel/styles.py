"""The styles of an xlsx or xlsb workbook that say something of a cell's value."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Mapping, Sequence

from defusedxml import ElementTree

from olas_planner.importing.formats.cell_styles import CellStyle, cell_style
from olas_planner.importing.formats.excel.xlsb_survey import records, split_text

_BUILT_IN = {9: "0%", 10: "0.00%"}
"""The built-in currency formats name no currency: they show that of whoever opens the file."""
_FONT, _FORMAT, _STYLE, _CELL_STYLES = 43, 44, 47, 617
_STRUCK = 8


def xlsx_styles(xml: bytes) -> dict[int, CellStyle]:
    """By the number that cells refer to."""
    root = ElementTree.fromstring(xml)
    patterns = {
        int(each.get("numFmtId", -1)): each.get("formatCode", "")
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = [
        any(each.get("val") not in ("0", "false") for each in font.iterfind("{*}strike"))
        for font in root.iterfind("{*}fonts/{*}font")
    ]
    styles = root.iterfind("{*}cellXfs/{*}xf")
    numbers = (
        (
            int(each.get("numFmtId", 0)),
            int(each.get("fontId", 0)),
            sum(int(alignment.get("indent", 0)) for alignment in each.iterfind("{*}alignment")),
        )
        for each in styles
    )
    return _telling(numbers, patterns, struck)


def xlsb_styles(data: bytes) -> dict[int, CellStyle]:
    patterns, struck, numbers = {}, [], []
    for kind, body in records([data]):
        if kind == _FORMAT:
            patterns[int.from_bytes(body[:2], "little")] = split_text(body[2:])[0]
        elif kind == _FONT:
            struck.append(bool(body[2] & _STRUCK))
        elif kind == _STYLE:
            numbers.append(struct.unpack_from("<2x2H5xB", body))
        elif kind == _CELL_STYLES:  # Those before it are the named styles.
            numbers.clear()
    return _telling(numbers, patterns, struck)


def _telling(
    styles: Iterable[tuple[int, ...]], patterns: Mapping[int, str], struck: Sequence[bool]
) -> dict[int, CellStyle]:
    known = _BUILT_IN | dict(patterns)
    return {
        number: style
        for number, (pattern, font, indent) in enumerate(styles)
        if (style := cell_style(known.get(pattern, ""), any(struck[font : font + 1]), indent))
    }
