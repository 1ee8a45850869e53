import random
import struct
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from olas_planner.base.atomic import SaveError
from olas_planner.base.faults import InputError
from olas_planner.example import example_document
from olas_planner.export.save import save_document
from olas_planner.export.xlsx.cells import LONGEST_TEXT, MOST_ROWS
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from olas_planner.workbook.document import BadCell, InputTable, OtherSheet, Row
from olas_planner.workbook.sheets import DELIVERIES, DEMAND, OFFERS, SCENARIOS, sheets_in
from tests.planner.export.documents import contents, document_with, offer

AWKWARD = [
    "=A-12",
    "+1",
    "@x",
    "00417",
    "3E5",
    "1/2",
    "TRUE",
    "<b>&amp;",
    "_x0041_",
    "Total",
    "名😀",
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "données 1.xlsx"


@pytest.fixture
def reopened(path):
    def save_and_open(document):
        save_document(document, path)
        return load_document([path])

    return save_and_open


def test_the_example_reopens_whole(reopened):
    document = example_document()
    again = reopened(document)
    assert contents(again) == contents(document)
    assert again.setting("Format version") == 2
    assert again.notes == ()


@pytest.mark.parametrize("name", ["market-30-low-backlog", "lumpy-10", "two-parts"])
def test_a_case_reopens_to_the_same_problem(reopened, cases, name):
    document = load_document([cases / f"{name}.xlsx"])
    assert build_study(reopened(document)).problem == build_study(document).problem


def test_numbers_keep_their_last_bit(reopened, path):
    rng = random.Random(1)
    prices = [0.1 + 0.2, 5e-324, 1e22, 2.0**53 + 2, *(rng.random() for _ in range(100))]
    prices += [struct.unpack("<d", struct.pack("<Q", rng.getrandbits(62)))[0] for _ in range(100)]
    again = reopened(document_with(*(offer(f"P{at}", price=p) for at, p in enumerate(prices))))
    assert again.table(OFFERS).column("Price") == prices
    assert [cell.value for cell in openpyxl.load_workbook(path)["Offers"]["D"][1:]] == prices


def test_a_share_above_one_is_not_reread_as_a_percentage(reopened):
    document = document_with().with_setting("Annual holding rate", 7.3)
    assert reopened(document).setting("Annual holding rate") == 7.3


def test_text_stays_text(reopened, path):
    again = reopened(document_with(*(offer(name, name) for name in AWKWARD)))
    assert again.table(OFFERS).column("Component") == AWKWARD
    cells = openpyxl.load_workbook(path)["Offers"]["A"][1:]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}


def test_own_columns_and_sheets_are_carried_along(reopened):
    own = (" two\r\nlines ", "bell\x07\x00\uffff", "=1+1", 0.1, date(2027, 1, 2), None)
    own += (datetime(2027, 1, 2, 13, 45, 10), "#N/A")
    offers = document_with().table(OFFERS)
    headers = ("Buyer", "=Note", "Vendor", "Cost", "Seen", "Blank", "At", "Code")
    table = InputTable(OFFERS, (Row((*offers.rows[0].values, *own)),), headers)
    notes = OtherSheet("Help", (own, (None,) * 7 + ("end",)))
    document = replace(document_with().with_table(table), other_sheets=(notes,))
    assert contents(reopened(reopened(document))) == contents(document)


def test_an_own_column_with_one_of_our_names_stays_the_users(reopened):
    values = document_with().table(OFFERS).rows[0].values
    table = InputTable(OFFERS, (Row((*values, 99.0, 98.0, "x")),), ("Price", "price", ""))
    again = reopened(document_with().with_table(table)).table(OFFERS)
    assert [row.values for row in again.rows] == [table.rows[0].values]


def test_sheet_names_are_made_legal_and_distinct(reopened):
    names = ["a/b:c*[d]?", "Deliveries", "notes", "NOTES", "x" * 40, "x" * 41, "'", "History"]
    others = tuple(OtherSheet(name, ((float(at),),)) for at, name in enumerate(names))
    again = reopened(replace(document_with(), other_sheets=others)).other_sheets
    assert [each.rows for each in again] == [each.rows for each in others]
    assert [each.name for each in again] == [
        *("a b c  d", "Deliveries (2)", "notes", "NOTES (2)", "x" * 30 + "…"),
        *("x" * 26 + "… (2)", "Sheet", "History (2)"),
    ]


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("Price", "#DIV/0!"),
        ("Price", "on request"),
        ("Price", "1,375"),
        ("Price", ""),
        ("Price", "=B2*2"),
        ("Supplier", "#N/A"),
        ("Supplier", "#SPILL!"),
        ("Component", "2027-03-01"),
        ("Valid from", "01/02/2027"),
        ("Rule", "maybe"),
    ],
)
def test_a_bad_cell_comes_back_bad_with_its_text_kept(reopened, column, text):
    again = reopened(document_with({**offer(), column: BadCell(text, "Bad.", "Mend it.")}))
    (cell,) = again.table(OFFERS).column(column)
    assert isinstance(cell, BadCell)
    kept = [row[-1] or "" for sheet in again.other_sheets for row in sheet.rows]
    assert text in (cell.text, *kept)
    with pytest.raises(InputError):
        build_study(again)


def test_text_too_long_for_a_cell_is_kept_in_pieces(reopened):
    first, second = "😀" * 20_000 + "a", "😀" * 20_000 + "b"
    again = reopened(document_with(offer(first), offer(second), offer(first, "Far")))
    names = again.table(OFFERS).column("Component")
    assert names[0] == names[2] != names[1]
    assert all(len(name.encode("utf-16-le")) <= 2 * LONGEST_TEXT for name in names)
    assert "".join(row[-1] for row in again.other_sheets[0].rows[1:]) == first + second


def test_scenario_values_keep_their_types(reopened):
    values = {"Due date": date(2027, 5, 3), "On-time target": 0.95, "Rule": "excluded"}
    values |= {"Price change": -0.03, "Extra lead time": 4.0, "Pinned lead time": None}
    rows = [{"Scenario": "S", "Change": name, "Value": value} for name, value in values.items()]
    document = document_with().with_table(InputTable(SCENARIOS).with_rows_added(*rows))
    assert contents(reopened(document)) == contents(document)


def test_every_input_sheet_has_its_headers_in_row_one(path):
    rows = [{"Due date": date(2027, 1, day), "Quantity": 5.0} for day in (4, 11)]
    save_document(document_with().with_table(InputTable(DEMAND).with_rows_added(*rows)), path)
    workbook = openpyxl.load_workbook(path)
    for sheet in sheets_in(1):
        assert [cell.value for cell in workbook[sheet.name][1]] == [
            c.name for c in sheet.columns_in(1)
        ]
        assert workbook[sheet.name].freeze_panes == "A2"
    assert workbook["Demand"]["A3"].value == datetime(2027, 1, 11)
    # A streaming reader trusts the sheet's stated extent.
    streamed = openpyxl.load_workbook(path, read_only=True)
    assert len(list(streamed["Demand"].rows)) == 3
    streamed.close()


def test_more_rows_than_excel_holds_are_refused_by_name(path):
    table = InputTable(DEMAND, (Row((None, 1.0, None)),) * MOST_ROWS)
    with pytest.raises(SaveError, match=r"Demand has 1,048,577 rows.*only 1,048,576"):
        save_document(document_with().with_table(table), path)
    assert not path.exists()


def test_progress_rises_to_the_end(path):
    table = InputTable(DELIVERIES)
    table = replace(table, rows=(table.new_row({"Component": "A"}),) * 3000)
    shares = []
    save_document(document_with().with_table(table), path, lambda _, share: shares.append(share))
    known = [share for share in shares if share is not None]
    assert len(known) > 5
    assert known == sorted(known)
    assert known[-1] == 1
