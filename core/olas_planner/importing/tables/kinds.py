"""All that a table in the user's files can be read as."""

from olas_planner.workbook.sheets import SHEETS

KINDS = SHEETS
