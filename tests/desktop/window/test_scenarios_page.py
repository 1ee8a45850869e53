import pytest
from PySide6.QtWidgets import QDialogButtonBox

from olas_desktop.window.scenarios import ScenariosPage
from olas_desktop.window.scenarios.change_dialog import ChangeDialog
from olas_planner.scenarios.sheet import read_scenarios
from tests.planner.edits.studies import best, listed


@pytest.fixture
def page(qtbot, session, settle):
    session.open(listed().document)
    settle()
    page = ScenariosPage(session)
    qtbot.addWidget(page)
    page.show()
    return page


def dialog_of(page):
    (dialog,) = [each for each in page.findChildren(ChangeDialog) if each.isVisible()]
    return dialog, dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)


@pytest.fixture
def dearer(page, settle):
    """The page, with one scenario."""
    page.placeholder.button.click()
    dialog, ok = dialog_of(page)
    dialog.supplier.setCurrentText("Acme")
    dialog.value.setText("8%")
    ok.click()
    settle()
    return page


def names(page):
    return [row[0] for row in page.comparison.figures.table.rows[1:]]


def test_a_new_scenario_is_named_after_its_change_and_follows_it(dearer, settle):
    assert names(dearer) == ["Prices of Acme rise by 8%"]
    dearer.editor.edit_button.click()
    dialog, ok = dialog_of(dearer)
    assert (dialog.supplier.currentText(), dialog.value.text()) == ("Acme", "8%")
    dialog.value.setText("-2%")
    ok.click()
    settle()
    assert dearer.comparison.headline.text().startswith("“Prices of Acme fall by 2%” saves")


def test_the_dialog_says_what_is_missing(dearer):
    dearer.new_button.click()
    dialog, ok = dialog_of(dearer)
    dialog.supplier.setCurrentText("Acme")
    for typed, words in (("", "Enter a value"), ("much", "much"), ("8%", "already")):
        dialog.value.setText(typed)
        assert words in dialog.sentence.text()
        assert not ok.isEnabled()
    dialog.supplier.setCurrentIndex(0)
    dialog.what.setCurrentIndex(dialog.what.findData("Rule"))
    assert (dialog.sentence.text(), ok.isEnabled()) == ("Choose a supplier.", False)
    dialog.supplier.setCurrentText("Bolt")
    assert (dialog.sentence.text(), ok.isEnabled()) == ("Bolt is excluded.", True)


def test_copy_delete_and_undo(dearer, session, settle):
    for act, count in (
        (dearer.editor.copy_button.click, 2),
        (dearer.editor.delete_button.click, 1),
        (session.undo_stack.undo, 2),
    ):
        act()
        settle()
        assert len(names(dearer)) == count


def test_applying_moves_the_changes_into_the_data(dearer, session, settle):
    promised = dearer.comparison.figures.table.rows[1][1]
    dearer.apply_button.click()
    settle()
    assert best(session.study).cost.total == pytest.approx(promised)
    assert read_scenarios(session.document) == ()
    assert session.extra_tables() == ()


def test_a_scenario_with_a_fault_points_to_its_cell(page, session, settle, qtbot):
    row = {"scenario": "Typo", "change": "Price change", "value": 0.1, "supplier": "Nobody"}
    session.open(listed(scenarios=[row]).document)
    settle()
    assert "Nobody" in page.banner.label.text()
    assert not page.apply_button.isEnabled()
    with qtbot.waitSignal(session.spot_requested) as asked:
        page.banner.button.click()
    assert asked.args[0].sheet == "Scenarios"
