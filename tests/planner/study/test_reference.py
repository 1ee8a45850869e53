"""docs/workbook.md against the declarations."""

import re
from pathlib import Path

import pytest

from olas_core.distribution import LONGEST_LEAD_TIME
from olas_planner.study.build import MAX_ORDERS
from olas_planner.study.offers.distributions import MAX_TOTAL_SPREAD
from olas_planner.study.offers.product import MAX_COMPONENTS
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import SETTINGS, SHEETS

PAGE = (Path(__file__).parents[3] / "docs" / "workbook.md").read_text("utf-8")


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: sheet.name)
def test_a_sheets_table_lists_its_columns_with_their_choices(sheet):
    columns = SETTING_COLUMNS if sheet is SETTINGS else sheet.columns
    table = re.search(r"(^\|.*\n)+", PAGE.split(f"\n## {sheet.name}\n")[1], re.MULTILINE)[0]
    rows = dict(line[2:].split(" | ", 1) for line in table.splitlines()[2:])
    declared = {f"**{each.name}**" if each.required else each.name: each for each in columns}
    assert set(rows) == set(declared)
    for name, column in declared.items():
        assert all(f"`{choice}`" in rows[name] for choice in column.choices)


def test_the_limits_are_stated():
    for limit in (LONGEST_LEAD_TIME, MAX_COMPONENTS, MAX_ORDERS, MAX_TOTAL_SPREAD):
        assert f"| {limit:,} " in PAGE
