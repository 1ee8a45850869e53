"""What the files call each part, for those that are known by a number."""

from olas_planner.base.spelling import tidy
from olas_planner.importing.tables.headings import match_heading
from olas_planner.workbook.column import Name
from olas_planner.workbook.document import Document
from olas_planner.workbook.sheets import BILL_OF_MATERIALS, COMPONENTS, DELIVERIES, OFFERS

_DESCRIPTION = COMPONENTS.columns[COMPONENTS.index(Name.DESCRIPTION)]


def descriptions_in(document: Document) -> dict[str, str]:
    """By part: its Description, else a column such as Short Text in Offers or Deliveries."""
    found: dict[str, str] = {}
    for table in map(document.table, (DELIVERIES, OFFERS, BILL_OF_MATERIALS, COMPONENTS)):
        part_at = table.sheet.index(Name.COMPONENT)
        for index, header in enumerate(table.headers):
            match = match_heading(header, _DESCRIPTION)
            # A plain "Name" beside prices may as well be the supplier's or the order's.
            if match and (table.sheet is COMPONENTS or header.casefold() != "name"):
                texts = {
                    row.values[part_at]: row.values[index]
                    for row in table.rows
                    if row.values[index]
                }
                found.update(
                    (part, tidy(text))
                    for part, text in texts.items()
                    if isinstance(part, str) and isinstance(text, str)
                )
    return found
