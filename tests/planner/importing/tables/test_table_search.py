from datetime import date

import pytest

from olas_planner.base.faults import InputError
from olas_planner.importing.load import load_document
from olas_planner.workbook.sheets import RESULTS_MARK
from tests.planner.importing.sheets import load_csv, notes, rows, write_xlsx

HEADER = ["Component", "Supplier", "Price"]
OFFERS = [("A", "S", 3), ("A", "T", 4), ("B", "S", 5)]


def load(folder, sheets, **options):
    return load_document([write_xlsx(folder, sheets, **options)])


def test_titles_gaps_totals_and_remarks_are_set_aside_and_kept(tmp_path):
    cells = [
        ["Price list 2027"],
        ["Supplier:", "all", "Currency:", "EUR"],
        [],
        HEADER,
        *OFFERS[:2],
        ["A Total", None, 7],
        [],
        HEADER,
        OFFERS[2],
        ["Grand total", None, 12],
        [],
        ["Prices exclude VAT"],
    ]
    document = load(tmp_path, {"List": [[None, *row] for row in cells]})
    assert rows(document, "Offers", *HEADER) == OFFERS
    assert document.tables["Offers"].fault(2, "Price", "", "").cell == "D10"
    assert "3 of the rows (7, 11, 13)" in notes(document)
    (kept,) = document.other_sheets
    assert [row[1] for row in kept.rows] == [cells[line][0] for line in (0, 1, 6, 10, 12)]


def test_a_total_without_a_label_must_add_up(tmp_path):
    assert (
        len(rows(load(tmp_path, {"x": [HEADER, *OFFERS, [None, None, 12]]}), "Offers", "Price"))
        == 3
    )
    assert (
        len(rows(load(tmp_path, {"x": [HEADER, *OFFERS, [None, None, 11]]}), "Offers", "Price"))
        == 4
    )


def test_names_that_sound_like_totals_and_unfinished_rows_are_data(tmp_path):
    offers = [
        ("Oil", "Total", 3),
        ("Total station", "S", 4),
        ("Sum", "S", 1),
        ("Hex bolt", None, None),
    ]
    parts = [["Component", "Holding cost"], ["Total station", 1], ["Oil", 2], ["Total", 3]]
    document = load(tmp_path, {"Offers": [HEADER, *offers], "Components": parts})
    assert rows(document, "Offers", *HEADER) == offers
    assert rows(document, "Components", "Component") == ["Total station", "Oil"]


def test_merged_cells_count_for_each_row(tmp_path):
    cells = [["Quotes"], HEADER, ["A", "S", 3], [None, "T", 4], ["Fasteners"], ["B", "S", 5]]
    merged = [("x", "A1:C1"), ("x", "A3:A4"), ("x", "A5:C5")]
    assert rows(load(tmp_path, {"x": cells}, merged=merged), "Offers", *HEADER) == OFFERS


def test_tables_above_one_another(tmp_path):
    cells = [
        ["Backlog cost", 50],
        ["Period", "Weeks"],
        [],
        ["Parts"],
        ["Part", "Qty"],
        ["A", 2],
        [],
        ["Prices"],
        HEADER,
        *OFFERS,
    ]
    document = load(tmp_path, {"All": cells})
    assert (document.setting("Backlog cost"), document.setting("Period")) == (50, "week")
    assert rows(document, "Components", "Component", "Quantity per product") == [("A", 2)]
    assert rows(document, "Offers", *HEADER) == OFFERS


def test_tables_side_by_side(tmp_path):
    demand = [[], ["Due date", "Quantity"], [date(2027, 6, 1), 200], []]
    cells = [[*a, None, *b] for a, b in zip([HEADER, *OFFERS], demand, strict=True)]
    document = load(tmp_path, {"All": cells})
    assert rows(document, "Offers", *HEADER) == OFFERS
    assert rows(document, "Demand", "Due date", "Quantity") == [(date(2027, 6, 1), 200)]


def test_a_blank_column_does_not_split_a_table(tmp_path):
    cells = [[a, None, b, c] for a, b, c in (HEADER, *OFFERS)]
    assert rows(load(tmp_path, {"x": cells}), "Offers", *HEADER) == OFFERS


def test_nothing_of_the_users_is_dropped(tmp_path):
    document = load(
        tmp_path,
        {
            "Settings": [
                ["Setting", "Value", "Why"],
                ["backlog_cost", "50 €", "fine"],
                ["Boss", 7],
            ],
            "Offers": [["Note", *HEADER, "Price", None], ["new ", "A", "S", "ask", 9, "x"]],
            "Old prices": [HEADER, ["A", "S", 1]],
            "Secret": [["Part", "Qty"], ["A", 2]],
            "Plan": [[f"{RESULTS_MARK}: plan"], HEADER, ["A", "S", 1]],
        },
        hidden=["Secret"],
    )
    assert [row.values for row in document.tables["Settings"].rows] == [
        ("Backlog cost", 50, "fine"),
        ("Boss", 7, None),
    ]
    offers = document.tables["Offers"]
    assert offers.extra_columns == ("Note", "Price 2", "Column 6")
    assert offers.rows[0].values[-3:] == ("new ", 9, "x")
    assert offers.column("Price")[0].text == "ask"
    assert [sheet.name for sheet in document.other_sheets] == ["Old prices", "Secret"]
    assert "looks like Offers, but was not used" in notes(document)
    assert "Several columns are headed “Price”" in notes(document)


def test_our_sheet_without_a_required_column_is_named(tmp_path):
    with pytest.raises(InputError, match=r"sheet Offers, cell A1: .*Did you mean “Prise”"):
        load(tmp_path, {"Offers": [["Component", "Supplier", "Prise"], OFFERS[0]]})


def test_a_misspelt_optional_column_is_pointed_out(tmp_path):
    parts = [["Component", "Quantity per prodct", "Annual holding cost"], ["A", 2, 1]]
    text = notes(load(tmp_path, {"Components": parts}))
    assert "cell B1: The column “Quantity per prodct” is not used, but may be" in text
    assert "may be Holding cost" in text


def test_settings_take_units_from_their_names(tmp_path):
    cells = [["Holding rate (%)", 4], ["Backlog cost (per day)", 10], ["Période", "semaine"]]
    document = load(tmp_path, {"Settings": [*cells, ["Backlog cost (2023)", 1]]})
    assert rows(document, "Settings", "Setting", "Value") == [
        ("Annual holding rate", 0.04),
        ("Backlog cost", 70),
        ("Period", "week"),
        ("Backlog cost (2023)", 1),
    ]


def test_unknown_headers_are_listed_and_can_be_named(tmp_path):
    text = "Title\nWhat,Who,How much\nA,S,3"
    with pytest.raises(InputError, match=r"cell A2: .*“What”, “Who”, “How much”"):
        load_csv(tmp_path, text)
    columns = ["component=What", "Supplier=who", "Price = How much"]
    assert rows(load_csv(tmp_path, text, columns=columns), "Offers", *HEADER) == OFFERS[:1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": ["Suplier=Vendor"]}, "Did you mean “Supplier”"),
        ({"columns": ["Vendor=Supplier"]}, "Our name comes first"),
        ({"columns": ["Supplier=Vendr"]}, "Did you mean “Vendor”"),
        ({"columns": ["Supplier"]}, 'no "="'),
        ({"columns": ["Holding cost=Price"]}, "has no Holding cost"),
        ({"settings": ["Backlog cots=5"]}, "Did you mean “Backlog cost”"),
        ({"settings": ["Backlog cost=lots"]}, "not a number"),
        ({"settings": ["Backlog cost=1,375"]}, "1.375 or 1375"),
        ({"settings": ["Date order=yes"]}, "day first or month first"),
        ({"settings": ["Components=Bolts"]}, "Did you mean “Bolt”"),
    ],
)
def test_mistakes_on_the_command_line(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        load_csv(tmp_path, "Part,Vendor,Price\nBolt,S,3", **options)


def test_set_overrides_the_file_and_picks_components(tmp_path):
    sheets = {
        "Settings": [["Setting", "Value"], ["Backlog cost", 5], ["Period", "week"]],
        "Components": [["Component", "Quantity per product"], ["A", 2], ["C", 1]],
        "Offers": [HEADER, *OFFERS],
    }
    settings = ["Backlog cost=10 per day", "Quantity=1.250", "Components=b; A"]
    document = load_document([write_xlsx(tmp_path, sheets)], settings=settings)
    assert (document.setting("Backlog cost"), document.setting("Quantity")) == (70, 1.25)
    assert rows(document, "Components", "Component", "Quantity per product") == [
        ("A", 2),
        ("B", None),
    ]
