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
from olas_planner.workbook.column import Sheet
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

_FIRST_DUE = date(2027, 9, 6)
_DAYS_AHEAD = 266
"""From the end of the history to the first due date: more than any plan needs."""
_HISTORY = 740
"""Working days."""
_COUNTRY = "DE"
_SETTINGS: _Cells = {
    "Product": "Geared motor GM-400 (synthetic example)",
    "Currency": "EUR",
    "Period": "working day",
    "Backlog cost": 20.0,
    "Annual holding rate": 0.25,
    "Contract volume": 2400.0,
    "Country": _COUNTRY,
}
_SCENARIOS: list[_Cells] = [
    {"Scenario": "Delays cost three times as much", "Change": "Backlog cost", "Value": 60.0},
    {
        "Scenario": "The forge charges 25% more",
        "Change": "Price change",
        "Supplier": FORGE.name,
        "Value": 0.25,
    },
    {"Scenario": "On time 99% of the time", "Change": "On-time target", "Value": 0.99},
]
_BATCHES = (120.0, 100.0, 140.0, 120.0)
_STATED = ((-1, 0.25), (0, 0.6), (1, 0.1), (3, 0.05))
"""Working days beyond the quote, and their probabilities."""


def fresh_due_date(today: date) -> date:
    """A first due date, on a Monday, that leaves no release in the past and no receipt ahead."""
    return today + timedelta(days=_DAYS_AHEAD - 1 - (today.weekday() + _DAYS_AHEAD - 1) % 7)


def example_document(first_due: date = _FIRST_DUE) -> Document:
    """The dates move with ``first_due``; the lead times, and so the best plan, stay the same."""
    history_end = first_due - timedelta(days=_DAYS_AHEAD)
    closures = tuple(_closures(range(history_end.year - 3, first_due.year + 2)))
    calendar = Calendar("working day", closures, Country(_COUNTRY))
    bids = [(part, bid) for part in PARTS for bid in part.bids]
    last_day = _open_for_all(calendar, history_end)
    orders = [order for part, bid in bids for order in _orders(part, bid, calendar, last_day)]
    rows: dict[Sheet, list[_Cells]] = {
        SETTINGS: [{"Setting": name, "Value": value} for name, value in _SETTINGS.items()],
        COMPONENTS: list(map(_component, PARTS)),
        OFFERS: [_offer(part, bid) for part, bid in bids],
        LEAD_TIMES: [row for part, bid in bids for row in _stated(part, bid)],
        DELIVERIES: _numbered(orders),
        DEMAND: [
            {"Due date": first_due + timedelta(weeks=4 * index), "Quantity": quantity}
            for index, quantity in enumerate(_BATCHES)
        ],
        CLOSURES: [{"From": a, "To": b, "Supplier": name or None} for a, b, name in closures],
        SCENARIOS: _SCENARIOS,
    }
    document = Document({s.name: InputTable(s).with_rows_added(*rows[s]) for s in rows})
    return document.with_setting("History as of", last_day)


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
        "Component": part.number,
        "Description": part.description,
        "Quantity per product": float(part.quantity),
        "Current supplier": part.bids[0].firm.name,
        "Current policy": part.bids[0].policy,
        "Current planned lead time": float(part.current_lead_time),
    }


def _names(part: GearboxPart, bid: Bid) -> _Cells:
    return {"Component": part.number, "Supplier": bid.firm.name, "Policy": bid.policy}


def _offer(part: GearboxPart, bid: Bid) -> _Cells:
    cells = _names(part, bid) | {"Price": bid.price, "Quoted lead time": float(bid.quote)}
    if bid.switching_cost:
        cells["Switching cost"] = float(bid.switching_cost)
    if bid.known_from == "three-point":
        points = (bid.quote - 3.0, float(bid.quote), float(round(bid.quote * 1.4)))
        cells.update(zip(("Shortest", "Most likely", "Longest"), points, strict=True))
    return cells


def _stated(part: GearboxPart, bid: Bid) -> Iterator[_Cells]:
    for beyond, chance in _STATED if bid.known_from == "stated" else ():
        yield _names(part, bid) | {"Lead time": float(bid.quote + beyond), "Probability": chance}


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
            "Order date": calendar.release_date(last_day, age, firm.name),
            "Receipt date": calendar.release_date(last_day, since, firm.name)
            if since >= 0
            else None,
            "Price": round(bid.price * (1 - 0.02 * (age // 250)), 2),
            "Status": "received" if since >= 0 else "open",
            "Quantity": 20.0 * (3 + int(4 * draw())) * part.quantity,
        }


def _numbered(orders: list[_Cells]) -> list[_Cells]:
    orders.sort(key=lambda cells: str(cells["Order date"]))
    return [cells | {"Order": f"PO-{number}"} for number, cells in enumerate(orders, 40001)]
