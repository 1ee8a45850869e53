"""Guessing which column is which."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from olas_planner.base.spelling import fold, folded, tidy
from olas_planner.importing.columns.bills import is_indented, level_column
from olas_planner.importing.columns.distributions import looks_like_distributions, wide_columns
from olas_planner.importing.erp.meanings import special_meanings
from olas_planner.importing.erp.open_quantities import OUTSTANDING, RECEIVED
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.headings import (
    LOOSELY,
    all_headings,
    heading_keys,
    is_of_order_lines,
    match_heading,
)
from olas_planner.importing.tables.layout import HEADING, LEVELS, NAME_SOURCES, Layout
from olas_planner.importing.tables.side_by_side import name_columns
from olas_planner.importing.tables.titles import names_outside
from olas_planner.importing.values.cell_value import amount_of, cell_text
from olas_planner.importing.values.dates import date_readings
from olas_planner.importing.values.units import currency_of
from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.document import BadCell
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DELIVERIES,
    LEAD_TIMES,
    OFFERS,
    OPEN_ORDERS,
    SETTINGS,
)

_MORE_EXACT = {
    Name.PRICE: folded(
        "Net price, Net order price, Purchase price, Prix net, Prix d'achat, Nettopreis, "
        "Einkaufspreis, EK-Preis"
    ),
    Name.QUANTITY: RECEIVED | OUTSTANDING,
}
"""Beside one of these, a plain Price is the list price and a plain Quantity the one ordered."""
_VENDOR_LINES = re.compile(r"vendors/|fournisseurs/|lieferanten/|seller_ids/", re.IGNORECASE)
ANY_QUANTITY = folded("Quantity, Qty, Usage, Quantité, Qté, Menge")
_PRODUCT_NAMES = folded("Product, Produit, Produkt")
VAGUE_PARENTS = _PRODUCT_NAMES | folded("Item, Material, BOM")
_SUBSTANCE = re.compile(
    r"\b(steel|stainless|iron|alumin\w+|alu|brass|bronze|copper|zinc|titanium|plastic|rubber|nylon"
    r"|glass|wood|ceramic|silicone|\w*stahl|messing|kupfer|kunststoff|gummi|guss|acier|inox|laiton"
    r"|acero|abs|pvc|pom|ptfe|pp|pe|pc|pu|epdm|nbr|fr4|pa ?6+|al ?\d{4}|s[23]\d5\w*|ss ?3\d\d\w?"
    r"|aisi|c45|\d+crmo\d|1\.\d{4})\b",
    re.IGNORECASE,
)


class ColumnChoice(NamedTuple):
    """The user's word that a header is one of our columns. A blank header unmaps the column."""

    name: str
    header: str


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
    if sheet is BILL_OF_MATERIALS and Name.PARENT not in chosen:
        columns = _with_parent(block, columns)
    if sheet is OPEN_ORDERS and OUTSTANDING & heading_keys(
        block.headers.get(columns.get(Name.QUANTITY, -1), "")
    ):
        columns.pop(Name.RECEIVED_QUANTITY, None)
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


def _with_parent(block: Block, columns: dict[str, int]) -> dict[str, int]:
    """A lone column of names holds the children, and their parents then come from the levels."""
    level = level_column(block)
    columns = {name: c for name, c in columns.items() if c != level}
    if Name.COMPONENT not in columns and Name.PARENT in columns:
        columns[Name.COMPONENT] = columns.pop(Name.PARENT)
    if Name.COMPONENT not in columns:
        return columns
    parent = fold(block.headers.get(columns.get(Name.PARENT, -1), ""))
    if level is not None and parent in VAGUE_PARENTS - _PRODUCT_NAMES:
        del columns[Name.PARENT]
    if level is not None or (
        Name.QUANTITY in columns and is_indented(block, columns[Name.COMPONENT])
    ):
        columns.setdefault(Name.PARENT, LEVELS)
    return columns


def _wide(block: Block, sheet: Sheet, columns: Mapping[str, int]) -> tuple[int, ...]:
    """The columns that each stand for one lead time, or for one product."""
    if sheet is BILL_OF_MATERIALS and columns.keys().isdisjoint({Name.PARENT, Name.QUANTITY}):
        is_named = fold(block.grid.sheet) in map(fold, (sheet.name, *sheet.aliases))
        products = tuple(c for c in name_columns(block) if c not in columns.values())
        return products if is_named and Name.COMPONENT in columns else ()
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
                is_exact &= sheet is not DELIVERIES or not OUTSTANDING & heading_keys(header)
                if column.name == Name.COMPONENT and _is_a_substance(block, c):
                    rank += 2 * LOOSELY
                found.append((not column.required, not is_exact, not is_own, rank, c, column.name))
    return [(name, c) for *_, c, name in sorted(found)]


def _unnamed(block: Block, columns: Mapping[str, int]) -> list[tuple[str, int]]:
    """What no header names: the supplier of a quotation, and a column of currency codes."""
    found = names_outside(block, OFFERS)
    if block.headings:
        found.append((Name.SUPPLIER if Name.COMPONENT in columns else Name.COMPONENT, HEADING))
    free = [c for c in block.headers if c not in columns.values()]
    # One code throughout counts only beside the price: elsewhere it may be that of the books.
    for c in free if Name.PRICE in columns else ():
        sample = set(block.sample(c))
        if sample and all(isinstance(cell, str) and currency_of(cell) for cell in sample):
            found += [(Name.CURRENCY, c)] * (len(sample) > 1 or c == columns[Name.PRICE] + 1)
    return found


def _is_a_substance(block: Block, column: int) -> bool:
    """Whether Material says what a part is made of, as it does outside SAP."""
    if fold(block.headers[column]) != "material":
        return False
    texts = [cell_text(cell) for cell in block.sample(column)]
    return 2 * sum(bool(_SUBSTANCE.search(text)) for text in texts) > len(texts)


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
    if key == "item" and level_column(block) == c:
        return False
    if key == "item":
        return (column.name == Name.ORDER_LINE) == _are_line_numbers(block, c)
    if key in _PRODUCT_NAMES and fold(Name.DUE_DATE) in keys and column.name != Name.PRODUCT:
        return False
    if rank % 1 and key in all_headings():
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
