import pytest

from olas_planner.base.faults import InputError
from olas_planner.importing.load import load_document
from olas_planner.workbook.document import BadCell
from tests.planner.importing.sheets import load_csv, rows, write_xlsx

SHARES = [("A", 5, 0.2), ("A", 10, 0.5), ("A", 20, 0.3), ("B", 10, 0.125), ("B", 20, 0.875)]


def long(header, *figures):
    lines = (f"{part};S;{time};{x}" for (part, time, _), x in zip(SHARES, figures, strict=True))
    return "\n".join((f"Component;Supplier;Lead time;{header}", *lines))


@pytest.mark.parametrize(
    "text",
    [
        long("Probability", 20, 50, 30, 12.5, 87.5),
        long("Probability (%)", 0.2, 0.5, 0.3, 0.125, 0.875),
        long("Probabilité", "20 %", "50 %", "30 %", "12,500 %", "87,500 %"),
        long("Probability", "20%", "50%", "30%", 12.5, 87.5),
        long("Frequency", 0.2, 0.5, 0.3, 0.125, 0.875),
        long("Frequency (%)", 20, 50, 30, 12.5, 87.5),
        long("Cumulative probability", 0.2, 0.7, 1, 0.125, 1),
        long("Probability", 20, 70, 100, 12.5, 100),
        "Component;Supplier;5;10;20\nA;S;0,2;0,5;0,3\nB;S;;0,125;0,875",
        "Component;Supplier;5 days;10 days;20 days;Total\nA;S;20;50;30;100\nB;S;0;12.5;87.5;100",
        "Part;Vendor;≤5;≤10;≤20;≤30\nA;S;20%;70%;100%;100%\nB;S;0%;12.5%;100%;100%",
        "Part;Vendor;LT 20;LT 10;LT 5\nA;S;1;0.7;0.2\nB;S;1;0.125;0",
        "Part;Vendor;≤5;6-10;11-20\nA;S;0.2;0.5;0.3\nB;S;-;0.125;0.875",
        "Part;Vendor;Price;P(5);P(10);P(20)\nA;S;3;0.2;0.5;0.3\nB;S;4;0;0.125;0.875",
    ],
)
def test_every_layout_gives_the_same_probabilities(tmp_path, text):
    found = rows(load_csv(tmp_path, text), "Lead times", "Component", "Lead time", "Probability")
    assert sorted(row for row in found if row[2]) == SHARES


@pytest.mark.parametrize(
    "text",
    [
        long("Count", 2, 5, 3, 1, 7),
        long("Cumulative count", 2, 7, 10, 1, 8),
        "Component;Supplier;5;10;20\nA;S;2;5;3\nB;S;0;1;7",
    ],
)
def test_counts(tmp_path, text):
    document = load_csv(tmp_path, text)
    assert rows(document, "Lead times", "Count") == [2, 5, 3, 1, 7]
    assert not any(rows(document, "Lead times", "Probability"))


def test_probabilities_that_do_not_add_up_are_left_for_the_checks(tmp_path):
    figures = [0.2, 0.5, 0.2, 0.5, 0.9]
    assert (
        rows(load_csv(tmp_path, long("Probability", *figures)), "Lead times", "Probability")
        == figures
    )


def test_nearly_100_could_be_percent_or_counts(tmp_path):
    text = "Component;Supplier;5;10\nA;S;45;50"
    with pytest.raises(InputError, match="percentages or counts"):
        load_csv(tmp_path, text)
    assert rows(
        load_csv(tmp_path, text, settings=["Distribution=counts"]), "Lead times", "Count"
    ) == [45, 50]


def test_faults_in_a_wide_table_name_their_own_cell(tmp_path):
    table = load_csv(tmp_path, "Part;Vendor;≤5;≤10;≤20\nA;S;0.6;0.5;1").tables["Lead times"]
    assert "lower than" in table.column("Probability")[1].cause
    assert table.fault(1, "Probability", "", "").cell == "D2"


def test_an_open_ended_column_is_not_dropped(tmp_path):
    document = load_csv(tmp_path, "Part;Vendor;5;10;>10\nA;S;2;5;3")
    assert isinstance(rows(document, "Lead times", "Lead time")[2], BadCell)


def test_a_title_over_wide_columns_gives_their_unit(tmp_path):
    cells = [["Part", "Vendor", "Lead time in weeks"], [None, None, 1, 2], ["A", "S", 0.5, 0.5]]
    merged = [("x", "A1:A2"), ("x", "B1:B2"), ("x", "C1:D1")]
    document = load_document([write_xlsx(tmp_path, {"x": cells}, merged=merged)])
    assert rows(document, "Lead times", "Component", "Lead time") == [("A", 7), ("A", 14)]


def test_numbered_columns_of_a_price_list_are_no_distribution(tmp_path):
    document = load_csv(tmp_path, "Part;Vendor;Price;100;500;2023\nA;S;9;8;7;1200")
    assert list(document.tables) == ["Offers"]
    assert document.tables["Offers"].extra_columns == ("100", "500", "2023")


def test_one_flat_table_holds_everything(tmp_path):
    document = load_csv(
        tmp_path,
        """Component,Holding cost,Supplier,Price,Lead time,Probability
        A,0.1,S,3,5,0.5
        A,,S,3,6,0.5
        A,0.1,T,4,2,1""",
    )
    assert rows(document, "Components", "Component", "Holding cost") == [("A", 0.1)]
    assert rows(document, "Offers", "Supplier", "Price", "Quoted lead time") == [
        ("S", 3, None),
        ("T", 4, None),
    ]
    assert rows(document, "Lead times", "Probability") == [0.5, 0.5, 1]
