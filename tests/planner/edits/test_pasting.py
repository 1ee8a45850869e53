from datetime import date

import pytest

from olas_planner.edits.entries import EntryLocale
from olas_planner.edits.pasting import pasted
from olas_planner.workbook.document import InputTable
from olas_planner.workbook.sheets import DEMAND

AMERICAN, GERMAN = EntryLocale(False, False), EntryLocale(True, True)


def paste(table, text, locale=AMERICAN):
    end = len(table.rows)
    return pasted(table, text, range(end), (range(end, end + 1), range(1)), locale)[0]


@pytest.mark.parametrize("locale", [AMERICAN, GERMAN, EntryLocale()])
@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("24-01-05", [date(2024, 1, 5)]),
        ("24-01-05\n24-03-28", [date(2024, 1, 5), date(2024, 3, 28)]),
        ("24/01/05\n24/03/28", [date(2024, 1, 5), date(2024, 3, 28)]),
        ("15-03-27\n02-04-27", [date(2027, 3, 15), date(2027, 4, 2)]),
    ],
)
def test_dates_with_short_years_are_read_as_importing_reads_them(locale, text, days):
    assert paste(InputTable(DEMAND), text, locale).column("Due date") == days
