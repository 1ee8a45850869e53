"""The calendar and the due dates that a document sets."""

from __future__ import annotations

from collections.abc import Collection
from datetime import date
from itertools import pairwise
from typing import cast

from olas_core.watch import UNWATCHED
from olas_planner.study.calendar.countries import find_country
from olas_planner.study.calendar.periods import Calendar, Closure, Period
from olas_planner.study.findings import Findings
from olas_planner.study.names import NearNames, name_key
from olas_planner.study.records import Record, filled_rows, text_of
from olas_planner.study.settings import Settings
from olas_planner.study.study import Demand
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import CLOSURES, DEMAND

_LONGEST_CLOSURE_DAYS = 731


def read_calendar(document: Document, settings: Settings, findings: Findings) -> Calendar:
    country = None
    if name := settings.text(Name.COUNTRY):
        try:
            country = find_country(name)
        except ValueError as error:
            settings.report(Name.COUNTRY, *error.args)
    table = document.table(CLOSURES)
    closures = (_closure(Record(table, i, findings.add)) for i, _ in filled_rows(table, UNWATCHED))
    period = cast(Period, settings.text(Name.PERIOD) or "day")
    return Calendar(period, tuple(filter(None, closures)), country)


def _closure(record: Record) -> Closure | None:
    first = record.day(Name.FROM)
    if first is None or record.faulty:
        return None
    last = record.day(Name.TO) or first
    if last < first:
        record.error(
            Name.TO, f"The closure ends on {last}, before it starts.", "Correct either date."
        )
    elif (last - first).days >= _LONGEST_CLOSURE_DAYS:
        record.error(
            Name.TO,
            f"The closure lasts from {first} to {last}, more than two years.",
            "Check the year. To stop buying from a supplier, set its offers' Rule to excluded.",
        )
    else:
        return Closure(first, last, record.text(Name.SUPPLIER))
    return None


def check_closed_suppliers(
    document: Document, suppliers: Collection[str], findings: Findings
) -> None:
    """A misspelt supplier would be taken for open."""
    table = document.table(CLOSURES)
    named = [
        (i, name) for i, cell in enumerate(table.column(Name.SUPPLIER)) if (name := text_of(cell))
    ]
    known = set(map(name_key, suppliers)) if named else set()
    unknown = [(index, name) for index, name in named if name_key(name) not in known]
    near_names = NearNames(suppliers if unknown else ())
    for index, name in unknown:
        cause = f"No offer is from “{name}”, so this closure changes no release date."
        if near := near_names.near(name):
            findings.add(table.fault(index, Name.SUPPLIER, cause, f"Did you mean “{near}”?"))
        else:
            findings.add(table.fault(index, Name.SUPPLIER, cause, "Check the name.", "warning"))


def read_demand(
    document: Document, settings: Settings, findings: Findings
) -> tuple[tuple[Demand, ...], float | None]:
    """The due dates, earliest first, and the products in all. No quantity counts as one."""
    listed = _listed_demand(document, findings)
    due, quantity = settings.day(Name.DUE_DATE), settings.number(Name.QUANTITY)
    if not listed:
        return ((Demand(due, quantity or 1.0),) if due else ()), quantity
    total = sum(each.quantity for each in listed)
    for name, value, agreeing in (
        (Name.DUE_DATE, due, (listed[0].due_date,)),
        (Name.QUANTITY, quantity, (listed[0].quantity, total)),
    ):
        if value is not None and value not in agreeing:
            cause = f"The setting {name} has no effect, because Demand lists the due dates."
            settings.report(name, cause, "Change Demand instead, or empty it.", "warning")
    return listed, total


def _listed_demand(document: Document, findings: Findings) -> tuple[Demand, ...]:
    table = document.table(DEMAND)
    quantities: dict[date, float] = {}
    for index, _ in filled_rows(table, UNWATCHED):
        record = Record(table, index, findings.add)
        due, quantity = record.day(Name.DUE_DATE), record.number(Name.QUANTITY)
        if due is None or not quantity:
            continue
        if due in quantities:
            cause = f"{due} is listed more than once; its quantities are added up."
            record.warn(Name.DUE_DATE, cause, "Delete the row if it is a duplicate.")
        quantities[due] = quantities.get(due, 0.0) + quantity
    return tuple(Demand(*each) for each in sorted(quantities.items()))


def read_earliest_release(settings: Settings, demand: tuple[Demand, ...]) -> date | None:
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


def check_pooling(demand: tuple[Demand, ...], calendar: Calendar, settings: Settings) -> None:
    """Pooled orders cover for each other, which understates the risk where they cannot."""
    steady = all(
        calendar.periods_between(one.due_date, next_one.due_date) <= 1
        and one.quantity == next_one.quantity
        for one, next_one in pairwise(demand)
    )
    if settings.text(Name.ORDERS) == "pooled" and not steady:
        cause = (
            f"Pooled orders assume the same quantity every {calendar.period}, but Demand is not "
            "that steady, so the plan may be late more often than it says."
        )
        settings.report(Name.ORDERS, cause, "Set Orders to dedicated.", "warning")
