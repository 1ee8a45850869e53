"""All that a table in the user's files can be read as."""

from olas_planner.workbook.column import Column, Kind, Name, Sheet
from olas_planner.workbook.sheets import SHEETS


def _name_list(title: str, key: str) -> Sheet:
    columns = (
        Column(key, Kind.TEXT, "The number that other tables use.", required=True),
        Column(Name.DESCRIPTION, Kind.TEXT, "The name to show in its place.", required=True),
    )
    return Sheet(title, "Gives names for the numbers in other tables.", columns, since=2)


NAME_LISTS = (_name_list("Supplier names", Name.SUPPLIER), _name_list("Part names", Name.COMPONENT))
KINDS = (*SHEETS, *NAME_LISTS)
