import errno
import os
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from olas_planner.base.user_folder import user_folder
from olas_planner.export.recovery import RecoveryCopy
from olas_planner.export.save import save_document
from olas_planner.importing.load import load_document
from olas_planner.workbook.document import OtherSheet
from olas_planner.workbook.sheets import OFFERS, SCENARIOS
from tests.planner.export.documents import contents, document_with, offer

DOCUMENT = document_with(offer(), offer(supplier="Far", price=9.0))


@pytest.fixture
def answer(window, settle):
    """Presses a button of the one message that is showing, and gives the message."""

    def press(name):
        settle()
        (box,) = [box for box in window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        next(button for button in box.buttons() if button.text() == name).click()
        settle()
        return text

    return press


@pytest.fixture
def names(monkeypatch):
    """What the file dialogs to come are answered with."""
    queue = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(queue.pop(0)), ""))
    return queue


@pytest.fixture
def path(tmp_path):
    save_document(DOCUMENT, tmp_path / "data.xlsx")
    return tmp_path / "data.xlsx"


@pytest.fixture
def edit(window, settle):
    def open_and_change(path):
        window.open_files([path])
        settle()
        window.session.edit(window.session.document.with_setting("Backlog cost", 77.0), "change")

    return open_and_change


def cost_in(path):
    return load_document([path]).setting("Backlog cost")


def copies():
    return list((user_folder() / "recovery").glob("*.jsonl"))


def test_save_takes_in_a_half_typed_cell(window, path, edit, settle, qtbot):
    edit(path)
    window.show_page("Data")
    grid = window.page("Data").table_panel(OFFERS).grid
    grid.go_to(0, OFFERS.index("Price"))
    grid.setFocus()
    qtbot.keyClick(grid, "4")
    window.saving.save()
    settle()
    assert (cost_in(path), load_document([path]).table(OFFERS).column("Price")) == (77, [4, 9])
    assert not window.isWindowModified()


def test_a_workbook_changed_in_excel_is_left_as_it_is(window, path, edit, answer, names):
    workbook = openpyxl.load_workbook(path)
    workbook["Offers"]["Z1"], workbook["Offers"]["Z2"] = "Buyer", "desk 4"
    workbook.create_sheet("Mine").append(["Call back", 12])
    workbook.save(path)
    before, copy = path.read_bytes(), path.with_name("copy.xlsx")
    edit(path)
    window.saving.save()
    names.append(copy.with_suffix(""))
    assert "formulas" in answer("Save as…")
    assert (path.read_bytes(), window.session.path, cost_in(copy)) == (before, copy, 77)
    saved = load_document([copy])
    assert saved.table(OFFERS).rows[0].values[-1] == "desk 4"
    assert saved.other_sheets == (OtherSheet("Mine", (("Call back", 12),)),)


def test_data_from_a_text_file_is_saved_as_a_workbook(window, tmp_path, names, settle):
    source = tmp_path / "prices.csv"
    source.write_text("as it was")
    window.session.open(DOCUMENT, source)
    names.append(tmp_path / "prices.xlsx")
    window.saving.save()
    settle()
    assert (source.read_text(), cost_in(tmp_path / "prices.xlsx")) == ("as it was", 50)


def test_a_full_disk_offers_retry_and_keeps_the_window_open(window, path, edit, answer, settle):
    def full(_):
        raise OSError(errno.ENOSPC, "full")

    edit(path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", full)
        window.close()
        answer("Save")
    assert (window.isVisible(), window.session.modified, cost_in(path)) == (True, True, 50)
    assert "no room" in answer("Retry")
    assert cost_in(path) == 77


@pytest.mark.parametrize(
    ("button", "stays", "cost"),
    [("Save", False, 77), ("Don't save", False, 50), ("Cancel", True, 50)],
)
def test_closing_asks_about_changes(window, path, edit, answer, qtbot, button, stays, cost):
    edit(path)
    qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
    window.close()
    assert "data.xlsx" in answer(button)
    qtbot.waitUntil(lambda: window.isVisible() == stays)
    assert (cost_in(path), bool(copies())) == (cost, stays)


def test_cancelling_the_file_dialog_keeps_the_unsaved_work(window, answer, names):
    window.session.open(DOCUMENT, modified=True)
    names.append("")
    window.open_example()
    answer("Save")
    assert window.session.document is DOCUMENT


def test_work_left_by_a_crash_is_recovered_and_saved(window, path, answer, settle):
    work = DOCUMENT.with_setting("Backlog cost", 77.0)
    crashed = RecoveryCopy()
    crashed.keep(work, path)
    crashed.release()
    window.saving.offer_recovery()
    answer("Later")
    window.saving.offer_recovery()
    assert "data.xlsx" in answer("Recover")
    assert (window.session.document, window.session.modified, len(copies())) == (work, True, 1)
    window.saving.save()
    settle()
    assert (cost_in(path), copies()) == (77, [])


def test_a_damaged_recovery_copy_is_explained(window, answer):
    crashed = RecoveryCopy()
    crashed.keep(DOCUMENT, None)
    crashed.release()
    crashed.file.write_bytes(crashed.file.read_bytes()[:-30])
    window.saving.offer_recovery()
    answer("Recover")
    assert "damaged" in answer("Delete the copy")
    assert (window.session.document, copies()) == (None, [])


def test_the_export_has_the_analyses_of_pages_never_opened(window, tmp_path, answer, names, settle):
    change = {"Scenario": "Dearer", "Change": "Price change", "Value": 0.1}
    document = DOCUMENT.with_table(DOCUMENT.table(SCENARIOS).with_rows_added(change))
    window.session.open(replace(document, other_sheets=(OtherSheet("Mine", (("x",),)),)))
    window.session.run()
    settle()
    names.append(tmp_path / "plan.xlsx")
    window.saving.export()
    answer("Close")
    sheets = set(openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames)
    assert sheets >= {"Comparison", "Scenarios compared", "Break-even prices"}
    assert contents(load_document([tmp_path / "plan.xlsx"])) == contents(window.session.document)
