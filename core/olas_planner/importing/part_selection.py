"""Choosing the product's components among all the parts in the files."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from olas_planner.importing.descriptions import descriptions_in
from olas_planner.importing.identity import code_and_name, short_key
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, OFFERS

_QUANTITY = Name.QUANTITY_PER_PRODUCT


class Part(NamedTuple):
    name: str
    description: str
    suppliers: int
    """Those with a price; without one it cannot be planned."""
    deliveries: int
    """Lines whose dates can be used."""
    in_product: bool
    """Unless the user picks otherwise."""
    quantity: float


def parts_in(document: Document) -> list[Part]:
    """Every part that a table names, those of Components first."""
    components, offers, deliveries = map(document.table, (COMPONENTS, OFFERS, DELIVERIES))
    listed = dict(zip(components.column(Name.COMPONENT), components.column(_QUANTITY), strict=True))
    columns = map(
        deliveries.column,
        (Name.COMPONENT, Name.SUPPLIER, Name.PRICE, Name.ORDER_DATE, Name.RECEIPT_DATE),
    )
    dated = [
        (name, supplier, price)
        for name, supplier, price, start, end in zip(*columns, strict=True)
        if isinstance(start, date) and (end is None or (isinstance(end, date) and start <= end))
    ]
    counts = Counter(name for name, _, _ in dated)
    bought = [(n, s) for n, s, price in dated if isinstance(price, float) and price > 0]
    offered = zip(offers.column(Name.COMPONENT), offers.column(Name.SUPPLIER), strict=True)
    suppliers = defaultdict(set)
    for name, supplier in offered:
        suppliers[name].add(supplier)
    quoted = set(suppliers)
    for name, supplier in bought:
        if name not in quoted:
            suppliers[name].add(supplier)
    # As in the checks: the product is what Components lists, else Offers, else Deliveries.
    in_product = listed or quoted or set(suppliers)
    names = dict.fromkeys((*listed, *suppliers, *deliveries.column(Name.COMPONENT)))
    descriptions = descriptions_in(document)
    return [
        Part(
            name,
            descriptions.get(name, ""),
            len(suppliers[name]),
            counts[name],
            name in in_product,
            quantity if isinstance(quantity := listed.get(name), float) else 1.0,
        )
        for name in names
        if isinstance(name, str)
    ]


def matching(parts: Sequence[Part], text: str) -> list[Part]:
    """Those with all the words in their name or description; else those of a pasted list."""
    words = text.casefold().split()
    found = [p for p in parts if all(w in f"{p.name} {p.description}".casefold() for w in words)]
    keys = {short_key(word.strip(",;")) for word in words}
    return found or [
        part
        for part in parts
        if not keys.isdisjoint(map(short_key, (part.name, *code_and_name(part.name))))
    ]


def with_components(document: Document, quantities: Mapping[str, float | None]) -> Document:
    """With just these parts in Components. A quantity of None leaves the listed one as it is."""
    table = document.table(COMPONENTS)
    table = replace(table, rows=tuple(row for row in table.rows if row.values[0] in quantities))
    listed = set(table.column(Name.COMPONENT))
    descriptions = descriptions_in(document)
    added = (
        {Name.COMPONENT: n, Name.DESCRIPTION: descriptions.get(n)}
        for n in quantities
        if n not in listed
    )
    table = table.with_rows_added(*added)
    changes = {
        (row, COMPONENTS.index(_QUANTITY)): quantity
        for row, name in enumerate(table.column(Name.COMPONENT))
        if (quantity := quantities[str(name)]) is not None
    }
    return document.with_table(table.with_values(changes))
