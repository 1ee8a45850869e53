"""Guessing what a table is, and which column is which."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from olas_planner.base.spelling import fold, folded, tidy
from olas_planner.importing.columns.distributions import looks_like_distributions, wide_columns
from olas_planner.importing.erp.dialects import special_meanings
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.headings import (
    heading_keys,
    is_of_order_lines,
    known_headings,
    match_heading,
)
from olas_planner.importing.tables.layout import NAME_SOURCES, TITLE, Layout
from olas_planner.importing.tables.titles import supplier_above
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.dates import date_readings
from olas_planner.importing.values.units import currency_of
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.document import BadCell
from olas_planner.workbook.sheets import (
    CLOSURES,
    COMPONENTS,
    DELIVERIES,
    DEMAND,
    LEAD_TIMES,
    OFFERS,
    SCENARIOS,
    SETTINGS,
    SHEETS,
    sheets_in,
)

_MORE_EXACT = {
    Name.PRICE: folded(
        "Net price, Net order price, Purchase price, Prix net, Prix d'achat, Nettopreis, "
        "Einkaufspreis, EK-Preis"
    ),
    Name.QUANTITY: folded(
        "Received quantity, Quantity received, Received qty, Qty received, Quantité reçue, "
        "Qté reçue, Gelieferte Menge, Erhaltene Menge"
    ),
}
"""Beside one of these, a plain Price is the list price and a plain Quantity the one ordered."""
_VENDOR_LINES = re.compile(r"vendors/|fournisseurs/|lieferanten/|seller_ids/", re.IGNORECASE)
ANY_QUANTITY = folded("Quantity, Qty, Usage, Quantité, Qté, Menge")
_NOT_IN_A_BILL = folded(
    "Storage location, Warehouse, Location, Lagerort, Magasin, Entrepôt, Emplacement, Operation"
)
_PRODUCT_NAMES = folded("Product, Produit, Produkt")


class ColumnChoice(NamedTuple):
    """The user's word that a header is one of our columns. A blank header unmaps the column."""

    name: str
    header: str


def guess(block: Block, choices: Sequence[ColumnChoice] = ()) -> Layout:
    """The likeliest layout, which may lack required columns or have no sheet at all."""
    layouts = {sheet.name: lay_out(block, sheet, choices) for sheet in SHEETS}
    complete = {name for name, layout in layouts.items() if not layout.missing}
    names = {fold(text) for text in (block.grid.sheet, *block.titles[:1])}
    known = sheets_in(block.grid.format_version)
    hinted = [s.name for s in known if names & set(map(fold, (s.name, *s.aliases)))]
    own = [s.name for s in known if layouts[s.name].has_our_name and layouts[s.name].columns]
    # Other people have sheets called Products or Suppliers too.
    own = [name for name in own if name in complete or layouts[name].sheet in sheets_in(1)]
    deliveries, offers = layouts[DELIVERIES.name].columns, layouts[OFFERS.name].columns
    components = layouts[COMPONENTS.name]

    # Order lines without a receipt date must not pass for a price list.
    is_history = (
        {Name.COMPONENT, Name.ORDER_DATE} <= deliveries.keys()
        and offers.keys().isdisjoint({Name.VALID_FROM, Name.VALID_TO, Name.QUOTED_LEAD_TIME})
    ) or {Name.COMPONENT, Name.SUPPLIER, Name.RECEIPT_DATE} <= deliveries.keys()
    is_history |= layouts[DELIVERIES.name].half == "receipts"
    is_price_list = {Name.COMPONENT, Name.PRICE} <= offers.keys()
    is_bill = len(components.columns.keys() - {Name.CURRENT_SUPPLIER, Name.DESCRIPTION}) > 1
    # A stock list has parts and quantities too, and so have sales orders.
    if DEMAND.name in complete or not _NOT_IN_A_BILL.isdisjoint(map(fold, block.headers.values())):
        is_bill &= fold(components.renamed.get(Name.QUANTITY_PER_PRODUCT, "")) not in ANY_QUANTITY
    # Sales orders for several products are not the demand for one.
    products = block.sample(offers[Name.COMPONENT]) if Name.COMPONENT in offers else []
    is_demand = Name.SUPPLIER not in offers and len(set(products)) < 2
    closures = layouts[CLOSURES.name]
    # A supplier's contract has a start and an end too, but seldom nothing else.
    is_closures = {Name.FROM, Name.TO} <= closures.columns.keys() and (
        not closures.renamed or sum(map(bool, block.headers.values())) <= len(closures.columns) + 1
    )
    kinds = (
        *((name, name in complete) for name in own),
        (DELIVERIES.name, DELIVERIES.name in complete or is_history),
        *((name, name in complete) for name in hinted),
        (SETTINGS.name, SETTINGS.name in complete),
        (SCENARIOS.name, {Name.SCENARIO, Name.CHANGE} <= layouts[SCENARIOS.name].columns.keys()),
        (OFFERS.name, OFFERS.name in complete and bool(layouts[OFFERS.name].wide)),
        (LEAD_TIMES.name, LEAD_TIMES.name in complete and not layouts[LEAD_TIMES.name].wide),
        (OFFERS.name, OFFERS.name in complete),
        (LEAD_TIMES.name, LEAD_TIMES.name in complete),
        *((name, True) for name in own),
        (DEMAND.name, DEMAND.name in complete and is_demand),
        (COMPONENTS.name, is_bill and not components.missing),
        (OFFERS.name, is_price_list or {Name.SUPPLIER, Name.PRICE} <= offers.keys()),
        (DELIVERIES.name, {Name.ORDER_DATE, Name.RECEIPT_DATE} <= deliveries.keys()),
        (OFFERS.name, {Name.COMPONENT, Name.SUPPLIER, Name.QUOTED_LEAD_TIME} <= offers.keys()),
        (CLOSURES.name, is_closures and offers.keys().isdisjoint({Name.COMPONENT, Name.PRICE})),
    )
    return next((layouts[name] for name, fits in kinds if fits), Layout(block, None))


def lay_out(block: Block, sheet: Sheet, choices: Sequence[ColumnChoice] = ()) -> Layout:
    """The block read as this sheet."""
    if block.headless:
        names = [column.name for column in sheet.columns] if sheet is SETTINGS else []
        return Layout(block, sheet, dict(zip(names, block.columns, strict=False)))
    ours = [column.name for column in sheet.columns]
    named = ((name, columns_headed(block, header)) for name, header in reversed(choices))
    chosen = {name: found[0] for name, found in named if name in ours and found}
    unwanted = {choice.name for choice in choices if not choice.header}
    matches = [(name, c) for name, c in candidates(block, sheet) if name not in unwanted]
    columns = _assigned(matches, chosen)
    prices = [c for name, c in matches if name == Name.PRICE and name not in chosen]
    if sheet is DELIVERIES and prices[1:] and {Name.PRICE, Name.QUANTITY} <= columns.keys():
        columns[Name.PRICE] = _price_of_the_quantity(block, prices, columns[Name.QUANTITY])
    if sheet in (OFFERS, DELIVERIES):
        columns = {n: c for n, c in _unnamed(block, columns) if n not in unwanted} | columns
    if (wide := _wide(block, sheet, columns)) and sheet is LEAD_TIMES:
        ours = [Name.COMPONENT, Name.SUPPLIER, Name.POLICY]
    ordered = {name: columns[name] for name in ours if name in columns}
    return Layout(block, sheet, ordered, wide=wide, chosen=frozenset(chosen))


def _assigned(matches: Sequence[tuple[str, int]], chosen: Mapping[str, int]) -> dict[str, int]:
    """Each of our columns takes its likeliest match that is still free."""
    columns = dict(chosen)
    for name, c in matches:
        # Where prices are line totals, the user names the quantity as the price unit.
        shares = chosen.keys() & {Name.PRICE_UNIT} if name == Name.QUANTITY else set()
        if all(other != c or each in shares for each, other in columns.items()):
            columns.setdefault(name, c)
    return columns


def _wide(block: Block, sheet: Sheet, columns: Mapping[str, int]) -> tuple[int, ...]:
    """The columns that each stand for one lead time."""
    is_long = Name.LEAD_TIME in columns and columns.keys() & {Name.PROBABILITY, Name.COUNT}
    if sheet not in (OFFERS, LEAD_TIMES) or is_long:
        return ()
    wide = wide_columns(block, columns.values())
    return wide if wide and (sheet is LEAD_TIMES or looks_like_distributions(block, wide)) else ()


def candidates(block: Block, sheet: Sheet) -> list[tuple[str, int]]:
    """Our column's name with a column of the block that could be it, likeliest first."""
    special = special_meanings(block)
    is_ours = fold(block.grid.sheet) == fold(sheet.name)
    found = []
    for c, header in block.headers.items():
        for column in sheet.columns_in(block.grid.format_version):
            match = match_heading(header, column) if header else None
            rank = match.rank if match else None
            if c in special and rank != 0:
                rank = 1.0 if special[c] == column.name else None
            elif rank and not _is_plausible(block, c, sheet, column, rank):
                continue
            if rank is not None:
                is_exact = not is_ours and _is_more_exact(header, column.name)
                # A line's own field beats its record's, but a vendor's line names no other part.
                is_own = is_of_order_lines(header) and not (
                    column.name == Name.COMPONENT and _VENDOR_LINES.match(header)
                )
                found.append((not column.required, not is_exact, not is_own, rank, c, column.name))
    return [(name, c) for *_, c, name in sorted(found)]


def _unnamed(block: Block, columns: Mapping[str, int]) -> list[tuple[str, int]]:
    """What no header names: the supplier of a quotation, and a column of currency codes."""
    found = [(Name.SUPPLIER, TITLE)] if supplier_above(block) else []
    # Only beside the price: elsewhere they may be what the company keeps its books in.
    if (
        Name.PRICE in columns
        and (c := columns[Name.PRICE] + 1) in block.headers.keys() - columns.values()
    ):
        sample = block.sample(c)
        if sample and all(isinstance(cell, str) and currency_of(cell) for cell in sample):
            found.append((Name.CURRENCY, c))
    return found


def _is_more_exact(header: str, name: str) -> bool:
    return not heading_keys(header).isdisjoint(_MORE_EXACT.get(name, ()))


def columns_headed(block: Block, header: str) -> list[int]:
    """The columns with this header, exact spellings first."""
    headers = {**block.headers, **NAME_SOURCES}
    exact = [c for c, text in headers.items() if text and text == tidy(header)]
    return exact or [c for c, text in block.headers.items() if text and fold(text) == fold(header)]


def _is_plausible(block: Block, c: int, sheet: Sheet, column: Column, rank: float) -> bool:
    key = fold(block.headers[c])
    keys = {fold(header) for header in block.headers.values()}
    if key == "item":
        return (column.name == Name.ORDER_LINE) == _are_line_numbers(block, c)
    if key in _PRODUCT_NAMES and fold(Name.DUE_DATE) in keys:
        return False
    if rank % 1 and key in known_headings(sheet):
        return False
    if column.kind in (Kind.TEXT, Kind.CHOICE, Kind.ANY) or not (sample := block.sample(c)):
        return True
    dates = (isinstance(x, date) or date_readings(tidy(cell_text(x))) for x in sample)
    if column.kind is Kind.DATE:
        return any(dates)
    if column.kind is Kind.PERIODS and not any(dates):
        return True
    # Under our own name with a unit, bad cells are to be reported rather than passed over.
    return rank < 1 or any(isinstance(cell, BadCell) or amount_of(cell) for cell in sample)


def _are_line_numbers(block: Block, column: int) -> bool:
    """10, 20, 30 as in SAP; or 1, 2, 3 where another column could name the part."""
    texts = {tidy(cell_text(cell)).lstrip("0") for cell in block.sample(column)}
    if not all(text.isdecimal() for text in texts):
        return False
    if "10" in texts and all(text.endswith("0") for text in texts):
        return True
    others = (header for c, header in block.headers.items() if c != column)
    return "1" in texts and any(match_heading(each, COMPONENTS.columns[0]) for each in others)


def _price_of_the_quantity(block: Block, prices: Sequence[int], quantity: int) -> int:
    """Of a price per pack and one per tablet, the one that gives the line's value."""
    rows = [
        {c: amount_of(cell) for c, cell in block.filled(line).items()} for line in block.body[:30]
    ]
    numbers = [{c: a.value(False) or 0 for c, a in row.items() if a} for row in rows]

    def agreeing(price: int) -> int:
        return sum(
            any(
                math.isclose(row[price] * row[quantity], value, rel_tol=1e-3)
                for c, value in row.items()
                if c != quantity and c not in prices
            )
            for row in numbers
            if row.get(price) and row.get(quantity)
        )

    best = max(prices, key=agreeing)
    return best if agreeing(best) > max(agreeing(prices[0]), len(numbers) / 2) else prices[0]
