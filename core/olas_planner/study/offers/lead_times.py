"""The Lead times sheet: each offer's stated probabilities or counts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

import numpy as np

from olas_core import Distribution
from olas_core.watch import Watch, watched
from olas_planner.base.faults import Fault
from olas_planner.study.memo import Memo
from olas_planner.study.names import OfferName
from olas_planner.study.records import (
    Record,
    filled_rows,
    line_of,
    rows_at_fault,
    text_of,
    whole_periods,
)
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable, Value
from olas_planner.workbook.sheets import LEAD_TIMES

_LEAD_TIME, _PROBABILITY, _COUNT = map(
    LEAD_TIMES.index, (Name.LEAD_TIME, Name.PROBABILITY, Name.COUNT)
)
_MOST_ROUNDING = 0.02
_UNNOTICED_ROUNDING = 1e-6


@dataclass(frozen=True)
class Listing:
    """The rows under one component, supplier and policy."""

    name: OfferName
    first_row: int
    stated: bool
    """Whether the weights are probabilities rather than counts."""
    weights: tuple[tuple[int, float], ...]
    """By lead time, shortest first; empty after an error."""
    faults: tuple[Fault, ...]
    """They matter only if the offer is in the product."""

    @cached_property
    def distribution(self) -> Distribution:
        lead_times, weights = map(np.array, zip(*self.weights, strict=True))
        shortest = int(lead_times[0])
        return Distribution.from_weights(np.bincount(lead_times - shortest, weights), shortest)


_memo: Memo[tuple[Listing, ...]] = Memo()


def read_lead_times(table: InputTable, watch: Watch) -> tuple[Listing, ...]:
    return _memo.get((table,), lambda: _read(table, watch))


def _read(table: InputTable, watch: Watch) -> tuple[Listing, ...]:
    rows: dict[OfferName, list[int]] = {}
    by_spelling: dict[tuple[Value, ...], list[int]] = {}
    for index, row in filled_rows(table, watch):
        cells = row.values[:3]
        if cells not in by_spelling:
            by_spelling[cells] = rows.setdefault(OfferName(*map(text_of, cells)).key, [])
        by_spelling[cells].append(index)
    faulty = rows_at_fault(table)
    offers = watched(rows.values(), "Checking probabilities", watch)
    return tuple(_listing(table, indices, faulty) for indices in offers)


def _listing(table: InputTable, indices: list[int], faulty: set[int]) -> Listing:
    faults: list[Fault] = []
    name = OfferName(*map(text_of, table.rows[indices[0]].values[:3]))
    stated = any(table.rows[index].values[_PROBABILITY] is not None for index in indices)
    column = Name.PROBABILITY if stated else Name.COUNT
    figures = itemgetter(_LEAD_TIME, _PROBABILITY if stated else _COUNT)
    written: dict[float, tuple[int, float]] = {}
    for index in indices:
        lead_time, weight = figures(table.rows[index].values)
        if index in faulty:
            Record(table, index, faults.append)
        elif not isinstance(weight, float | int):
            cause = f"This lead time of {name} has no {'probability' if stated else 'count'}."
            remedy = "Give all rows of an offer a Probability, or all a Count."
            faults.append(table.fault(index, column, cause, remedy))
        elif (first := written.setdefault(lead_time, (index, weight))[0]) != index:
            line = line_of(table, first)
            cause = f"Lead time {lead_time:g} of {name} is a duplicate of row {line}."
            faults.append(
                table.fault(index, Name.LEAD_TIME, cause, "Merge the two, or delete one.")
            )
    weights: dict[int, float] = {}
    for lead_time, (_, weight) in written.items():
        if weight:
            periods = whole_periods(lead_time)
            weights[periods] = weights.get(periods, 0.0) + weight
    if not faults and stated:
        faults += _check_sum([p for _, p in written.values() if p], name, table, indices[0])
    elif not faults and not weights:
        cause, remedy = f"All counts of {name} are 0.", "Fill them in, or delete them."
        faults.append(table.fault(indices[0], Name.COUNT, cause, remedy))
    sound = all(fault.severity == "warning" for fault in faults)
    listed = tuple(sorted(weights.items())) if sound else ()
    return Listing(name, indices[0], stated, listed, tuple(faults))


def _check_sum(chances: list[float], name: OfferName, table: InputTable, row: int) -> list[Fault]:
    total = math.fsum(chances)
    if abs(total - 1) <= _UNNOTICED_ROUNDING:
        return []
    # Each figure can be off by half of its last digit. 50% and 40% are not rounded tenths.
    decimals = max([2, *(len(f"{each:.12f}".rstrip("0")) - 2 for each in chances)])
    rounding = len(chances) * 0.5 * 10.0**-decimals
    cause = f"The probabilities of {name} add up to {total * 100:.8g}%, not 100%."
    if abs(total - 1) < min(rounding - 1e-12, _MOST_ROUNDING + 1e-12):
        remedy = "That is taken for rounding, and they are scaled to 100%."
        return [table.fault(row, Name.PROBABILITY, cause, remedy, "warning")]
    remedy = "Correct them, add the missing rows, or give counts instead."
    return [table.fault(row, Name.PROBABILITY, cause, remedy)]
