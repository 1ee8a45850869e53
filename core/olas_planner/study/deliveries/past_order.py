"""What is kept of Deliveries: its orders, and a count of its rows."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple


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
    weight: float = 1.0
    """Less than 1 where its order has several lines of this offer."""
    parts: int = 1
    """How many of the supplier's offers were on its order."""


class DeliveryRows(NamedTuple):
    """How many rows of Deliveries could be used, before split deliveries are merged."""

    total: int = 0
    usable: int = 0
    items: int = 0
    """Components with a usable row."""
    reasons: tuple[tuple[str, int], ...] = ()
    """Why the others are left out, commonest first."""
