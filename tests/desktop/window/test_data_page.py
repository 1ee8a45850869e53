from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from olas_planner.workbook.document import BadCell
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import DEMAND, OFFERS, SETTINGS, SHEETS
from tests.planner.export.documents import document_with, offer

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier
PRICE = OFFERS.index("Price")


class Planner:
    """Keys go where the window system would send them: to a pop-up, else to the focus."""

    def __init__(self, qtbot, window, settle):
        self.qtbot, self.window, self.settle = qtbot, window, settle
        self.session = window.session
        self.session.open(
            document_with(offer("A", "Near", 10.0), offer("A", "Far", 8.0), offer("B", "Far", 3.0))
        )
        settle()
        window.show_page("Data")
        self.page = window.page("Data")
        self.go_to(OFFERS)

    def go_to(self, sheet, place=0, column=0):
        self.page.show_view(sheet.name)
        self.page.as_table.setChecked(sheet is SETTINGS)
        self.panel = self.page.table_panel(sheet)
        self.panel.grid.go_to(place, column)
        self.panel.grid.setFocus()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        target = QApplication.activePopupWidget() or self.window.focusWidget()
        self.qtbot.keyClick(target, key, modifier)
        QApplication.processEvents()

    def type(self, text):
        for letter in text:
            self.press({"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(letter, letter))

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press(Key.Key_V, CTRL)
        self.settle()

    def column(self, name, sheet=OFFERS):
        return self.session.document.table(sheet).column(name)

    @property
    def cursor(self):
        index = self.panel.grid.currentIndex()
        return index.row(), index.column()


@pytest.fixture
def user(qtbot, window, settle):
    return Planner(qtbot, window, settle)


def test_typing_is_undone_and_redone(user):
    user.go_to(OFFERS, 0, PRICE)
    user.type("12.5\n7\n")
    assert (user.column("Price"), user.session.modified) == ([12.5, 7, 3], True)
    user.page.undo.click()
    user.page.undo.click()
    assert (user.column("Price"), user.session.modified) == ([10, 8, 3], False)
    user.page.redo.click()
    assert user.panel.model.index(0, PRICE).data() == "12.50"


def test_a_row_is_typed_with_tab_and_enter_while_names_are_suggested(user):
    user.panel.add.click()
    user.type("B")
    assert QApplication.activePopupWidget() is not None
    user.type("\tNe")
    user.press(Key.Key_Down)
    user.type("\t\t4\t6\n")
    assert user.session.document.table(OFFERS).rows[3].values[:5] == ("B", "Near", None, 4, 6)
    assert user.cursor == (4, 0)
    user.type("A\n")
    assert user.column("Component") == ["A", "A", "B", "B", "A"]


def test_a_check_that_ends_does_not_disturb_the_typing(user):
    user.go_to(OFFERS, 0, PRICE)
    user.type("11\n")
    user.session.edit(user.session.document.with_setting("Currency", "EUR"), "change")
    user.type("7.")
    user.settle()
    user.type("25\n")
    assert user.column("Price") == [11, 7.25, 3]


def test_escape_drops_the_entry(user):
    user.go_to(OFFERS, 0, PRICE)
    user.type("99")
    user.press(Key.Key_Escape)
    assert not user.session.modified


def test_tab_moves_between_cells_and_f6_leaves_the_table(user):
    user.type("\t\t")
    assert user.cursor == (0, 2)
    user.press(Key.Key_F6)
    assert user.window.focusWidget() is not user.panel.grid


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: sheet.name)
def test_every_table_takes_a_paste_as_one_step(user, sheet):
    before = user.session.document
    rows = len(before.table(sheet).rows)
    user.go_to(sheet, rows)
    user.paste("2027-03-01\r\n2027-03-02\r\n")
    assert [str(v) for v in user.column(sheet.columns[0].name, sheet)[rows:]] == [
        "2027-03-01",
        "2027-03-02",
    ]
    user.page.undo.click()
    assert user.session.document is before
    assert user.panel.model.rowCount() == rows + 1


def test_a_long_paste_arrives_from_the_background(user):
    user.go_to(DEMAND)
    user.paste("2027-03-01\t5\n" * 5000)
    assert user.column("Due date", DEMAND) == [date(2027, 3, 1)] * 5000


def test_a_paste_that_does_not_fit_is_explained(user):
    user.go_to(DEMAND)
    user.paste("2027-03-01\t5\textra")
    assert "only 2 columns" in user.window.findChild(QMessageBox).text()
    assert not user.session.modified


def test_cut_cells_paste_back_the_same(user):
    before = user.session.document.table(OFFERS).rows
    user.press(Key.Key_A, CTRL)
    user.press(Key.Key_X, CTRL)
    assert user.column("Price") == [None] * 3
    user.go_to(OFFERS)
    user.press(Key.Key_V, CTRL)
    assert user.session.document.table(OFFERS).rows == before


def test_edits_reach_the_rows_shown_when_sorted_and_filtered(user):
    user.panel.filter.setText("far")
    user.panel.grid.sortByColumn(PRICE, Qt.SortOrder.AscendingOrder)
    user.go_to(OFFERS, 0, PRICE)
    user.type("30\n")
    assert user.column("Price") == [10, 8, 30]
    user.panel.delete.click()
    assert user.column("Price") == [10, 30]
    assert user.panel.count.text() == "1 of 2 rows"


def test_a_problem_leads_to_its_cell_through_a_filter(user):
    user.go_to(OFFERS, 2, PRICE)
    user.type("ask\n")
    user.settle()
    assert isinstance(user.column("Price")[2], BadCell)
    user.panel.filter.setText("near")
    user.go_to(DEMAND)
    problems = user.page.checks.problems
    first = problems.model().index(0)
    assert first.data().startswith("Offers, row 4, Price")
    user.qtbot.mouseClick(
        problems.viewport(), Qt.MouseButton.LeftButton, pos=problems.visualRect(first).center()
    )
    assert user.page.sheet is OFFERS
    user.type("4\n")
    user.settle()
    assert (user.column("Price"), user.session.errors) == ([10, 8, 4], ())


def test_the_chart_follows_the_cursor(user):
    user.go_to(OFFERS, 2)
    user.qtbot.waitUntil(lambda: user.page.offer.title.text() == "B from Far")
    assert user.page.offer.chart.isVisible()


def test_a_setting_is_typed_in_the_form_and_its_fault_shown_beside_it(user):
    user.page.show_view("Backlog cost")
    field = user.page.form.fields["Backlog cost"]
    user.type("-1\n")
    user.settle()
    assert user.session.document.setting("Backlog cost") == -1
    assert user.session.errors[0].cause in field.help.text()
    user.page.undo.click()
    assert field.editor.text() == "50"


def test_the_form_has_every_setting_at_full_height(user):
    user.page.show_view("Settings")
    assert user.page.form.fields["Shared delays"].isHidden()
    user.page.form.all_settings.setChecked(True)
    QApplication.processEvents()
    QApplication.processEvents()
    fields = user.page.form.fields
    assert {*fields, "Format version"} == {setting.name for setting in SETTING_COLUMNS}
    for field in fields.values():
        assert field.height() >= field.editor.sizeHint().height()
        assert field.help.height() >= field.help.heightForWidth(field.help.width())


def test_a_half_typed_cell_does_not_land_in_the_next_document(user):
    user.go_to(OFFERS, 0, PRICE)
    user.type("99")
    other = document_with(offer("Z"))
    user.session.open(other)
    user.settle()
    assert user.session.document is other
