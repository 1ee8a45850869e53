"""Prices that were read as written, but may not be for one piece."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import fold, folded, quoted
from olas_planner.importing.columns.packs import PACKS, pieces_in
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.numbers import is_piece
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value

_MEASURES = folded(
    "Unit, Units, U/M, UM, Order unit, Purchase unit, Order price unit, OUn, OPUn, Per, Unité, "
    "UdM, "
    "Einheit, ME, BME, MEINS, BPRME, Unidad, Unità, Unidade, Eenheid, 单位, 単位"
)
_MEASURE_HEADER = (
    "^(?!l(ead)?t)(.*uom(code)?|.*unit(of)?measure.*|unitedemesure|.*(mengen|mass)einheit)$"
)
_PER_MEASURE = re.compile(r"(?:/|\bper |\bpar |\bpro |\bje )[\d ]*([^\W\d]+)\.?$", re.IGNORECASE)
_ROWS_COMPARED = 5_000


def measure_columns(table: Columnar) -> list[tuple[int, list[Value]]]:
    """The user's columns of units such as PCS and BOX, known by their header or their cells."""
    return [
        (origin, cells)
        for header, (origin, cells) in table.extras.items()
        if (texts := {cell_text(cell) for cell in cells[:_ROWS_COMPARED] if isinstance(cell, str)})
        if fold(header) in _MEASURES
        or re.search(_MEASURE_HEADER, fold(header))
        or (len(texts) > 1 and all(map(_is_measure, texts)) and any(len(t) > 1 for t in texts))
    ]


def _is_measure(text: str) -> bool:
    return is_piece(text) or _is_pack(text) or fold(text) in ("kg", "m", "l", "lb", "ft")


def _is_pack(text: str) -> bool:
    return fold(text) in PACKS or (not text[:1].isdigit() and bool(pieces_in(text)))


def count_measures(table: Columnar) -> None:
    """A unit such as ``Box of 100`` or ``dozen`` says how many pieces the price is for."""
    for origin, cells in measure_columns(table):
        table.served[origin] = "unit of measure"
        named = (c for c in set(cells) if isinstance(c, str) and not c.strip().isdecimal())
        counts = {cell: pieces_in(cell) for cell in named}
        sizes: list[Value] = [counts.get(cell) if isinstance(cell, str) else None for cell in cells]
        if any(size not in (None, 1) for size in sizes) and not any(table.column(Name.PRICE_UNIT)):
            table.values[Name.PRICE_UNIT], table.origins[Name.PRICE_UNIT] = sizes, origin


def mixed_measures(table: Columnar, price_cells: Sequence[Cell]) -> Iterator[Fault]:
    """A price per box cannot be compared with one per piece."""
    columns = [cells for _, cells in measure_columns(table)]
    texts = (cell for cell in set(price_cells) if isinstance(cell, str))
    if own := {text: match[1] for text in texts if (match := _PER_MEASURE.search(text))}:
        columns.append([own.get(cell) if isinstance(cell, str) else None for cell in price_cells])
    parts, pers = table.column(Name.COMPONENT), table.column(Name.PRICE_UNIT)
    for measures in columns:
        seen: defaultdict[Value, dict[str, str]] = defaultdict(dict)
        for part, measure, per in dict.fromkeys(zip(parts, measures, pers, strict=True)):
            if isinstance(measure, str):
                is_counted = is_piece(measure) or (per not in (None, 1) and _is_pack(measure))
                seen[part].setdefault("" if is_counted else fold(measure), measure)
        if mixed := [part for part, found in seen.items() if len(found) > 1]:
            more = f", and {len(mixed) - 1:,} more parts likewise" if mixed[1:] else ""
            units = " and per ".join(map(quoted, seen[mixed[0]].values()))
            cause = f"{cell_text(mixed[0])} has prices per {units}{more}. They are not converted."
            remedy = "Enter under Price unit how many pieces each price is for."
            yield table.note(parts.index(mixed[0]), Name.PRICE, cause, remedy)
            return


def line_totals(table: Columnar) -> Iterator[Fault]:
    """A "Cost" that goes up and down with the quantity is the whole line's."""
    rows = zip(*map(table.column, (Name.COMPONENT, Name.PRICE, Name.QUANTITY)), strict=True)
    last: dict[Value, tuple[float, float]] = {}
    in_step = []
    for part, price, quantity in islice(rows, _ROWS_COMPARED):
        if isinstance(price, float) and isinstance(quantity, float) and min(price, quantity) > 0:
            before, then = last.get(part, (price, quantity))
            if not math.isclose(quantity, then, rel_tol=0.3):
                in_step.append(math.isclose(price / quantity, before / then, rel_tol=0.15))
            last[part] = price, quantity
    if 2 * sum(in_step) > len(in_step):
        header = quoted(table.layout.header(Name.PRICE))
        cause = f"{header} rises with the quantity, so it may be the value of the whole line."
        remedy = "If it is, choose the quantity's column as Price unit."
        if table.values.get(Name.PRICE_UNIT) != table.values[Name.QUANTITY]:
            yield table.note(-1, Name.PRICE, cause, remedy)
