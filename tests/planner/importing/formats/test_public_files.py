"""Test files of calamine, readxl, ExcelDataReader and roo, and USAID's shipment lines."""

from datetime import date, datetime, time, timedelta

import pytest

from olas_planner.importing.formats import read_grids
from tests.planner.importing.formats.files import refusal, shown

DATES = {
    0: [date(2021, 1, 1), 15],
    1: [date(2021, 1, 2), 16],
    2: [timedelta(hours=255, minutes=10, seconds=10), 17],
}
DEATHS = {
    3: ["or", "merging", "", "", "", "cells"],
    5: ["David Bowie", "musician", 69, True, date(1947, 1, 8), date(2016, 1, 10)],
}
ERRORS = ["#DIV/0!", "#NAME?", "#VALUE!", "#NULL!", "#REF!", "#NUM!", "#N/A"]
# For each file: the number of rows of its first sheet, and some of those rows.
EXPECTED = {
    "calamine_date.ods": (
        4,
        {1: [datetime(2021, 1, 1, 10, 10, 10), 16], 2: [time(10, 10, 10), 17]},
    ),
    "calamine_date.xlsb": (3, DATES),
    "calamine_date.xlsx": (3, DATES),
    "calamine_date_1904.xls": (3, DATES),
    "calamine_date_1904.xlsx": (3, DATES),
    "calamine_date_iso.xlsx": (6, {0: [date(2021, 1, 1)], 1: [datetime(2021, 1, 1, 10, 10, 10)]}),
    "calamine_errors.xlsx": (7, {row: [{error}] for row, error in enumerate(ERRORS)}),
    "calamine_issue3.xlsm": (1, {0: [1, "a"]}),
    "calamine_merged_cells.ods": (3, {1: ["A", "B", "C"], 2: ["", "", "C"]}),
    "calamine_merged_range.xlsx": (4, {2: ["A3", "B3", "C3", "", "E3", "F3", "G3", "H3"]}),
    "edr_dimension_too_large.xlsx": (1, {0: ["Rows near 65536 have formatting but no data"]}),
    "edr_dimension_too_small.xlsx": (9, {3: ["clo 1", "col2", "col 3"], 5: [2, 3, ""]}),
    "edr_strict.xlsx": (
        30,
        {1: [2, 2.04, date(2009, 5, 18), 1, "", datetime(2009, 5, 8, 11, 1, 2)]},
    ),
    "readxl_deaths.xls": (19, DEATHS),
    "readxl_deaths.xlsx": (19, DEATHS),
    "readxl_inlineStr.xlsx": (
        2,
        {1: [1, "+", "", "1.", "RQ11610", "requirement", "Textual Requirement", "test"]},
    ),
    "readxl_iris-google-doc.xlsx": (151, {1: [5.1, 3.5, 1.4, 0.2, "setosa"]}),
    "readxl_missing-v-node-xlsx.xlsx": (2, {1: [1, 2, {"=A2 + B2"}]}),
    "readxl_texty-dates-xlsx.xlsx": (3, {2: [datetime(1985, 3, 11, 13, 23, 32)]}),
    "roo_numbers-export.xlsx": (1, {0: ["Sheet 1"]}),
}


@pytest.fixture
def folder(shared):
    return shared / "data" / "formats"


@pytest.mark.parametrize("name", EXPECTED)
def test_cells(name, folder):
    height, expected = EXPECTED[name]
    rows = shown(read_grids(folder / name)[0])
    assert len(rows) == height
    assert {row: rows[row] for row in expected} == expected


def test_password(folder):
    assert "password-protected" in refusal(folder / "calamine_pass_protected.xlsx").cause


def test_merged_ranges_and_epochs(folder):
    assert read_grids(folder / "calamine_merged_cells.ods")[0].merged == ((1, 0, 2, 0),)
    assert (0, 2, 1, 3) in read_grids(folder / "calamine_merged_range.xlsx")[0].merged
    assert read_grids(folder / "readxl_deaths.xls")[0].merged == ((3, 1, 3, 4),)
    assert read_grids(folder / "calamine_date_1904.xls")[0].dates_from_1904
    assert read_grids(folder / "calamine_date_1904.xlsx")[0].dates_from_1904
    assert not read_grids(folder / "calamine_date.xlsb")[0].dates_from_1904


@pytest.mark.parametrize("name", ["SCMS_original.csv", "SCMS_resaved_mixed_dash_slash.csv"])
def test_shipments(name, shared):
    (grid,) = read_grids(shared / "data" / name)
    assert (len(grid.rows), len(grid.rows[0])) == (10_325, 33)
    assert (grid.rows[0][0], grid.rows[1][5]) == ("ID", "Côte d'Ivoire")
