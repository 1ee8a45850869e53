from datetime import date

import pytest

from olas_planner.base.formatting import counted, format_entry, listed, money
from olas_planner.base.table import Style


@pytest.mark.parametrize(
    ("entry", "style", "text"),
    [
        (1234.5, Style.MONEY, "1,234.50"),
        (0.00412, Style.MONEY, "0.0041"),
        (-0.05, Style.MONEY, "-0.05"),
        (-0.0, Style.MONEY, "0.00"),
        (1e-9, Style.MONEY, "< 0.000001"),
        (1200, Style.NUMBER, "1,200"),
        (0, Style.NUMBER, "0"),
        (2.5, Style.NUMBER, "2.5"),
        (1200, Style.COUNT, "1,200"),
        (0.25, Style.PERCENT, "25.0%"),
        (1.0, Style.PERCENT, "100%"),
        (0.99999, Style.PERCENT, "> 99.9%"),
        (0.00001, Style.PERCENT, "< 0.1%"),
        (date(2027, 6, 7), Style.DATE, "2027-06-07"),
        (None, Style.MONEY, ""),
        ("unknown", Style.PERCENT, "unknown"),
    ],
)
def test_entries(entry, style, text):
    assert format_entry(entry, style) == text


def test_phrases():
    assert money(3, "EUR") == "3.00 EUR"
    assert (counted(1, "part"), counted(1200, "part")) == ("1 part", "1,200 parts")
    assert [listed("ABCDE"[:count]) for count in (1, 2, 4, 5)] == [
        "A",
        "A and B",
        "A, B, C and D",
        "A, B, C and 2 more",
    ]
