"""A checked document: the problem to solve, and all that reports need around it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from olas_core import Problem
from olas_core.history import History
from olas_desktop.faults import Fault
from olas_desktop.study.calendar import Calendar
from olas_desktop.workbook.document import Document


class Order(NamedTuple):
    """One past order of a component, its part deliveries taken together."""

    component: str
    supplier: str
    policy: str
    ordered: date
    received: date | None
    """The last receipt; None while the order is open."""
    periods: int
    """Its lead time, or how long it has been open."""


class Demand(NamedTuple):
    due_date: date
    quantity: float


@dataclass(frozen=True)
class OfferFacts:
    """Where an offer's figures came from."""

    source: Literal["stated", "deliveries", "counts", "three-point", "quote"]
    history: int | None
    """Index into ``Study.histories``."""
    row: int | None
    """The row of Offers that applies; None for an offer known from Deliveries alone."""


@dataclass(frozen=True)
class Study:
    document: Document
    problem: Problem
    calendar: Calendar
    product: str
    currency: str
    estimation: Literal["predictive", "histogram"]
    demand: tuple[Demand, ...]
    """Earliest first; empty without a due date."""
    quantity: float | None
    """Products in all."""
    descriptions: tuple[str, ...]
    """Per component."""
    facts: tuple[tuple[OfferFacts, ...], ...]
    """Per component and offer."""
    histories: tuple[History, ...]
    """All that the estimator was given, also of parts that are not in the product."""
    orders: tuple[Order, ...]
    """Every usable past order, also those outside the history window."""
    left_out: tuple[Fault, ...]
    """One per row of Deliveries that was not used."""
    warnings: tuple[Fault, ...]
