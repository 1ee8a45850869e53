"""Names to offer while a cell is typed, so that they match the other sheets."""

from olas_planner.scenarios.sheet import CHANGES
from olas_planner.workbook.column import Column, Name, Sheet
from olas_planner.workbook.document import Document
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import COMPONENTS, DELIVERIES, OFFERS

_NAMES = {
    Name.COMPONENT: Name.COMPONENT,
    Name.SUPPLIER: Name.SUPPLIER,
    Name.CURRENT_SUPPLIER: Name.SUPPLIER,
    Name.POLICY: Name.POLICY,
    Name.CURRENT_POLICY: Name.POLICY,
}


def suggestions(document: Document, sheet: Sheet, column: Column) -> list[str]:
    if column.name in (Name.SETTING, Name.CHANGE) and column in sheet.columns:
        named = SETTING_COLUMNS if column.name == Name.SETTING else CHANGES.values()
        return sorted(each.name for each in named)
    name = _NAMES.get(column.name)
    if name is None:
        return []
    sources = [OFFERS if document.table(OFFERS).rows else DELIVERIES]
    if name == Name.COMPONENT:
        sources.append(COMPONENTS)
    values = {value for source in sources for value in document.table(source).column(name)}
    return sorted((value for value in values if isinstance(value, str)), key=str.casefold)
