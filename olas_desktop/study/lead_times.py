"""The Lead times sheet: each offer's stated probabilities or counts."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from olas_core import Distribution
from olas_desktop.faults import Fault
from olas_desktop.progress import Reporter
from olas_desktop.study.memo import Memo
from olas_desktop.study.names import OfferName
from olas_desktop.study.records import Record, filled_rows, text_of, whole_periods
from olas_desktop.workbook.document import InputTable, Value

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


def read_lead_times(table: InputTable, progress: Reporter) -> tuple[Listing, ...]:
    return _memo.get((table,), lambda: _read(table, progress))


def _read(table: InputTable, progress: Reporter) -> tuple[Listing, ...]:
    rows: dict[OfferName, list[int]] = {}
    by_spelling: dict[tuple[Value, ...], list[int]] = {}
    for index, row in filled_rows(table, progress):
        cells = row.values[:3]
        if cells not in by_spelling:
            by_spelling[cells] = rows.setdefault(OfferName(*map(text_of, cells)).key, [])
        by_spelling[cells].append(index)
    listings = []
    for done, indices in enumerate(rows.values()):
        if done % 20 == 0:
            progress("Checking probabilities", done / len(rows))
        listings.append(_listing(table, indices))
    return tuple(listings)


def _listing(table: InputTable, indices: list[int]) -> Listing:
    faults: list[Fault] = []
    records = [Record(table, index, faults.append) for index in indices]
    name = records[0].offer_name
    stated = any(record.number("Probability") is not None for record in records)
    column = "Probability" if stated else "Count"
    weights: dict[int, float] = {}
    written: dict[float, Record] = {}
    for record in records:
        lead_time, weight = record.number("Lead time"), record.number(column)
        if record.faulty or lead_time is None:
            continue
        if weight is None:
            cause = f"This lead time of {name} has no {'probability' if stated else 'count'}."
            remedy = "Give all rows of an offer a Probability, or all a Count."
            record.error(column, cause, remedy)
        elif (first := written.setdefault(lead_time, record)) is not record:
            cause = f"Lead time {lead_time:g} of {name} is a duplicate of row {first.line}."
            record.error("Lead time", cause, "Delete one of the two rows, or merge them.")
        elif weight:
            periods = whole_periods(lead_time)
            weights[periods] = weights.get(periods, 0.0) + weight
    if not faults and stated:
        _check_sum(records, name)
    elif not faults and not weights:
        records[0].error("Count", f"All counts of {name} are 0.", "Fill them in, or delete them.")
    sound = all(fault.severity == "warning" for fault in faults)
    listed = tuple(sorted(weights.items())) if sound else ()
    return Listing(name, indices[0], stated, listed, tuple(faults))


def _check_sum(records: list[Record], name: OfferName) -> None:
    probabilities = Counter(record.number("Probability") or 0.0 for record in records)
    total = math.fsum(probabilities.elements())
    if abs(total - 1) <= _UNNOTICED_ROUNDING:
        return
    # Each figure can be off by half of its last digit. 50% and 40% are not rounded tenths.
    decimals = max(2, *(len(f"{each:.12f}".rstrip("0")) - 2 for each in probabilities))
    rounding = (probabilities.total() - probabilities[0.0]) * 0.5 * 10.0**-decimals
    cause = f"The probabilities of {name} add up to {total * 100:.8g}%, not 100%."
    if abs(total - 1) < min(rounding - 1e-12, _MOST_ROUNDING + 1e-12):
        remedy = "That is taken for rounding, and they are scaled to 100%."
        records[0].warn("Probability", cause, remedy)
    else:
        remedy = "Correct them, add the missing rows, or give counts instead."
        records[0].error("Probability", cause, remedy)
