"""A walk through the records of an xlsb workbook, as Microsoft's [MS-XLSB] defines them."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator

from olas_planner.importing.formats.bad_cells import binary_error_cell
from olas_planner.importing.formats.excel.survey import Survey
from olas_planner.importing.formats.file_reader import SAVE_AS_XLSX, Reading

_ROW = 0
_FILLED_CELLS = range(2, 12)
_ERROR_CELLS = (3, 11)
_SHARED_TEXT_CELL = 7
_SHORT_CELLS = range(13, 19)
_SHARED_TEXT = 19
_WORKBOOK_PROPERTIES = 153
_SHEET = 156
_MERGED_RANGE = 176


def outline_xlsb(workbook: bytes) -> tuple[dict[str, str], bool]:
    """Each sheet's relationship id by its name, and whether dates count from 1904."""
    sheets, dates_from_1904 = {}, False
    for kind, body in records([workbook]):
        if kind == _WORKBOOK_PROPERTIES:
            dates_from_1904 = bool(body[0] & 1)
        elif kind == _SHEET and body[8:12] != b"\xff" * 4:
            relationship, rest = split_text(body[8:])
            sheets[split_text(rest)[0]] = relationship
    return sheets, dates_from_1904


def xlsb_text_sizes(chunks: Iterable[bytes]) -> Iterator[int]:
    return (len(body) for kind, body in records(chunks) if kind == _SHARED_TEXT)


def survey_xlsb_sheet(reading: Reading, survey: Survey, chunks: Iterable[bytes]) -> None:
    row = 0
    for kind, body in records(chunks):
        if kind in _FILLED_CELLS:
            column = int.from_bytes(body[:4], "little")
            survey.include(row, column)
            if (style := int.from_bytes(body[4:7], "little")) in survey.styles:
                survey.styled.append((row, column, style))
            if kind in _ERROR_CELLS:
                survey.bad_cells[row, column] = binary_error_cell(body[8])
            elif kind == _SHARED_TEXT_CELL:
                survey.include_texts(struct.unpack_from("<I", body, 8))
        elif kind == _ROW:
            row = int.from_bytes(body[:4], "little")
            reading.check_extent(survey.name, survey.rows, survey.columns)
        elif kind == _MERGED_RANGE:
            top, bottom, left, right = struct.unpack("<4I", body)
            survey.merged.append((top, left, bottom, right))
        elif kind in _SHORT_CELLS:  # Calamine would skip them without a word.
            cause = "The sheet stores its cells in a rare form of the xlsb format."
            raise reading.refusal(cause, SAVE_AS_XLSX, sheet=survey.name)


def split_text(data: bytes) -> tuple[str, bytes]:
    end = 4 + 2 * int.from_bytes(data[:4], "little")
    return data[4:end].decode("utf-16-le"), data[end:]


def records(chunks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        start = 0
        while True:
            try:
                kind, position = _short_number(data, start)
                size, position = _short_number(data, position)
            except IndexError:
                break
            if position + size > len(data):
                break
            start = position + size
            yield kind, bytes(data[position:start])
        del data[:start]
    if data:
        raise ValueError("the last record is cut short")


def _short_number(data: bytearray, position: int) -> tuple[int, int]:
    """A number stored seven bits to the byte, and the position after it."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte = data[position]
        position += 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, position
