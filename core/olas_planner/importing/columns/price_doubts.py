"""Prices that were read as written, but may not be for one piece."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from olas_planner.base.faults import Fault
from olas_planner.base.spelling import fold, folded, quoted
from olas_planner.importing.formats.grid import Cell
from olas_planner.importing.tables.columnar import Columnar
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.importing.values.numbers import is_piece
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Value

_MEASURES = folded(
    "UoM, Unit, Unit of measure, Purchase UoM, Order unit, Order price unit, OUn, OPUn, Per, "
    "Unité, Unité de mesure, UdM, Einheit, Mengeneinheit, Maßeinheit, ME, Bestellmengeneinheit, "
    "Bestellpreismengeneinheit, BME, MEINS, BPRME"
)
_PER_MEASURE = re.compile(r"(?:/|\bper |\bpar |\bpro |\bje )[\d ]*([^\W\d]+)\.?$", re.IGNORECASE)
_ROWS_COMPARED = 5_000


def mixed_measures(table: Columnar, price_cells: Sequence[Cell]) -> Iterator[Fault]:
    """A price per box cannot be compared with one per piece."""
    columns = [each for header, (_, each) in table.extras.items() if fold(header) in _MEASURES]
    texts = (cell for cell in set(price_cells) if isinstance(cell, str))
    if per := {text: match[1] for text in texts if (match := _PER_MEASURE.search(text))}:
        columns.append([per.get(cell) if isinstance(cell, str) else None for cell in price_cells])
    parts = table.column(Name.COMPONENT)
    for measures in columns:
        seen: defaultdict[Value, dict[str, str]] = defaultdict(dict)
        for part, measure in dict.fromkeys(zip(parts, measures, strict=True)):
            if isinstance(measure, str):
                seen[part].setdefault("" if is_piece(measure) else fold(measure), measure)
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
