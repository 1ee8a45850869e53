"""What a document uses. What came after format 1 stays out of sight until it does."""

from __future__ import annotations

from olas_planner.workbook.column import Column, Name
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import (
    BILL_OF_MATERIALS,
    COMPONENTS,
    DEMAND,
    OPEN_ORDERS,
    PRODUCTS,
    STOCK_LIST,
)


def unused_columns(table: InputTable) -> set[int]:
    columns = enumerate(table.sheet.columns)
    return {at for at, column in columns if column.since > 1 and not table.uses(column.name)}


def unused_settings(document: Document) -> set[str]:
    later = (setting.name for setting in SETTING_COLUMNS if setting.since > 1)
    return {name for name in later if document.setting(name) is None}


def is_required(document: Document, setting: Column) -> bool:
    """The two costs are, as soon as one product or part states none of its own."""
    if setting.name == Name.BACKLOG_COST:
        own = document.table(PRODUCTS).column(Name.BACKLOG_COST)
        return not own or None in own
    if setting.name != Name.ANNUAL_HOLDING_RATE:
        return setting.required
    components, bill = document.table(COMPONENTS), document.table(BILL_OF_MATERIALS)
    costs = dict(zip(*map(components.column, (Name.COMPONENT, Name.HOLDING_COST)), strict=True))
    parts = {*costs, *bill.column(Name.COMPONENT)} - {*bill.column(Name.PARENT), None}
    return not parts or any(costs.get(part) is None for part in parts)


def has_supplies(document: Document) -> bool:
    """Whether it lists stock or open orders."""
    lists = map(document.table, (OPEN_ORDERS, STOCK_LIST))
    return any(table.rows for table in lists) or document.table(COMPONENTS).uses(Name.STOCK)


def is_replanned(document: Document) -> bool:
    """Whether there is more to a week than one due date and its orders."""
    is_dated = len(document.table(DEMAND).rows) > 1 or document.setting(Name.TODAY) is not None
    return is_dated or has_supplies(document)
