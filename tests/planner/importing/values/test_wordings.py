"""What a cell says in words, marks, formats and other encodings."""

from datetime import date

import openpyxl
import pytest
from openpyxl.styles import Font

from olas_planner.base.faults import InputError
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from tests.planner.importing.sheets import (
    HEAD,
    PAST,
    load,
    load_csv,
    notes,
    offers,
    rows,
    took,
    write_xlsx,
)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("approx. 6 wks", 42),
        ("six weeks", 42),
        ("4-6 weeks ARO", 42),
        ("4 bis 6 Wochen", 42),
        ("4 weeks to 6 weeks", 42),
        ("environ 3 semaines", 21),
        ("3 semanas", 21),
        ("up to 10 days", 10),
        ("~2 weeks", 14),
        ("6W", 42),
        ("1M", 30),
        ("2W+3D", 17),
        ("<2W>", 14),
        ("ex stock", 0),
        ("30天", 30),
    ],
)
def test_lead_times_in_words(tmp_path, text, days):
    assert offers(load_csv(tmp_path, f"{HEAD}\nP,S,10,{text}")) == [("P", "S", 10, days)]


@pytest.mark.parametrize("text", ["> 6 weeks", "6+ weeks", "soon", "at least 6 weeks"])
def test_a_lead_time_without_an_end_is_an_error(tmp_path, text):
    with pytest.raises(InputError, match="cell D2"):
        build_study(load(tmp_path, prices=f"{HEAD}\nP,S,10,{text}"))


@pytest.mark.parametrize("week", ["2026-W03", "2026W03", "KW 3/2026", "CW03 2026", "wk 3 26"])
def test_week_dates(tmp_path, week):
    document = load_csv(tmp_path, f"{PAST}\nP,S,{week},2026-02-01,1")
    assert rows(document, "Deliveries", "Order date") == [date(2026, 1, 12)]
    assert "counts as its Monday" in notes(document)


@pytest.mark.parametrize("text", ["No quote", "n/a", "-", "kein Angebot", "on request", "NB"])
def test_no_bid_counts_only_where_another_supplier_has_a_price(tmp_path, text):
    assert offers(load_csv(tmp_path, f"{HEAD}\nP,S,{text},\nP,T,3,5")) == [("P", "T", 3, 5)]
    with pytest.raises(InputError, match="cell C2"):
        build_study(load(tmp_path, prices=f"{HEAD}\nP,S,{text},\nQ,T,3,5"))


@pytest.mark.parametrize("status", ["Annullato", "Geannuleerd", "已取消", "キャンセル", "Devuelto"])
def test_status_words(tmp_path, status):
    text = (
        f"{PAST},Doc. Status\nP,S,2026-01-01,2026-01-11,1,ok\nP,S,2026-01-01,2026-03-01,1,{status}"
    )
    assert took(load(tmp_path, past=text)) == [("S", 10)]


@pytest.mark.parametrize(
    ("header", "mark"), [("Item status", "Obsolete"), ("Note", "withdrawn"), ("Gesperrt", "X")]
)
def test_a_withdrawn_offer_is_passed_over(tmp_path, header, mark):
    document = load_csv(tmp_path, f"{HEAD},{header}\nP,S,1,5,{mark}\nP,T,3,5,")
    assert offers(document) == [("P", "T", 3, 5)]
    assert f"E2: Passed over for “{mark}”" in notes(document)


def test_what_only_the_look_of_a_cell_says(tmp_path):
    path = write_xlsx(tmp_path, {"x": [HEAD.split(","), [417, "S", 1, 5], [417, "T", 9, 2]]})
    book = openpyxl.load_workbook(path)
    book.active["C2"].font = Font(strike=True)
    for cell, pattern in (("A3", '"P-"0000'), ("C3", '#,##0.00 "CHF"'), ("D3", '0 "Wochen"')):
        book.active[cell].number_format = pattern
    book.active["A1048576"] = book.active["WQJ2"] = "x"
    book.save(path)
    document = load_document([path])
    assert offers(document) == [("P-0417", "T", 9, 14)]
    assert rows(document, "Offers", "Currency") == ["CHF"]
    assert "struck through" in notes(document)
    assert "2 stray cells" in notes(document)


@pytest.mark.parametrize(
    ("encoding", "name"), [("gbk", "南方机械"), ("shift_jis", "山田製作所"), ("big5", "大同電機")]
)
def test_a_short_file_in_an_east_asian_encoding(tmp_path, encoding, name):
    (tmp_path / "a.csv").write_bytes(f"{HEAD}\nP,{name},9,5\n".encode(encoding))
    assert rows(load_document([tmp_path / "a.csv"]), "Offers", "Supplier") == [name]
