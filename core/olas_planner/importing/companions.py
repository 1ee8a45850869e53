"""Tables that make sense only beside others: order headers, lists of names, matrices."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from olas_planner.base.spelling import folded, tidy, words
from olas_planner.importing.columns.column_match import ColumnChoice, lay_out
from olas_planner.importing.columns.matrices import date_columns
from olas_planner.importing.erp.open_quantities import OUTSTANDING, RECEIVED
from olas_planner.importing.erp.order_join import paired
from olas_planner.importing.identity import code_and_name, short_key
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.headings import heading_keys
from olas_planner.importing.tables.kinds import NAME_LISTS
from olas_planner.importing.tables.layout import Layout
from olas_planner.importing.tables.side_by_side import name_columns, price_matrix
from olas_planner.importing.values.cell_value import cell_text
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DELIVERIES,
    DEMAND,
    LEAD_TIMES,
    OFFERS,
    OPEN_ORDERS,
    PRODUCTS,
    SUPPLIERS,
)

_STILL_OPEN = folded("open, outstanding, pending, backlog, offen, offene, ouvertes, cours, encours")
_DAYS_OF_SENDING = folded(
    "Delivery date, Requested delivery date, Ship date, Shipment date, Build date, Liefertermin, "
    "Lieferdatum, Date de livraison"
)


def with_companions(layouts: Sequence[Layout], choices: Sequence[ColumnChoice]) -> list[Layout]:
    """The layouts, with second thoughts on those that the other tables shed light on."""
    layouts = paired(_with_order_tables(layouts, choices))
    for step in (_as_open_orders, _as_matrix, _as_demand, _as_name_list, _without_item_master):
        layouts = [new for old in layouts for new in step(old, layouts, choices) or [old]]
    return layouts


def name_keys(block: Block, column: int) -> set[str]:
    names = {tidy(cell_text(cell)) for cell in set(block.cells(column))}
    return {short_key(each) for name in names for each in (name, *code_and_name(name))} - {""}


def _named(layouts: Iterable[Layout], name: str, *sheets: Sheet) -> set[str]:
    """The keys of all that these sheets have in this column."""
    having = (e for e in layouts if e.sheet in sheets and e.columns.get(name, -1) >= 0)
    return {key for each in having for key in name_keys(each.block, each.columns[name])}


def _is_unsettled(layout: Layout) -> bool:
    is_new = layout.block.grid.format_version > 1 and not (
        layout.block.sealed or layout.block.share
    )
    return is_new and (not layout.sheet or bool(layout.missing) or not layout.has_our_name)


def _with_order_tables(layouts: Sequence[Layout], choices: Sequence[ColumnChoice]) -> list[Layout]:
    """Order lines without a date look like a price list, until their headers turn up."""
    tried = {
        at: other
        for at, layout in enumerate(layouts)
        if _is_unsettled(layout) and layout.sheet is not OPEN_ORDERS
        if (other := lay_out(layout.block, DELIVERIES, choices)).half
    }
    if len({each.half for each in tried.values()}) < 2:
        return list(layouts)
    keys = {at: _named([each], Name.ORDER, DELIVERIES) for at, each in tried.items()}
    linked = {
        at: each
        for at, each in tried.items()
        if any(keys[at] & keys[other] for other in tried if tried[other].half != each.half)
    }
    return [linked.get(at, layout) for at, layout in enumerate(layouts)]


def _as_open_orders(
    layout: Layout, layouts: Sequence[Layout], choices: Sequence[ColumnChoice]
) -> list[Layout]:
    """Order lines without receipts, beside tables that are enough for a plan."""
    block = layout.block
    if not _is_unsettled(layout) or layout.sheet is not DELIVERIES or layout.has_our_name:
        return []
    if layout.joined or layout.missing != [Name.RECEIPT_DATE]:
        return []
    is_said = not _STILL_OPEN.isdisjoint(words(f"{block.grid.file} {block.grid.sheet}"))
    is_said |= any((OUTSTANDING | RECEIVED) & heading_keys(each) for each in block.headers.values())
    whole = {each.sheet for each in layouts if not each.missing}
    orders = lay_out(block, OPEN_ORDERS, choices)
    is_likely = DELIVERIES in whole or (OFFERS in whole and (is_said or not orders.renamed))
    return [orders] if is_likely and not orders.missing else []


def _as_matrix(
    layout: Layout, layouts: Sequence[Layout], choices: Sequence[ColumnChoice]
) -> list[Layout]:
    """Parts down and names across: suppliers over their prices, or products over quantities."""
    block = layout.block
    if (
        not _is_unsettled(layout)
        or layout.wide
        or (layout.sheet and not layout.missing and layout.sheet is not COMPONENTS)
    ):
        return []
    offers = lay_out(block, OFFERS, choices)
    if offers.missing != [Name.SUPPLIER, Name.PRICE] or len(across := name_columns(block)) < 2:
        return []
    names = {short_key(block.headers[c]) for c in across}
    are_products = names & _named(layouts, Name.PRODUCT, PRODUCTS, DEMAND)
    are_suppliers = names & _named(
        layouts, Name.SUPPLIER, OFFERS, DELIVERIES, LEAD_TIMES, SUPPLIERS
    )
    on_offer = _named((e for e in layouts if not e.missing), Name.COMPONENT, OFFERS, DELIVERIES)
    has_terms = Name.QUOTED_LEAD_TIME in offers.columns or layout.sheet is OFFERS
    if not are_products and (are_suppliers or has_terms or not (on_offer or layout.sheet)):
        return [lay_out(share, OFFERS, choices) for share in price_matrix(block, across)]
    parts = offers.columns[Name.COMPONENT]
    if are_products or (not layout.sheet and name_keys(block, parts) & on_offer):
        return [Layout(block, BILL_OF_MATERIALS, {Name.COMPONENT: parts}, wide=tuple(across))]
    return []


def _as_demand(
    layout: Layout, layouts: Sequence[Layout], choices: Sequence[ColumnChoice]
) -> list[Layout]:
    """Sales orders and schedules count once a bill of materials has their products."""
    bills = [each for each in layouts if each.sheet is BILL_OF_MATERIALS]
    if not _is_unsettled(layout) or (layout.sheet not in (None, COMPONENTS) and not layout.missing):
        return []
    made = _named(bills, Name.PARENT, BILL_OF_MATERIALS)
    made |= {short_key(each.block.headers[c]) for each in bills for c in each.wide}
    if not (layout.sheet and made):  # An indented list has its products among its components.
        made |= _named(bills, Name.COMPONENT, BILL_OF_MATERIALS)
    demand = _with_due_dates(lay_out(layout.block, DEMAND, choices))
    products = _named([demand], Name.PRODUCT, DEMAND)
    if demand.wide:  # A bought part's figures by date are prices or past use.
        products -= _named(layouts, Name.COMPONENT, OFFERS, DELIVERIES)
    is_only_one = demand.wide and not (bills or layout.sheet) and len(products) == 1
    return [demand] if not demand.missing and (products & made or is_only_one) else []


def _with_due_dates(demand: Layout) -> Layout:
    """Where no header says Due date: the columns headed by dates, else a customer's date."""
    block = demand.block
    if Name.DUE_DATE not in demand.missing:
        return demand
    if dated := date_columns(block):
        named = {name: c for name, c in demand.columns.items() if name == Name.PRODUCT}
        return replace(demand, columns=named, wide=dated)
    sent = [c for c, text in block.headers.items() if _DAYS_OF_SENDING & heading_keys(text)]
    if sent and Name.SUPPLIER not in lay_out(block, OFFERS).columns:
        return replace(demand, columns={Name.DUE_DATE: sent[0], **demand.columns})
    return demand


def _as_name_list(
    layout: Layout, layouts: Sequence[Layout], choices: Sequence[ColumnChoice]
) -> list[Layout]:
    """A list of vendors or products, where the other tables know them only by number."""
    if (layout.sheet and not layout.missing and layout.sheet is not PRODUCTS) or not _is_unsettled(
        layout
    ):
        return []
    for kind in NAME_LISTS:
        names, key = lay_out(layout.block, kind), kind.columns[0].name
        if not names.missing:
            used = _named((each for each in layouts if each is not layout), key, OFFERS, DELIVERIES)
            if 2 * len(used & _named([names], key, kind)) > len(used):
                return [names]
    return []


def _without_item_master(
    layout: Layout, layouts: Sequence[Layout], choices: Sequence[ColumnChoice]
) -> list[Layout]:
    """Without a bill of materials, a sheet Products that has none of our figures is just a list."""
    has_bill = any(each.sheet is BILL_OF_MATERIALS for each in layouts)
    is_list = layout.sheet is PRODUCTS and len(layout.columns) < 2 and not layout.block.sealed
    return [Layout(layout.block, None)] if is_list and not has_bill else []
