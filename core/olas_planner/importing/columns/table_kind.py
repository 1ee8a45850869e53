"""Guessing what a table holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from olas_planner.base.spelling import fold, folded
from olas_planner.importing.columns.column_match import (
    ANY_QUANTITY,
    VAGUE_PARENTS,
    ColumnChoice,
    lay_out,
)
from olas_planner.importing.tables.block import Block
from olas_planner.importing.tables.headings import (
    heading_keys,
    is_of_order_lines,
)
from olas_planner.importing.tables.layout import Layout
from olas_planner.workbook.column import Name, Sheet
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    CLOSURES,
    COMPONENTS,
    DELIVERIES,
    DEMAND,
    LEAD_TIMES,
    OFFERS,
    OPEN_ORDERS,
    PRODUCTS,
    RATES,
    SCENARIOS,
    SETTINGS,
    SHEETS,
    STOCK_LIST,
    SUPPLIERS,
    sheets_in,
)

_NOT_IN_A_BILL = folded(
    "Storage location, Warehouse, Location, Lagerort, Magasin, Entrepôt, Emplacement, Operation"
)
_CHILDREN = folded("Component, Child, Part, Komponente, Composant, Component number, Item code")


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
    is_history |= layouts[DELIVERIES.name].half == "receipts" and Name.ORDER_DATE not in deliveries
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
    later = _later_kind(layouts, hinted, own) if block.grid.format_version > 1 else None
    kinds = (
        (BILL_OF_MATERIALS.name, later is BILL_OF_MATERIALS),
        *((name, name in complete) for name in own),
        *([(later.name, True)] if later else []),
        (DELIVERIES.name, DELIVERIES.name in complete or is_history),
        *((name, name in complete) for name in hinted if layouts[name].sheet in sheets_in(1)),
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


def _later_kind(
    layouts: Mapping[str, Layout], hinted: Sequence[str], own: Sequence[str]
) -> Sheet | None:
    """One of the sheets that format 2 brought, if the table is plainly that."""
    complete = {name for name, layout in layouts.items() if not layout.missing}
    bill, stock, offers = (layouts[s.name] for s in (BILL_OF_MATERIALS, STOCK_LIST, OFFERS))
    if (own and own != [BILL_OF_MATERIALS.name]) or (
        complete & {OFFERS.name, DELIVERIES.name, LEAD_TIMES.name}
        and OPEN_ORDERS.name not in hinted
    ):
        return None
    if any(header.endswith(":") for header in bill.block.headers.values()):
        return None  # A title such as "Supplier: Acme, Currency: EUR".
    keys = set(map(fold, bill.block.headers.values()))
    is_order = layouts[DELIVERIES.name].columns.keys() & {Name.ORDER_DATE, Name.RECEIPT_DATE}
    if BILL_OF_MATERIALS.name in complete and not is_order and DEMAND.name not in complete:
        parent = fold(bill.header(Name.PARENT)) if Name.PARENT in bill.columns else ""
        is_vague = parent in VAGUE_PARENTS and not _CHILDREN & heading_keys(
            bill.header(Name.COMPONENT)
        )
        if not is_vague or (
            BILL_OF_MATERIALS.name in hinted and is_of_order_lines(bill.header(Name.COMPONENT))
        ):
            return BILL_OF_MATERIALS
    parts = layouts[COMPONENTS.name].columns.keys() - {Name.COMPONENT, Name.DESCRIPTION, Name.STOCK}
    if STOCK_LIST.name in complete and not is_order and Name.SUPPLIER not in offers.columns:
        is_said = STOCK_LIST.name in hinted
        if is_said or (not parts and fold(stock.header(Name.STOCK)) not in ANY_QUANTITY):
            return STOCK_LIST
    fits = {
        RATES.name: Name.COMPONENT not in offers.columns,
        SUPPLIERS.name: Name.COMPONENT not in offers.columns
        and not is_order
        and bool(layouts[SUPPLIERS.name].columns.keys() & {Name.CURRENCY, Name.DUTY}),
        PRODUCTS.name: Name.BACKLOG_COST in layouts[PRODUCTS.name].columns
        or (PRODUCTS.name in hinted and len(keys) < 4),
        OPEN_ORDERS.name: OPEN_ORDERS.name in hinted,
    }
    return next(
        (layouts[name].sheet for name, fit in fits.items() if fit and name in complete), None
    )
