"""What the user is told about the rows of Deliveries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from operator import itemgetter
from statistics import median_low

from olas_planner.base.faults import Fault
from olas_planner.base.formatting import counted
from olas_planner.study.deliveries.lines import SortedLines
from olas_planner.study.deliveries.open_lines import STILL_EXPECTED, OpenLine
from olas_planner.study.deliveries.past_order import DeliveryRows
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import InputTable

_TAKE_BACK = f"If it is still to come, write “{STILL_EXPECTED}” in its {Name.STATUS}."


def delivery_warnings(
    table: InputTable,
    lines: SortedLines,
    rows: DeliveryRows,
    forgotten: Sequence[Fault],
    today: date,
) -> tuple[Fault, ...]:
    found = (
        _summary(lines, rows),
        _all_forgotten(forgotten),
        _future_receipts(table, lines, today),
        _mistyped_years(table, lines),
    )
    return tuple(filter(None, found))


def forgotten_fault(table: InputTable, line: OpenLine) -> Fault:
    cause = (
        f"The order of {line.name} of {line.ordered} has been open for {line.age:,} days, and is "
        f"set aside as forgotten. {line.doubt}"
    )
    return table.fault(line.row, Name.RECEIPT_DATE, cause, _TAKE_BACK, "warning")


def _all_forgotten(faults: Sequence[Fault]) -> Fault | None:
    if len(faults) < 2:
        return faults[0] if faults else None
    return replace(
        faults[0],
        cause=f"{len(faults):,} open orders are set aside as forgotten: they have been open far "
        "longer than deliveries take.",
        remedy=f"The table Rows left out lists them; this is the first. {_TAKE_BACK}",
    )


def _summary(lines: SortedLines, rows: DeliveryRows) -> Fault | None:
    if not lines.left_out:
        return None
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in rows.reasons)
    return replace(
        lines.left_out[0][2],
        cause=f"Of {counted(rows.total, 'delivery row')}, {rows.usable:,} can be used, over "
        f"{counted(rows.items, 'item')}. Left out: {reasons}.",
        remedy="The table Rows left out lists each with its cause; this is the first.",
    )


def _future_receipts(table: InputTable, lines: SortedLines, today: date) -> Fault | None:
    future = [
        line.row
        for own in lines.usable.values()
        for line in own
        if line.received and line.received > today
    ]
    if not future:
        return None
    cause = f"The receipt date lies in the future in {counted(len(future), 'row')}."
    remedy = (
        "A promised date is not a receipt: clear it, or set History as of to the day of the "
        "export, which counts later receipts as open."
    )
    return table.fault(min(future), Name.RECEIPT_DATE, cause, remedy, "warning")


def _mistyped_years(table: InputTable, lines: SortedLines) -> Fault | None:
    """A year that is off by one leaves a possible date, and a lead time far beyond the others."""
    suspects: list[tuple[int, int]] = []
    for own in lines.usable.values():
        days = {line.row: (line.received - line.ordered).days for line in own if line.received}
        if max(days.values(), default=0) >= 365:
            least = max(365, 5 * median_low(days.values()))
            suspects += [(row, taken) for row, taken in days.items() if taken >= least]
    if not suspects:
        return None
    row, longest = max(suspects, key=itemgetter(1))
    cause = (
        f"In {counted(len(suspects), 'row')} the delivery took over a year and five times as long "
        f"as is usual for its offer; this one took {longest:,} days."
    )
    remedy = "Check the years of both dates. As it stands, the delay counts."
    return table.fault(row, Name.RECEIPT_DATE, cause, remedy, "warning")
