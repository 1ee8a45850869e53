"""The same data, saved in other ways, must give the same plan."""

import csv
import random
import shutil
import subprocess
from datetime import date

import pytest

from olas_core import solve
from olas_planner.example import example_document
from olas_planner.export.save import save_document
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import COMPONENTS, LEAD_TIMES, SCENARIOS
from tests.planner.importing.sheets import write_xlsx

SCMS_SETTINGS = ["Backlog cost=500", "Annual holding rate=25%"]
SCMS_COLUMNS = [
    "Component=Item Description",
    "Supplier=Vendor",
    "Order date=PO Sent to Vendor Date",
    "Receipt date=Delivered to Client Date",
    "Price=Pack Price",
]


def plan_of(document):
    problem = build_study(document).problem
    result = solve(problem, method="exact")
    chosen = {
        component.name.casefold(): (component.offers[offer].supplier.casefold(), lead_time)
        for component, (offer, lead_time) in zip(problem.components, result.plan, strict=True)
    }
    return chosen, pytest.approx(result.cost.total, rel=1e-12)


def values_of(document):
    return {
        name: [row.values for row in table.rows if row.values[0] != "Format version"]
        for name, table in document.tables.items()
        if table.rows
    }


@pytest.fixture(scope="module")
def example():
    document = example_document()
    return document, plan_of(document)


def sheets_of(document, write=lambda value: value):
    return {
        name: [list(table.headers), *([write(value) for value in row.values] for row in table.rows)]
        for name, table in document.tables.items()
    }


def in_german(value):
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, float):
        return f"{value:,}".removesuffix(".0").translate(str.maketrans(",.", ".,"))
    return value


def in_american(value):
    if isinstance(value, date):
        return f"{value:%b} {value.day}, {value.year}"
    return f"{value:,}".removesuffix(".0") if isinstance(value, float) else value


def as_serials(value):
    return (value - date(1899, 12, 30)).days if isinstance(value, date) else value


def carelessly(value, rng=random.Random(0)):  # noqa: B008 (one stream for all cells)
    if isinstance(value, str):
        return rng.choice((str.upper, str.lower, str))(f" {value}\u00a0")
    return value


def dressed_up(rows):
    """Reordered, with a title, a column of remarks, blank rows and a footer."""
    header, *body = ([None, *reversed(row), "ok"] for row in rows)
    header = [text and text.upper() for text in [*header[:-1], "Checked"]]
    return [["Gearbox, spring round"], [], header, *body[:2], [], *body[2:], [], ["Source: ERP"]]


def test_our_own_workbook_reopens_to_the_same_values(tmp_path, example):
    save_document(example[0], tmp_path / "saved.xlsx")
    reopened = load_document([tmp_path / "saved.xlsx"])
    assert values_of(reopened) == values_of(example[0])
    assert (reopened.notes, reopened.other_sheets) == ((), example[0].other_sheets)


def test_half_typed_rows_come_back_from_our_own_workbook(tmp_path):
    typed = (
        InputTable(COMPONENTS).with_rows_added({"Component": "Bolt"}, {"Component": "Total"}),
        InputTable(SCENARIOS).with_rows_added({"Value": "week"}),
        InputTable(LEAD_TIMES).with_rows_added({"Probability": 0.5}, {"Probability": 1.0}),
    )
    document = Document({table.sheet.name: table for table in typed})
    save_document(document, tmp_path / "saved.xlsx")
    assert values_of(load_document([tmp_path / "saved.xlsx"])) == values_of(document) | {
        "Settings": []
    }


@pytest.mark.parametrize("write", [in_german, in_american, as_serials, carelessly])
def test_cells_written_in_other_ways(tmp_path, example, write):
    path = write_xlsx(tmp_path, sheets_of(example[0], write))
    assert plan_of(load_document([path])) == example[1]


def test_sheets_dressed_up_and_renamed(tmp_path, example):
    sheets = {
        f"Sheet{n}": dressed_up(rows) for n, rows in enumerate(sheets_of(example[0]).values())
    }
    assert plan_of(load_document([write_xlsx(tmp_path, sheets)])) == example[1]


def test_all_tables_on_one_sheet(tmp_path, example):
    cells = [row for name, rows in sheets_of(example[0]).items() for row in ([name], *rows, [])]
    assert plan_of(load_document([write_xlsx(tmp_path, {"All": cells})])) == example[1]


@pytest.mark.parametrize(
    ("separator", "encoding", "write"),
    [(";", "cp1252", in_german), ("\t", "utf-16", in_american), (",", "utf-8-sig", lambda v: v)],
)
def test_one_text_file_per_sheet(tmp_path, example, separator, encoding, write):
    for number, rows in enumerate(sheets_of(example[0], write).values()):
        with (tmp_path / f"{number}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
    assert plan_of(load_document(sorted(tmp_path.glob("*.csv")))) == example[1]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_saved_again_by_libreoffice(tmp_path, tmp_path_factory, example, suffix):
    save_document(example[0], tmp_path / "saved.xlsx")
    profile = (tmp_path_factory.getbasetemp() / "libreoffice").as_uri()
    command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to", suffix]
    subprocess.run([*command, "--outdir", "out", "saved.xlsx"], cwd=tmp_path, check=True)
    assert plan_of(load_document([tmp_path / "out" / f"saved.{suffix}"])) == example[1]


def test_scms_as_published_and_resaved_with_and_without_named_columns(shared):
    original, resaved = sorted((shared / "data").glob("SCMS_*.csv"))
    named = load_document([original], columns=SCMS_COLUMNS, settings=SCMS_SETTINGS)
    guessed = load_document([resaved], settings=SCMS_SETTINGS)
    reasons = (("with no order date", 5732), ("received before the order", 5))
    for document in (named, guessed):
        assert build_study(document).delivery_rows == (10_324, 4587, 168, reasons)
    assert plan_of(named) == plan_of(guessed)
