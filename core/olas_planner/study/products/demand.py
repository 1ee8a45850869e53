"""The due dates that a document sets."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from olas_core.watch import UNWATCHED
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.findings import Findings
from olas_planner.study.names import name_key
from olas_planner.study.products.needs import Demand
from olas_planner.study.records import Record, filled_rows
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import DEMAND


class Listed(NamedTuple):
    due_date: date
    quantity: float
    product: str = ""
    record: Record | None = None
    """None for the Due date of Settings."""


def read_demand(document: Document, settings: Settings, findings: Findings) -> list[Listed]:
    """The rows of Demand, else the Due date of Settings. No Quantity there counts as one."""
    listed = _listed_demand(document, findings)
    due, quantity = settings.day(Name.DUE_DATE), settings.number(Name.QUANTITY)
    if not listed:
        return [Listed(due, quantity or 1.0)] if due else []
    first = min(each.due_date for each in listed)
    totals = [sum(e.quantity for e in listed if e.due_date <= last) for last in (first, date.max)]
    for name, value, agreeing in ((Name.DUE_DATE, due, [first]), (Name.QUANTITY, quantity, totals)):
        if value is not None and value not in agreeing:
            cause = f"The setting {name} has no effect, because Demand lists the due dates."
            settings.report(name, cause, "Change Demand instead, or empty it.", "warning")
    return listed


def _listed_demand(document: Document, findings: Findings) -> list[Listed]:
    table, seen, listed = document.table(DEMAND), set(), []
    for index, _ in filled_rows(table, UNWATCHED):
        record = Record(table, index, findings.add)
        due, quantity = record.day(Name.DUE_DATE), record.number(Name.QUANTITY)
        if due is None or not quantity:
            continue
        product = record.text(Name.PRODUCT)
        if (due, name_key(product)) in seen:
            cause = f"{due} is listed more than once; its quantities are added up."
            record.warn(Name.DUE_DATE, cause, "Delete the row if it is a duplicate.")
        seen.add((due, name_key(product)))
        listed.append(Listed(due, quantity, product, record))
    return listed


def read_earliest_release(settings: Settings, demand: Sequence[Demand]) -> date | None:
    name = Name.EARLIEST_RELEASE_DATE
    earliest = settings.day(name)
    if earliest is None:
        return None
    if not demand:
        cause = "The earliest release date has no effect without a due date."
        settings.report(name, cause, "Enter a Due date.", "warning")
    elif earliest > demand[0].due_date:
        cause = f"The earliest release date is after the due date {demand[0].due_date}."
        settings.report(name, cause, "Move either date, or delete due dates that have passed.")
    else:
        return earliest
    return None


def check_pooling(demand: Sequence[Demand], calendar: Calendar, settings: Settings) -> None:
    """Pooled orders cover for each other, which understates the risk where they cannot."""
    steady = all(
        calendar.periods_between(one.due_date, next_one.due_date) <= 1
        and one.quantity == next_one.quantity
        for one, next_one in pairwise(sorted(demand, key=lambda build: build.product))
        if one.product == next_one.product
    )
    if settings.text(Name.ORDERS) == "pooled" and not steady:
        cause = (
            f"Pooled orders assume the same quantity every {calendar.period}, but Demand is not "
            "that steady, so the plan may be late more often than it says."
        )
        settings.report(Name.ORDERS, cause, "Set Orders to dedicated.", "warning")
