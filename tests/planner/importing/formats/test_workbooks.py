import random
import shutil
import struct
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest

from olas_planner.base.faults import cell_name
from olas_planner.importing.formats import file_reader as reading
from olas_planner.importing.formats import read_grids
from olas_planner.importing.formats.cell_styles import formatted
from tests.planner.importing.formats import files
from tests.planner.importing.formats.files import ods_cell, ods_row, shown, xlsb_cell, xlsb_row

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_each_format_gives_the_same_cells_whatever_its_name(suffix, tmp_path):
    prices, old = read_grids(shutil.copy(SAMPLES / f"prices.{suffix}", tmp_path / "März.csv"))
    assert (prices.file, prices.sheet, prices.hidden) == ("März.csv", "Prices", False)
    assert shown(prices) == [
        ["Price list", "", ""],
        ["Part", "Price", "Valid from"],
        ["00417", 13.75, date(2026, 3, 1)],
        ["Müller  €", {"#DIV/0!"}, datetime(2026, 3, 1, 8, 30)],
        ["", 27.5, {"#N/A"}],
        [True, formatted(21, prices.rows[5][1].format), time(8, 30)],
    ]
    assert prices.rows[5][1].shown == "21 days"
    assert prices.merged == ((0, 0, 0, 2),)
    quarter = formatted(0.25, old.rows[1][1].format)
    assert (old.sheet, old.hidden, old.rows) == ("Old", True, [["", ""], ["", quarter]])
    assert quarter.format.percent


def test_formulas_written_by_a_library_are_uncalculated_and_charts_are_no_sheets(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active["C3"] = 4
    workbook.active["D4"] = '=IF(C3<5,"a",2)'
    workbook.create_chartsheet().add_chart(openpyxl.chart.BarChart())
    workbook.save(tmp_path / "a.xlsx")
    (grid,) = read_grids(tmp_path / "a.xlsx")
    assert shown(grid)[2:] == [["", "", 4, ""], ["", "", "", {'=IF(C3<5,"a",2)'}]]
    assert "never been calculated" in grid.rows[3][3].cause


@pytest.mark.parametrize(
    ("workbook", "second", "expected"),
    [
        ('<calcPr fullCalcOnLoad="1"/>', 0, [{"=1-1"}, {"=A1"}]),
        ('<calcPr fullCalcOnLoad="1"/>', 7, [0, 7]),
        ("", 0, [0, 0]),
    ],
)
def test_zeros_that_stand_in_for_results_are_not_believed(workbook, second, expected, tmp_path):
    row = f'<row><c r="A1"><f>1-1</f><v>0</v></c><c r="B1"><f>A1</f><v>{second}</v></c></row>'
    (grid,) = read_grids(files.write_xlsx(tmp_path / "a.xlsx", row, workbook=workbook))
    assert shown(grid) == [expected]


@pytest.mark.parametrize("seed", range(24))
def test_bad_cells_are_found_however_the_xml_is_spelled_and_cut(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(reading, "_CHUNK_BYTES", rng.randrange(90, 400))
    place = rng.choice([' r="{}"', " s='0' r='{}'", ""])
    forms = [
        ("><v>3</v></c>", 3),
        ("/>", ""),
        (' t="inlineStr"><is><t>"e" &lt;f</t></is></c>', '"e" <f'),
        (' t="str"><f>""</f><v></v></c>', ""),
        (' t="e"><v>#REF!</v></c>', {"#REF!"}),
        (' t="e"><f>X</f><v>#SPILL!</v></c>', {"#SPILL!"}),
        ("><f>1+2</f></c>", {"=1+2"}),
    ]
    table = [[*rng.choices(forms, [30, 9, 1, 1, 1, 1, 1], k=3), forms[0]] for _ in range(30)]
    xml = "".join(
        "<row>"
        + "".join(f"<c{place.format(cell_name(r, c))}{form}" for c, (form, _) in enumerate(row))
        + "</row>"
        for r, row in enumerate(table)
    )
    (grid,) = read_grids(files.write_xlsx(tmp_path / "a.xlsx", xml, prefixed=seed % 2))
    assert shown(grid) == [[value for _, value in row] for row in table]


def test_xlsb_errors_merged_ranges_and_epoch(tmp_path):
    cells = xlsb_row(1) + xlsb_cell(5, 1, struct.pack("<d", 2.5)) + xlsb_cell(3, 2, b"\x2a")
    cells += xlsb_row(2) + xlsb_cell(11, 0, b"\x07" + bytes(10))
    merged = files.xlsb_record(176, struct.pack("<4I", 1, 2, 1, 1))
    (grid,) = read_grids(files.write_xlsb(tmp_path / "a.xlsb", cells, merged))
    assert shown(grid) == [["", "", ""], ["", 2.5, {"#N/A"}], [{"#DIV/0!"}, "", ""]]
    assert (grid.merged, grid.dates_from_1904) == (((1, 1, 2, 1),), True)


def test_bare_record_stream_of_an_old_export(tmp_path):
    text = "Müller €".encode("cp1252")
    (tmp_path / "old.xls").write_bytes(
        struct.pack("<6H", 0x809, 8, 0, 0x10, 0, 0)
        + struct.pack("<6H", 0x204, 8 + len(text), 0, 0, 0, len(text))
        + text
        + struct.pack("<5Hd", 0x203, 14, 0, 1, 0, 13.75)
        + struct.pack("<2H", 0x0A, 0)
    )
    (grid,) = read_grids(tmp_path / "old.xls")
    assert (grid.sheet, grid.rows) == ("old", [["Müller €", 13.75]])


def test_ods_repeats_are_expanded_only_where_filled(tmp_path):
    formula = '<table:table-cell table:formula="of:=[.A1]*2"/>'
    rows = ods_row(ods_cell() + ods_cell(5, times=2) + ods_cell(times=16_000), times=2)
    rows += ods_row(ods_cell()) + ods_row(formula) + ods_row(ods_cell(times=16_384), 1_048_000)
    (tmp_path / "a.fods").write_text(files.ods_content(rows))
    for path in (files.write_ods(tmp_path / "a.ods", rows), tmp_path / "a.fods"):
        (grid,) = read_grids(path)
        assert shown(grid) == [["", 5, 5], ["", 5, 5], ["", "", ""], [{"=[.A1]*2"}, "", ""]]


def test_xml_spreadsheet_2003(tmp_path):
    (tmp_path / "a.xls").write_text(
        """
        <?xml version="1.0" encoding="windows-1252"?>
        <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
          xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
        <Worksheet ss:Name="Preise"><Table>
        <Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Mü<B>ller</B> €</Data>
          <Comment><ss:Data>a note</ss:Data></Comment></Cell>
          <Cell><Data ss:Type="Number">13.75</Data></Cell></Row>
        <Row ss:Index="3"><Cell ss:Formula="=RC[1]"/>
          <Cell ss:Index="3"><Data ss:Type="DateTime">2026-03-01T00:00:00.000</Data></Cell></Row>
        <Row><Cell><Data ss:Type="Error">#N/A</Data></Cell>
          <Cell><Data ss:Type="Boolean">1</Data></Cell></Row>
        </Table><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
        </Workbook>""",
        encoding="cp1252",
    )
    (grid,) = read_grids(tmp_path / "a.xls")
    assert shown(grid) == [
        ["Müller €", "", 13.75],
        ["", "", ""],
        [{"=RC[1]"}, "", date(2026, 3, 1)],
        [{"#N/A"}, True, ""],
    ]
    assert (grid.sheet, grid.hidden, grid.merged) == ("Preise", True, ((0, 0, 0, 1),))
