"""All the parts in the files, for the user to pick the product's from."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from olas_core.watch import UNWATCHED
from olas_planner.importing.descriptions import descriptions_in
from olas_planner.importing.identity import code_and_name, short_key
from olas_planner.study.deliveries.lines import sort_lines
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, OFFERS


class Part(NamedTuple):
    name: str
    description: str
    suppliers: int
    """Those with a price; without one it cannot be planned."""
    deliveries: int
    """Lines that tell a lead time."""
    in_product: bool
    """Unless the user picks otherwise."""
    quantity: float


def parts_in(document: Document) -> list[Part]:
    """Every part that a table names, those of Components first."""
    components, offers, deliveries = map(document.table, (COMPONENTS, OFFERS, DELIVERIES))
    quantities = components.column(Name.QUANTITY_PER_PRODUCT)
    listed = dict(zip(components.column(Name.COMPONENT), quantities, strict=True))
    usable = sort_lines(deliveries, None, UNWATCHED).usable.values()
    rows = list(
        zip(*map(deliveries.column, (Name.COMPONENT, Name.SUPPLIER, Name.PRICE)), strict=True)
    )
    dated = [rows[line.row] for lines in usable for line in lines]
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
