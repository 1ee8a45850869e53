"""The example as a document, with three years of synthetic deliveries."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from datetime import date, timedelta
from statistics import NormalDist
from typing import TypeAlias

from olas_planner.example.gearbox import FORGE, GEARS, PARTS, Bid, GearboxPart
from olas_planner.study.calendar.countries import Country
from olas_planner.study.calendar.periods import Calendar, Closure
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.document import Document, InputTable, Value
from olas_planner.workbook.sheets import (
    CLOSURES,
    COMPONENTS,
    DELIVERIES,
    DEMAND,
    LEAD_TIMES,
    OFFERS,
    SCENARIOS,
    SETTINGS,
)

_Cells: TypeAlias = dict[str, Value]

FIRST_DUE = date(2027, 9, 6)
_DAYS_AHEAD = 266
"""From the end of the history to the first due date: more than any plan needs."""
_HISTORY = 740
"""Working days."""
_COUNTRY = "DE"
_SETTINGS: _Cells = {
    Name.PRODUCT: "Geared motor GM-400 (synthetic example)",
    Name.CURRENCY: "EUR",
    Name.PERIOD: "working day",
    Name.BACKLOG_COST: 20.0,
    Name.ANNUAL_HOLDING_RATE: 0.25,
    Name.CONTRACT_VOLUME: 2400.0,
    Name.COUNTRY: _COUNTRY,
}
_SCENARIOS: list[_Cells] = [
    {
        Name.SCENARIO: "Delays cost three times as much",
        Name.CHANGE: Name.BACKLOG_COST,
        Name.VALUE: 60.0,
    },
    {
        Name.SCENARIO: "The forge charges 25% more",
        Name.CHANGE: Name.PRICE_CHANGE,
        Name.SUPPLIER: FORGE.name,
        Name.VALUE: 0.25,
    },
    {Name.SCENARIO: "On time 99% of the time", Name.CHANGE: Name.ON_TIME_TARGET, Name.VALUE: 0.99},
]
_BATCHES = (120.0, 100.0, 140.0, 120.0)
_STATED = ((-1, 0.25), (0, 0.6), (1, 0.1), (3, 0.05))
"""Working days beyond the quote, and their probabilities."""


def fresh_due_date(today: date) -> date:
    """A first due date, on a Monday, that leaves no release in the past and no receipt ahead."""
    return today + timedelta(days=_DAYS_AHEAD - 1 - (today.weekday() + _DAYS_AHEAD - 1) % 7)


def example_document(first_due: date = FIRST_DUE) -> Document:
    """The dates move with ``first_due``; the lead times, and so the best plan, stay the same."""
    history_end = first_due - timedelta(days=_DAYS_AHEAD)
    closures = tuple(_closures(range(history_end.year - 3, first_due.year + 2)))
    calendar = Calendar("working day", closures, Country(_COUNTRY))
    bids = [(part, bid) for part in PARTS for bid in part.bids]
    last_day = _open_for_all(calendar, history_end)
    orders = [order for part, bid in bids for order in _orders(part, bid, calendar, last_day)]
    rows: dict[Sheet, list[_Cells]] = {
        SETTINGS: [{Name.SETTING: name, Name.VALUE: value} for name, value in _SETTINGS.items()],
        COMPONENTS: list(map(_component, PARTS)),
        OFFERS: [_offer(part, bid) for part, bid in bids],
        LEAD_TIMES: [row for part, bid in bids for row in _stated(part, bid)],
        DELIVERIES: _numbered(orders),
        DEMAND: [
            {Name.DUE_DATE: first_due + timedelta(weeks=4 * index), Name.QUANTITY: quantity}
            for index, quantity in enumerate(_BATCHES)
        ],
        CLOSURES: [
            {Name.FROM: a, Name.TO: b, Name.SUPPLIER: name or None} for a, b, name in closures
        ],
        SCENARIOS: _SCENARIOS,
    }
    document = Document({s.name: InputTable(s).with_rows_added(*rows[s]) for s in rows})
    return document.with_setting(Name.HISTORY_AS_OF, last_day)


def _closures(years: range) -> Iterator[Closure]:
    for year in years:
        yield Closure(date(year, 2, 3), date(year, 2, 14), FORGE.name)
        yield Closure(date(year, 8, 3), date(year, 8, 16), GEARS.name)
        yield Closure(date(year, 12, 24), date(year, 12, 31))


def _open_for_all(calendar: Calendar, day: date) -> date:
    while any(calendar.release_date(day, 0, firm.name) != day for firm in (FORGE, GEARS)):
        day -= timedelta(days=1)
    return day


def _component(part: GearboxPart) -> _Cells:
    return {
        Name.COMPONENT: part.number,
        Name.DESCRIPTION: part.description,
        Name.QUANTITY_PER_PRODUCT: float(part.quantity),
        Name.CURRENT_SUPPLIER: part.bids[0].firm.name,
        Name.CURRENT_POLICY: part.bids[0].policy,
        Name.CURRENT_PLANNED_LEAD_TIME: float(part.current_lead_time),
    }


def _names(part: GearboxPart, bid: Bid) -> _Cells:
    return {Name.COMPONENT: part.number, Name.SUPPLIER: bid.firm.name, Name.POLICY: bid.policy}


def _offer(part: GearboxPart, bid: Bid) -> _Cells:
    cells = _names(part, bid) | {Name.PRICE: bid.price, Name.QUOTED_LEAD_TIME: float(bid.quote)}
    if bid.switching_cost:
        cells[Name.SWITCHING_COST] = float(bid.switching_cost)
    if bid.known_from == "three-point":
        points = (bid.quote - 3.0, float(bid.quote), float(round(bid.quote * 1.4)))
        cells.update(zip((Name.SHORTEST, Name.MOST_LIKELY, Name.LONGEST), points, strict=True))
    return cells


def _stated(part: GearboxPart, bid: Bid) -> Iterator[_Cells]:
    for beyond, chance in _STATED if bid.known_from == "stated" else ():
        yield _names(part, bid) | {
            Name.LEAD_TIME: float(bid.quote + beyond),
            Name.PROBABILITY: chance,
        }


def _orders(part: GearboxPart, bid: Bid, calendar: Calendar, last_day: date) -> Iterator[_Cells]:
    """Spread evenly over the history; those that have not arrived by its end are open."""
    # Only random() itself is promised to give the same numbers in every version of Python.
    draw = random.Random(f"{part.number} {bid.firm.name}").random
    count, firm = bid.known_from if isinstance(bid.known_from, int) else 0, bid.firm
    for index in range(count):
        age = round(_HISTORY * (index + draw()) / count)
        factor = firm.slip * math.exp(firm.scatter * NormalDist().inv_cdf(draw()))
        if draw() < firm.mishaps:
            factor *= 1.2 + 0.3 * draw()
        since = age - math.ceil(bid.quote * factor)
        yield _names(part, bid) | {
            Name.ORDER_DATE: calendar.release_date(last_day, age, firm.name),
            Name.RECEIPT_DATE: calendar.release_date(last_day, since, firm.name)
            if since >= 0
            else None,
            Name.PRICE: round(bid.price * (1 - 0.02 * (age // 250)), 2),
            Name.STATUS: "received" if since >= 0 else "open",
            Name.QUANTITY: 20.0 * (3 + int(4 * draw())) * part.quantity,
        }


def _numbered(orders: list[_Cells]) -> list[_Cells]:
    orders.sort(key=lambda cells: str(cells[Name.ORDER_DATE]))
    return [cells | {Name.ORDER: f"PO-{number}"} for number, cells in enumerate(orders, 40001)]
