import errno
import os
from dataclasses import replace

import openpyxl
import pytest

import olas_planner
from olas_desktop.window.assistant.dialog import Assistant
from olas_desktop.window.files.export_dialog import ExportDialog
from olas_planner.base.user_folder import user_folder
from olas_planner.export.recovery import RecoveryCopy
from olas_planner.export.save import save_document
from olas_planner.importing import formats
from olas_planner.importing.load import load_document
from olas_planner.workbook.document import OtherSheet
from olas_planner.workbook.sheets import OFFERS, SCENARIOS
from tests.planner.export.documents import contents, document_with, offer
from tests.planner.export.own_workbook import edit as edit_file
from tests.planner.export.own_workbook import own_workbook, records

DOCUMENT = document_with(offer(), offer(supplier="Far", price=9.0))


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


def test_the_weeks_loop_in_the_users_own_workbook(window, tmp_path, answer, settle, qtbot):
    path, session = own_workbook(tmp_path / "mine.xlsx"), window.session
    window.open_files([path])
    settle()
    assert not window.isWindowModified()
    window.run()
    settle()
    window.saving.save()
    settle()
    assert records(path, "Recommended policies")[0]["Supplier"] == "Acme"

    session.edit(session.document.with_setting("Backlog cost", 77.0), "change")
    edit_file(path, lambda book: book["Offers"].cell(2, 3, 20))
    banner = window.saving.reloading.banner
    qtbot.waitUntil(banner.isVisible, timeout=20_000)
    assert "Changed on disk" in window.statusBar().state.text()
    window.saving.save()
    assert "has changed" in answer("Reload, keeping my edits")
    assert (banner.isVisible(), session.modified, session.stale) == (False, True, True)
    window.run()
    settle()
    assert "What changed" in [table.title for table in session.report.details]
    window.saving.save()
    settle()
    assert records(path, "Recommended policies")[0]["Supplier"] == "Bolt & Co"
    assert (cost_in(path), session.modified) == (77, False)
    window.saving.reloading.look()
    settle()
    assert not banner.isVisible()


@pytest.mark.parametrize(("price", "stale"), [(10, False), (20, True)])
def test_a_workbook_opens_on_the_plan_that_it_holds(window, tmp_path, settle, price, stale):
    path = own_workbook(tmp_path / "mine.xlsx")
    olas_planner.plan(olas_planner.read(path), method="exact").update()
    edit_file(path, lambda book: book["Offers"].cell(2, 3, price))
    window.open_files([path])
    settle()
    assert (window.pages.current_name, window.session.stale) == ("Plan", stale)
    assert window.session.report.lines[0].offer.supplier == "Acme"


def test_save_as_takes_the_users_formulas_along(window, tmp_path, edit, names, settle):
    path = own_workbook(tmp_path / "mine.xlsx")
    edit(path)
    names.append(tmp_path / "copy")
    window.saving.save_as()
    settle()
    copy = tmp_path / "copy.xlsx"
    assert (window.session.path, cost_in(copy), cost_in(path)) == (copy, 77, 5)
    assert openpyxl.load_workbook(copy)["Mine"]["A2"].value == "=A1*2"


def test_an_import_is_unsaved_until_it_is_saved_beside_its_file(window, tmp_path, answer, settle):
    source = tmp_path / "prices.csv"
    source.write_text(text := "Part,Vendor,Price,Lead time\nGear,Acme,3,5\n")
    window.open_files([source])
    settle()
    assistant = window.findChild(Assistant)
    assistant.costs.prefill({"Backlog cost": 50.0, "Annual holding rate": 0.2})
    for _ in range(4):
        assistant.next.click()
        settle()
    assert (window.isWindowModified(), window.session.name) == (True, "prices plan")
    window.saving.save()
    assert "Saved as prices plan.xlsx" in answer("OK")
    assert (source.read_text(), cost_in(tmp_path / "prices plan.xlsx")) == (text, 50)
    window.session.edit(window.session.document.with_setting("Backlog cost", 6.0), "change")
    window.saving.save()
    settle()
    assert cost_in(tmp_path / "prices plan.xlsx") == 6


def test_a_locked_file_can_be_tried_again(window, path, answer):
    def locked(*_):
        raise PermissionError

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(formats, "read_by_content", locked)
        window.open_files([path])
        assert "locked" in answer("Retry")
    answer("Retry")
    assert window.session.path == path


def test_a_format_1_workbook_is_offered_its_own_columns(window, path, settle):
    def own_freight(book):
        sheet = book["Offers"]
        column = next((c.column for c in sheet[1] if c.value == "Freight"), sheet.max_column + 1)
        sheet.cell(1, column, "Freight")
        sheet.cell(2, column, 4)
        for name, value in book["Settings"].iter_rows(max_col=2):
            value.value = 1 if name.value == "Format version" else value.value

    edit_file(path, own_freight)
    window.open_files([path])
    settle()
    window.show_page("Data")
    price = window.session.study.problem.components[0].offers[0].price
    window.page("Data").banner.button.click()
    settle()
    assert window.session.study.problem.components[0].offers[0].price == price + 4
    window.saving.save()
    settle()
    assert load_document([path]).format_version == 2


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


def test_the_export_is_short_unless_more_is_ticked(window, tmp_path, answer, names, settle):
    change = {"Scenario": "Dearer", "Change": "Price change", "Value": 0.1}
    document = DOCUMENT.with_table(DOCUMENT.table(SCENARIOS).with_rows_added(change))
    window.session.open(replace(document, other_sheets=(OtherSheet("Mine", (("x",),)),)))
    window.session.run()
    settle()
    names.append(tmp_path / "plan.xlsx")
    window.saving.exporting.export()
    window.findChild(ExportDialog).accept()
    answer("Close")
    short = openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    assert short[:4] == ["Summary", "Recommended policies", "MRP parameters", "Settings"]
    names.append(tmp_path / "plan.xlsx")
    window.saving.exporting.export()
    (dialog,) = filter(ExportDialog.isVisible, window.findChildren(ExportDialog))
    for box in dialog.boxes.values():
        box.setChecked(True)
    dialog.accept()
    answer("Close")
    sheets = set(openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames)
    assert sheets >= {"Comparison", "Scenarios compared", "Break-even prices"}
    assert contents(load_document([tmp_path / "plan.xlsx"])) == contents(window.session.document)
