"""Choosing the product's components among all the parts in the files."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from olas_desktop.workbook.document import Document
from olas_desktop.workbook.sheets import COMPONENTS, DELIVERIES, OFFERS

_QUANTITY = "Quantity per product"


class Part(NamedTuple):
    name: str
    suppliers: int
    deliveries: int
    """Lines with an order date."""
    listed: bool
    """It is in the Components table."""
    quantity: float
    has_offer: bool
    """It has a price, and so can be planned."""


def parts_in(document: Document) -> list[Part]:
    """Every part that a table names, those of Components first."""
    components, offers, deliveries = map(document.table, (COMPONENTS, OFFERS, DELIVERIES))
    listed = dict(zip(components.column("Component"), components.column(_QUANTITY), strict=True))
    columns = map(deliveries.column, ("Component", "Supplier", "Order date"))
    dated = [(n, s) for n, s, day in zip(*columns, strict=True) if isinstance(day, date)]
    counts = Counter(name for name, _ in dated)
    offered = zip(offers.column("Component"), offers.column("Supplier"), strict=True)
    suppliers = defaultdict(set)
    for name, supplier in offered if offers.rows else dated:
        suppliers[name].add(supplier)
    names = dict.fromkeys((*listed, *suppliers, *deliveries.column("Component")))
    return [
        Part(
            name,
            len(suppliers[name]),
            counts[name],
            name in listed,
            quantity if isinstance(quantity := listed.get(name), float) else 1.0,
            bool(suppliers[name]),
        )
        for name in names
        if isinstance(name, str)
    ]


def with_components(document: Document, quantities: Mapping[str, float | None]) -> Document:
    """With just these parts in Components. A quantity of None leaves the listed one as it is."""
    table = document.table(COMPONENTS)
    table = replace(table, rows=tuple(row for row in table.rows if row.values[0] in quantities))
    listed = set(table.column("Component"))
    table = table.with_rows_added(*({"Component": n} for n in quantities if n not in listed))
    changes = {
        (row, COMPONENTS.index(_QUANTITY)): quantity
        for row, name in enumerate(table.column("Component"))
        if (quantity := quantities[str(name)]) is not None
    }
    return document.with_table(table.with_values(changes))
