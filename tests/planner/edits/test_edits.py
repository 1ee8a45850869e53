import random
from dataclasses import replace
from datetime import date

import pytest

from olas_planner.edits.changes import cleared, with_copies, with_texts, without_rows
from olas_planner.edits.entries import EntryLocale
from olas_planner.edits.offer_lookup import offer_of_row
from olas_planner.edits.pasting import PasteError, clipboard_cells, pasted
from olas_planner.edits.row_order import Arrangement
from olas_planner.study.build import build_study
from olas_planner.workbook.column import Column, Kind
from olas_planner.workbook.document import BadCell, InputTable, Row
from olas_planner.workbook.sheets import DEMAND, OFFERS, SCENARIOS, SETTINGS
from tests.planner.export.documents import document_with, offer

AMERICAN, GERMAN = EntryLocale(False, False), EntryLocale(True, True)
TABLE = document_with(offer("P10", "Far", 3.0), offer("p2", "Near", 1.5), offer("P1", "Far", None))
TABLE = TABLE.table(OFFERS)


def paste(table, text, place=0, column=0, locale=AMERICAN, shown=None, size=(1, 1)):
    selection = range(place, place + size[0]), range(column, column + size[1])
    shown = range(len(table.rows)) if shown is None else shown
    return pasted(table, text, shown, selection, locale)[0]


@pytest.mark.parametrize("locale", [AMERICAN, GERMAN])
@pytest.mark.parametrize("kind", [Kind.NUMBER, Kind.SHARE])
def test_an_editors_text_reads_back_to_the_same_number(locale, kind):
    rng, column = random.Random(2), Column("X", kind, "")
    numbers = [0.0, 1.375, 1375.0, -0.07, 1e-30, 1e25, *(rng.uniform(0, 50) for _ in range(200))]
    assert [locale.read(locale.write(n, kind), column) for n in numbers] == numbers


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("a\tb\r\nc\td\r\n", [["a", "b"], ["c", "d"]]),
        ("a\rb", [["a"], ["b"]]),
        ("a\n\nb\tc\n", [["a", ""], ["", ""], ["b", "c"]]),
        ('"two\nlines"\t"say ""hi"""\n', [["two\nlines", 'say "hi"']]),
        ('Pipe 3/4"\t"Best" bolts\n', [['Pipe 3/4"', '"Best" bolts']]),
        ('"open\nnext\n', [['"open'], ["next"]]),
        ("'=A-12\t'tis\n", [["=A-12", "'tis"]]),
    ],
)
def test_clipboard_text_is_cut_into_cells(text, cells):
    assert clipboard_cells(text) == cells


@pytest.mark.parametrize(
    ("locale", "text", "day", "quantity"),
    [
        (GERMAN, "01/02/2027\t1.375", date(2027, 2, 1), 1375),
        (AMERICAN, "01/02/2027\t1.375", date(2027, 1, 2), 1.375),
        (AMERICAN, "01.02.2027\t13,75", date(2027, 2, 1), 13.75),
        (AMERICAN, "01/02/2027\t1,375\n13/02/2027\t2,5", date(2027, 2, 1), 1.375),
        (GERMAN, "01/02/2027\t1.375\n02/13/2027\t2.5", date(2027, 1, 2), 1.375),
    ],
)
def test_a_paste_follows_its_own_column_and_then_the_region(locale, text, day, quantity):
    assert paste(InputTable(DEMAND), text, locale=locale).rows[0].values == (day, quantity, None)


def test_a_column_that_contradicts_itself_is_not_guessed_at():
    table = paste(InputTable(DEMAND), "01/02/2027\t1,375\n13/02/2027\t2,5\n02/13/2027\t2.5")
    assert [value.text for value in table.rows[0].values[:2]] == ["01/02/2027", "1,375"]


def test_part_numbers_stay_text_and_error_cells_stay_errors():
    values = paste(TABLE, "00417\t#N/A\t3E5").rows[0].values
    assert (values[0], type(values[1]), values[2]) == ("00417", BadCell, "3E5")


def test_a_paste_goes_down_the_rows_shown_and_grows_the_table():
    table = paste(TABLE, "7\n8\n9\n\n", column=3, shown=[2, 0])
    assert table.column("Price") == [8, 1.5, 7, 9]
    assert table.rows[1] is TABLE.rows[1]


def test_one_cell_fills_the_selection():
    assert paste(TABLE, "4\n", column=3, size=(2, 1)).column("Price") == [4, 4, None]


def test_pasted_headers_choose_the_columns():
    table = paste(TABLE, "price\tComponent \n2\tZ\n", place=3, column=5)
    assert table.rows[3].values[:4] == ("Z", None, None, 2)


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("1\t2\t3", 18, "only 2 columns from Order multiple"),
        ("Component\tPrice\tColour\nA\t1\tred", 0, "no column “Colour”"),
        ("Price\tprice\n1\t2", 0, "same header"),
    ],
)
def test_a_paste_that_would_drop_cells_is_refused(text, column, words):
    with pytest.raises(PasteError, match=words):
        paste(TABLE, text, column=column)


def test_a_value_takes_the_type_of_the_name_beside_it():
    table = paste(InputTable(SETTINGS), "due date\t2027-03-01\nOn-time target\t95\nMine\t95")
    assert [row.values for row in table.rows] == [
        ("Due date", date(2027, 3, 1)),
        ("On-time target", 0.95),
        ("Mine", "95"),
    ]
    value_first = with_texts(InputTable(SCENARIOS), [0], [5], [["-3%"]], GERMAN)
    named = with_texts(value_first, [0], [1], [["price change"]], GERMAN)
    assert (named.column("Change"), named.column("Value")) == (["Price change"], [-0.03])


def test_an_own_column_keeps_numbers_as_numbers_and_codes_as_text():
    table = InputTable(DEMAND, (Row((None, 1.0, None, 5.0)),), ("Mine",))
    table = paste(table, "6.5\n007\nsoon", column=3)
    assert [row.values[3] for row in table.rows] == [6.5, "007", "soon"]


def test_an_edit_that_changes_nothing_gives_the_same_table():
    assert with_texts(TABLE, [0], [3], [["3.0"]], AMERICAN) is TABLE
    assert with_texts(TABLE, [3], [0], [[" "]], AMERICAN) is TABLE
    assert cleared(TABLE, [([2], range(3, 4))]) is TABLE


def test_rows_are_cleared_copied_and_deleted():
    assert cleared(TABLE, [([1], range(1, 4))]).rows[1].values[:5] == ("p2", None, None, None, 5)
    assert with_copies(TABLE, [2, 0]).column("Component")[3:] == ["P1", "P10"]
    assert without_rows(TABLE, [0, 2]).column("Component") == ["p2"]


def test_sorting_is_natural_and_keeps_blanks_last():
    assert Arrangement(sorted_by=0).order(TABLE, AMERICAN) == [2, 1, 0]
    assert Arrangement(sorted_by=3).order(TABLE, AMERICAN) == [1, 0, 2]
    assert Arrangement(sorted_by=3, descending=True).order(TABLE, AMERICAN) == [0, 1, 2]


def test_filtering_agrees_with_searching_the_text_shown():
    rng = random.Random(3)
    pool = [None, "Far", "near 12", 1.5, 120.0, date(2012, 1, 5), BadCell("n/a 5", "", "")]
    rows = tuple(Row((rng.choice(pool), rng.choice(pool), None)) for _ in range(60))
    table = replace(InputTable(DEMAND), rows=rows)
    texts = [" ".join(map(GERMAN.show, row.values, DEMAND.columns)).lower() for row in rows]
    for words in (("12",), ("FAR", "5"), ("1,5",), ("n/a",), ("-01-",)):
        naive = [at for at in range(40) if all(word.lower() in texts[at] for word in words)]
        assert naive
        assert Arrangement(words, only=range(40)).order(table, GERMAN) == naive


def test_a_row_leads_to_its_offer():
    rows = offer("A", "Near"), offer("B", "Far", Policy="express"), offer("b ", "far")
    study = build_study(document_with(*rows))
    table = study.document.table(OFFERS)
    assert [offer_of_row(study, table, row) for row in range(4)] == [(0, 0), (1, 0), (1, 1), None]
