"""Columns that are not used, and which of them raise a question."""

import pytest

from olas_planner.importing.draft import Draft
from tests.planner.importing.sheets import HEAD, load_csv, notes, rows, write_csv


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("Alloy surcharge", "2", "may bear on price"),
        ("Teuerungszuschlag", "2", "may bear on price"),
        ("Scrap factor", "1.1", "may bear on quantity"),
        ("Customs clearance days", "4", "may bear on time"),
        ("Extra", "3 days", "holds times"),
        ("Agreement ends", "2020-01-01", "may bear on validity"),
        ("Notes", "price valid until 2020", "says “price valid"),
        ("Comment", "plus freight", "says “plus freight"),
        ("Min. order value (EUR)", "500", "may bear on quantity"),
        ("Remarks", "being discontinued next spring", "says “being discontinued"),
    ],
)
def test_an_unused_column_that_may_matter_is_one_warning_until_it_is_ignored(
    tmp_path, header, cell, words
):
    text = f"{HEAD},Colour,{header}\nP,S,10,5,red,{cell}"
    document = load_csv(tmp_path, text)
    assert [f"F1: The column “{header}” is not used" in str(n) for n in document.notes].count(True)
    assert words in notes(document)
    assert [column.header for column in document.imports[0].unused] == ["Colour", header]
    assert words not in notes(load_csv(tmp_path, text, settings=[f"Ignored columns={header}"]))


def test_a_reference_that_holds_a_movement_type_is_no_status(tmp_path):
    head = "Part,Vendor,Order date,Receipt date,Price,Project"
    lines = [f"P,S,2026-01-13,2026-02-14,5,{code}-VN-T01" for code in (102, 108, 122, 161)]
    document = load_csv(tmp_path, "\n".join([head, *lines]))
    assert [column.doubt for column in document.imports[0].unused] == [""]


@pytest.mark.parametrize(("terms", "is_asked"), [("DDP Lyon", True), ("EXW Porto", False)])
def test_prices_on_different_incoterms_are_not_compared_in_silence(tmp_path, terms, is_asked):
    document = load_csv(tmp_path, f"{HEAD},Terms\nP,S,10,5,EXW\nP,T,11,5,{terms}")
    assert ("different terms (DDP, EXW)" in notes(document)) == is_asked


def test_a_clean_file_raises_no_question(tmp_path):
    text = (
        f"{HEAD},Description,Buyer,Plant,Total value,Status,UoM\nP,S,10,5,Bolt,Jo,10,500,Active,EA"
    )
    assert not any(column.doubt for column in load_csv(tmp_path, text).imports[0].columns)


def test_the_answer_about_a_column_is_kept_or_puts_it_to_use(tmp_path):
    draft = Draft().with_files([write_csv(tmp_path, f"{HEAD},Surcharge\nP,S,10,5,2")])
    questions = draft.assemble().interpretations[0].questions
    ignored = draft.with_answer(0, questions, "ignore").document()
    assert (ignored.setting("Ignored columns"), ignored.notes) == ("Surcharge", ())
    assert rows(draft.with_answer(0, questions, "Freight").document(), "Offers", "Freight") == [2]
    assert "Surcharge" in notes(draft.document())
