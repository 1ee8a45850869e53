"""CSV, TSV and the lists that SAP prints between bars."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import cast

from olas_planner.base.faults import cell_name
from olas_planner.importing.formats import limits
from olas_planner.importing.formats.bad_cells import printed_cell
from olas_planner.importing.formats.file_reader import Reading
from olas_planner.importing.formats.grid import Cell, Grid
from olas_planner.importing.formats.sheet_builder import SheetBuilder
from olas_planner.workbook.document import BadCell

_SEPARATORS = "\t;|,"
"""Of two that fit equally well the first wins: commas also stand in numbers and names."""
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
_RULE = re.compile(r"[-+|=\s]*-{5}[-+|=\s]*")
_NUMBER = re.compile(r"[-+\d.,\s]+")
_SAMPLE_LINES = 200
_MOST_INDENTED_LINES = 50_000


def read_delimited(reading: Reading, text: str) -> list[Grid]:
    reading.begin_stage(0.2)
    lines = _split_lines(reading, reading.pieces(text))
    declared = _DECLARATION.fullmatch(lines[0].rstrip("\r\n"))
    if declared:
        del lines[0]  # Excel hides it too, so rows are numbered as the user sees them.
    sample = [line for line in lines[:_SAMPLE_LINES] if line.strip() and not _RULE.fullmatch(line)]
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _fit(sample, each))
    header_width = _header_width(sample, separator)

    widest = 1 + max((line.count(separator) for line in sample), default=0)
    if len(lines) > limits.MAX_ROWS or len(lines) * widest > limits.MAX_CELLS:
        reading.begin_stage(0.2)
        _check_extent(reading, _records(reading, lines, separator, header_width))

    reading.begin_stage(0.8)
    sheet = SheetBuilder(reading, reading.path.stem)
    for row, fields in enumerate(_records(reading, lines, separator, header_width)):
        joined = "".join(fields)
        if not joined or ("-----" in joined and _RULE.fullmatch(joined)):
            continue
        cells = cast("list[Cell]", fields)
        if header_width and "".join(fields[header_width:]).strip():
            cells = _shifted(fields, header_width, separator)
        elif "#" in joined or "=" in joined or "Err:" in joined:
            cells = list(map(printed_cell, fields))
        sheet.put_row(row, cells)
    if len(lines) < _MOST_INDENTED_LINES:
        sheet.indents = _indents(lines, separator)
    return [replace(sheet.finish(), separator=separator)]


def _indents(lines: list[str], separator: str) -> dict[tuple[int, int], int]:
    """The spaces before the first few fields, by which a bill of materials may show its levels."""
    if not any(line.startswith(" ") or f"{separator} " in line for line in lines):
        return {}
    try:
        return {
            (row, column): len(text) - len(text.lstrip(" "))
            for row, fields in enumerate(csv.reader(lines, delimiter=separator))
            for column, text in enumerate(fields[:5])
            if text.startswith(" ") and text.strip()
        }
    except csv.Error:
        return {}


def _split_lines(reading: Reading, chunks: Iterable[str]) -> list[str]:
    """Unlike ``str.splitlines``, only at CR and LF; a doubled CR before LF is one end."""
    lines: list[str] = []
    held: list[str] = []
    for chunk in chunks:
        # The end of a chunk may be the middle of a line end, so its last line is held back.
        body = chunk.rstrip("\r")
        cut = max(body.rfind("\n"), body.rfind("\r")) + 1
        if cut:
            lines += _LINE.findall("".join((*held, chunk[:cut])))
            held.clear()
            if len(lines) > 2 * limits.MAX_ROWS:  # A cell may hold line ends.
                reading.check_extent(reading.path.stem, len(lines), 1)
        held.append(chunk[cut:])
    return lines + _LINE.findall("".join(held))


def _check_extent(reading: Reading, records: Iterable[list[str]]) -> None:
    """A pass that keeps nothing, so that a file past a limit does not fill the memory first."""
    width = 0
    for height, fields in enumerate(records, 1):
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            width = max(width, len(fields))
            reading.check_extent(reading.path.stem, height, width)


def _sample_records(sample: list[str], separator: str) -> list[list[str]]:
    try:
        return list(csv.reader(sample, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line.split(separator) for line in sample]


def _fit(sample: list[str], separator: str) -> tuple[bool, int]:
    """Whether most lines have this separator, and how many split into the commonest width."""
    records = _sample_records(sample, separator)
    widths = Counter(len(fields) for fields in records if len(fields) > 1)
    if not widths:
        return False, int(separator == ",")
    return widths.total() > len(records) / 2, widths.total() + max(widths.values())


def _header_width(sample: list[str], separator: str) -> int:
    """The number of fields that no row should exceed, or 0 if no header stands out."""
    records = _sample_records(sample, separator)
    usual = Counter(map(len, records)).most_common(1)[0][0] if records else 0
    wordy = (fields for fields in records if not any(map(_NUMBER.fullmatch, fields)))
    width = max(map(len, wordy), default=0)
    return width if width >= max(3, usual - 2) else 0


def _records(reading: Reading, lines: list[str], separator: str, width: int) -> Iterator[list[str]]:
    done = row = 0
    while done < len(lines):
        start = done
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for fields in reader:
                end = start + reader.line_num
                if end > done + 1 and _are_whole_rows(lines[done:end], separator, width):
                    raise csv.Error("a stray quotation mark has joined rows")
                yield fields
                done, row = end, row + 1
                if row % 1000 == 0:
                    reading.report(done / len(lines))
        except csv.Error as error:
            # Many systems do not escape the quote in 3" pipe. Such a line is taken as it stands.
            fields = [_unquoted(field) for field in lines[done].rstrip("\r\n").split(separator)]
            if width and len(fields) != width and len(fields) > 1:
                raise reading.refusal(
                    f"Line {done + 1} has a quotation mark that is never closed, or one in the "
                    "middle of a quoted text.",
                    "Correct that line in a text editor, or export the data as an Excel workbook.",
                    cell=cell_name(row, 0),
                ) from error
            yield fields
            done, row = done + 1, row + 1
            reading.report(done / len(lines))


def _are_whole_rows(lines: list[str], separator: str, width: int) -> bool:
    """Not so between commas, of which the lines of one address may well hold as many."""
    return separator != "," and all(line.count(separator) + 1 == width for line in lines)


def _unquoted(field: str) -> str:
    inner = field.strip()
    return (
        inner[1:-1].replace('""', '"') if len(inner) > 1 and inner[0] == inner[-1] == '"' else field
    )


def _shifted(fields: list[str], width: int, separator: str) -> list[Cell]:
    """A row with too many fields: 13,75 between commas must not be read as 13."""
    shown = "tab" if separator == "\t" else f"'{separator}'"
    cause = (
        f"This line has {len(fields)} fields but the header has {width}, so a value may hold "
        f"a {shown} and the rest have moved to the right."
    )
    remedy = "Put that value in quotation marks, or export the data as an Excel workbook."
    return [fields[0], *(BadCell(field, cause, remedy) for field in fields[1:])]
