"""What a document uses. What came after format 1 stays out of sight until it does."""

from __future__ import annotations

from olas_planner.workbook.column import Column, Name
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, COMPONENTS


def unused_columns(table: InputTable) -> set[int]:
    columns = enumerate(table.sheet.columns)
    return {at for at, column in columns if column.since > 1 and not table.uses(column.name)}


def unused_settings(document: Document) -> set[str]:
    later = (setting.name for setting in SETTING_COLUMNS if setting.since > 1)
    return {name for name in later if document.setting(name) is None}


def is_required(document: Document, setting: Column) -> bool:
    """The holding rate is, as soon as one part states no holding cost."""
    if setting.name != Name.ANNUAL_HOLDING_RATE:
        return setting.required
    components, bill = document.table(COMPONENTS), document.table(BILL_OF_MATERIALS)
    costs = dict(zip(*map(components.column, (Name.COMPONENT, Name.HOLDING_COST)), strict=True))
    parts = {*costs, *bill.column(Name.COMPONENT)} - {*bill.column(Name.PARENT), None}
    return not parts or any(costs.get(part) is None for part in parts)
