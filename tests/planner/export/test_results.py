import math
from dataclasses import replace
from datetime import date, datetime
from itertools import combinations
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl
import pytest

from olas_planner.base.table import Field, Style, Table
from olas_planner.example import example_document
from olas_planner.export.results import export_results, export_tables
from olas_planner.export.sheets import tables as result_sheets
from olas_planner.export.sheets.tables import HEADER_ROW
from olas_planner.importing.load import load_document
from olas_planner.planning import RunOptions, make_plan
from olas_planner.study.build import build_study
from olas_planner.workbook.document import OtherSheet
from olas_planner.workbook.sheets import RESULTS_MARK, SHEETS
from tests.planner.export.documents import contents, document_with, offer

EXTRA = Table("Extra", (Field("Name"),), (("x",),))


def report_of(document):
    return make_plan(build_study(document), RunOptions(method="exact"))


def body(sheet):
    width = sum(cell.value is not None for cell in sheet[HEADER_ROW])
    rows = sheet.iter_rows(min_row=HEADER_ROW + 1, max_col=width, values_only=True)
    return [tuple(v.date() if isinstance(v, datetime) else v for v in row) for row in rows]


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    report = report_of(example_document())
    path = tmp_path_factory.mktemp("export") / "plan.xlsx"
    export_results(path, report, [*report.sheets, EXTRA])
    return report, path, openpyxl.load_workbook(path)


def test_an_export_reopens_to_the_same_problem(export):
    report, path, _ = export
    again = load_document([path])
    assert contents(again) == contents(report.study.document)
    assert build_study(again).problem == report.study.problem


def test_marked_results_come_before_the_inputs(export):
    _, _, workbook = export
    names = workbook.sheetnames
    split = names.index("Settings")
    assert (names[0], names[split - 1]) == ("Summary", "Extra")
    assert all(workbook[name]["A1"].value.startswith(RESULTS_MARK) for name in names[:split])
    assert set(names[split:]) <= {sheet.name for sheet in SHEETS}


@pytest.mark.parametrize("name", ["policies", "schedule", "mrp", "comparison", "cost_split"])
def test_a_sheet_holds_its_table_as_real_cells(export, name):
    report, _, workbook = export
    table = getattr(report, name)
    sheet = workbook[table.title]
    assert [cell.value for cell in sheet[HEADER_ROW] if cell.value] == [
        field.header for field in table.fields
    ]
    assert body(sheet) == [tuple(None if v == "" else v for v in row) for row in table.rows]
    assert sheet.freeze_panes == f"A{HEADER_ROW + 1}"
    assert sheet.auto_filter.ref.endswith(str(HEADER_ROW + len(table.rows)))
    assert sheet.print_title_rows == f"${HEADER_ROW}:${HEADER_ROW}"
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    filled = {
        (cell.row - HEADER_ROW - 1, cell.column - 1)
        for row in sheet.iter_rows(min_row=HEADER_ROW + 1)
        for cell in row
        if cell.fill.fill_type
    }
    assert filled == {(row, column) for row, column, _ in table.marks}


def test_the_summary_has_the_headline_and_the_figures(export):
    report, _, workbook = export
    values = {value for row in workbook["Summary"].values for value in row}
    assert {report.headline, report.caveat} <= values
    assert pytest.approx(report.result.cost.total) in [v for v in values if isinstance(v, float)]


def test_charts_store_the_values_of_the_cells_that_they_refer_to(export):
    _, _, workbook = export
    charts = workbook["Summary"]._charts
    assert len(charts) == 3
    for series in (each for chart in charts for each in chart.series):
        sheet, cells = series.val.numRef.f.split("!")
        referred = [cell.value for (cell,) in workbook[sheet.strip("'")][cells.replace("$", "")]]
        assert [float(point.v) for point in series.val.numRef.numCache.pt] == pytest.approx(
            referred
        )


def test_no_text_of_the_users_becomes_a_formula(tmp_path):
    document = document_with(offer("=A-12", "=1+1", Policy="\x07")).with_setting("Product", "=B1")
    document = document.with_setting("Due date", date(2030, 1, 7))
    export_results(tmp_path / "plan.xlsx", report_of(document))
    workbook = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}
    assert "=A-12" in [cell.value for row in workbook["Summary"].iter_rows() for cell in row]


def test_results_give_way_to_the_users_sheet_names(tmp_path):
    own = (OtherSheet("Comparison", (("mine",),)),)
    report = report_of(replace(document_with(), other_sheets=own))
    export_results(tmp_path / "plan.xlsx", report, [*report.sheets, replace(EXTRA, title="Offers")])
    workbook = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert workbook["Summary"]._charts[0].series[0].val.numRef.f.startswith("'Comparison (2)'!")
    assert body(workbook["Offers (2)"]) == [("x",)]
    assert load_document([tmp_path / "plan.xlsx"]).other_sheets == own


def test_odd_entries_read_as_in_the_window(tmp_path):
    table = Table("Odd", (Field("Price", Style.MONEY),), ((math.inf,), (math.nan,), (0.0004,)))
    export_tables(tmp_path / "t.xlsx", document_with(), [table, replace(EXTRA, rows=())])
    workbook = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert body(workbook["Odd"]) == [("no limit",), (None,), (0.0004,)]
    assert workbook["Odd"].cell(HEADER_ROW + 3, 1).number_format == "0.0000"
    assert workbook["Extra"]["A3"].value == "There is nothing to list."


def test_a_table_longer_than_a_sheet_goes_on_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(result_sheets, "MOST_ROWS", HEADER_ROW + 3)
    table = Table("Long", (Field("N", Style.COUNT),), tuple((n,) for n in range(5)))
    export_tables(tmp_path / "t.xlsx", document_with(), [table])
    workbook = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert body(workbook["Long"]) + body(workbook["Long (2)"]) == list(table.rows)
    assert "rows 4 to 5 of 5" in workbook["Long (2)"]["A3"].value


def test_only_extreme_figures_get_formats_of_their_own(tmp_path):
    fields = Field("Saving", Style.MONEY), Field("Chance", Style.PERCENT)
    table = Table("T", fields, ((25.6226, 0.5), (0.0026, 0.99999), (0.0, 1e-9), (-0.053, 1.0)))
    export_tables(tmp_path / "t.xlsx", document_with(), [table])
    rows = openpyxl.load_workbook(tmp_path / "t.xlsx")["T"].iter_rows(HEADER_ROW + 1, max_col=2)
    assert [[cell.number_format for cell in row] for row in rows] == [
        ["#,##0.00", "0.0%"],
        ["0.0000", '[>=0.9995]"> 99.9%";0.0%'],
        ["#,##0.00", '[<0.0005]"< 0.1%";0.0%'],
        ["0.000", "0.0%"],
    ]


def test_the_contents_link_to_every_other_sheet(tmp_path):
    own = (OtherSheet("Buyer's notes", (("mine",),)),)
    export_results(tmp_path / "p.xlsx", report_of(replace(document_with(), other_sheets=own)))
    workbook = openpyxl.load_workbook(tmp_path / "p.xlsx")
    links = {c.value: c.hyperlink.location for c in workbook["Contents"]["A"] if c.hyperlink}
    assert list(links) == [name for name in workbook.sheetnames if name != "Contents"]
    assert links["Buyer's notes"] == "'Buyer''s notes'!A1"


def test_an_export_keeps_to_the_rules_that_excel_enforces(export):
    """LibreOffice overlooks these, and Excel offers to repair the file."""
    _, path, workbook = export
    for sheet in workbook:
        assert len(sheet.title) <= 31
        assert all(a.isdisjoint(b) for a, b in combinations(sheet.merged_cells.ranges, 2))
        assert all((row.height or 0) <= 409 for row in sheet.row_dimensions.values())
        for rule in sheet.data_validations.dataValidation:
            assert max(len(text or "") for text in (rule.prompt, rule.error, rule.formula1)) <= 255
            assert len(rule.errorTitle or "") <= 32
    with ZipFile(path) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        parts = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}
    styles = parts["xl/styles.xml"]
    order = ["b", "sz", "color", "name", "family", "scheme"]
    for font in styles.findall(".//{*}font"):
        tags = [each.tag.partition("}")[2] for each in font]
        assert tags == sorted(tags, key=order.index)
    for sheet in (part for name, part in parts.items() if name.startswith("xl/worksheets/sheet")):
        lines = [int(row.get("r")) for row in sheet.findall(".//{*}row")]
        assert lines == sorted(set(lines))
        used = max(int(cell.get("s", 0)) for cell in sheet.findall(".//{*}c"))
        assert used < len(styles.find("{*}cellXfs"))
