from datetime import date, timedelta

import pytest

from olas_planner.base.faults import InputError
from olas_planner.importing.load import load_document
from olas_planner.workbook.document import BadCell
from tests.planner.importing.sheets import load_csv, notes, rows, write_csv, write_xlsx


def prices(folder, *texts, **options):
    lines = "\n".join(f"P{n};S;{text}" for n, text in enumerate(texts))
    return rows(
        load_csv(folder, f"Component;Supplier;Price\n{lines}", **options), "Offers", "Price"
    )


def due_dates(folder, *cells, header="Due date", **options):
    path = write_xlsx(folder, {"Demand": [[header, "Quantity"], *([cell, 1] for cell in cells)]})
    return rows(load_document([path], **options), "Demand", "Due date")


def test_one_clear_cell_settles_the_decimal_mark(tmp_path):
    assert prices(tmp_path, "1,375", "13,75", "1.200") == [1.375, 13.75, 1200]
    assert prices(tmp_path, "1,375", "13.75", "1.200") == [1375, 13.75, 1.2]
    assert prices(tmp_path, "13,75", "12.5") == [13.75, 12.5]


@pytest.mark.parametrize("texts", [("1,375", "20"), ("1.375", "20"), ("1,375", "2,5", "2.5")])
def test_an_unclear_decimal_mark_is_asked(tmp_path, texts):
    with pytest.raises(InputError, match=r"cell C2: .*1375.*Decimal mark=comma"):
        prices(tmp_path, *texts)
    expected = 1.375 if "," in texts[0] else 1375
    assert prices(tmp_path, *texts, settings=["Decimal mark=comma"])[0] == expected


def test_other_columns_and_a_comma_separator_tell_the_decimal_mark(tmp_path):
    document = load_csv(tmp_path, "Part;Vendor;Price;Lead time\nA;S;1,375;2,5")
    assert rows(document, "Offers", "Price") == [1.375]
    assert rows(load_csv(tmp_path, "Part,Vendor,Price\nA,S,1.375"), "Offers", "Price") == [1.375]


def test_one_clear_date_settles_the_order(tmp_path):
    assert due_dates(tmp_path, "01/02/2024", "13/02/2024")[0] == date(2024, 2, 1)
    assert due_dates(tmp_path, "01-02-2024", "2/13/2024")[0] == date(2024, 1, 2)
    assert due_dates(tmp_path, "01/02/2024", header="Due date (mm/dd/yyyy)") == [date(2024, 1, 2)]


@pytest.mark.parametrize("texts", [("01/02/2024",), ("01/02/2024", "13/02/2024", "02/13/2024")])
def test_an_unclear_order_is_asked(tmp_path, texts):
    with pytest.raises(InputError, match=r"cell A2: .*1 February 2024 or 2 January 2024"):
        due_dates(tmp_path, *texts)
    assert due_dates(tmp_path, *texts, settings=["date order=Month first"])[0] == date(2024, 1, 2)


def test_two_digit_years_that_may_come_first_are_asked(tmp_path):
    texts = ("24-01-05", "24-02-17", "24-03-28")
    with pytest.raises(InputError, match="year first"):
        due_dates(tmp_path, *texts)
    assert due_dates(tmp_path, *texts, settings=["Date order=year first"])[2] == date(2024, 3, 28)


def test_dates_that_a_spreadsheet_swapped_are_asked(tmp_path):
    true = [date(2024, 1, 2) + timedelta(8 * n) for n in range(20)]
    opened = [date(2024, d.day, d.month) if d.day <= 12 else f"{d:%m/%d/%Y}" for d in true]
    with pytest.raises(InputError, match="swapped day and month"):
        due_dates(tmp_path, *opened)
    assert due_dates(tmp_path, *opened, settings=["Swapped dates=yes"]) == true


def test_numbers_in_a_date_column(tmp_path):
    *days, bad = due_dates(tmp_path, 45352, 45352.75, 20240301, 12)
    assert days == [date(2024, 3, 1)] * 3
    assert isinstance(bad, BadCell)


def test_true_is_not_one(tmp_path):
    path = write_xlsx(
        tmp_path, {"x": [["Part", "Vendor", "Price"], ["A", "S", 1], ["B", "S", True]]}
    )
    one, bad = rows(load_document([path]), "Offers", "Price")
    assert (one, bad.text) == (1, "TRUE")


def names(folder, listed, offered):
    sheets = {
        "Components": [["Component"], *([name] for name in listed)],
        "Offers": [["Component", "Supplier", "Price"], *([name, "S", 1] for name in offered)],
    }
    document = load_document([write_xlsx(folder, sheets)])
    return rows(document, "Components", "Component"), rows(document, "Offers", "Component")


def test_part_numbers_match_however_they_are_stored(tmp_path):
    listed = ["00417", "3E5", "=A-12", "Hex bolt", "88", "1.10"]
    offered = [417, 300000, "=a-12", " HEX\u00a0 BOLT", 88, 1.1]
    assert names(tmp_path, listed, offered) == (listed, listed)
    assert names(tmp_path, offered[:2], listed[:2]) == (listed[:2], listed[:2])


def test_part_numbers_that_may_differ_stay_apart(tmp_path):
    assert names(tmp_path, ["00417", 417], [417]) == (["00417", "417"], ["417"])
    assert names(tmp_path, ["00417"], ["417"]) == (["00417"], ["417"])
    _, (unclear,) = names(tmp_path, ["00417", "0417"], [417])
    assert "“00417” or “0417”" in unclear.cause


def test_zeros_lost_in_one_text_file_come_back_with_a_note(tmp_path):
    paths = [
        write_csv(tmp_path, 'Part,Qty\n"=""00417""",2', "bom.csv"),
        write_csv(tmp_path, "Part,Vendor,Price\n417,S,1", "prices.csv"),
    ]
    document = load_document(paths)
    assert rows(document, "Offers", "Component") == ["00417"]
    assert "cell A2: The number 417 was taken for “00417”" in notes(document)
