from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QMessageBox, QWidget

from olas_desktop.window.assistant.dialog import Assistant
from olas_desktop.window.assistant.opening import open_files
from olas_desktop.window.widgets.job_bar import JobBar
from olas_planner.base.user_folder import user_folder
from olas_planner.importing.load import load_document
from tests.planner.importing.sheets import rows, write_csv, write_xlsx

ORDERS = """Exported on Monday
Part;Who;Order date;Receipt date;Price
Bolt;<b>Acme</b>;01/02/2024;03/04/2024;2,5
Nut;Bo;02/03/2024;04/05/2024;3
Pin;Bo;02/03/2024;unknown;3"""
OURS = {
    "Settings": [["Setting", "Value"], ["Backlog cost", 5], ["Annual holding rate", 0.2]],
    "Offers": [["Component", "Supplier", "Price", "Quoted lead time"], ["A", "S", 3, 10]],
}


class User:
    def __init__(self, qtbot, settle):
        self.qtbot, self.settle, self.documents = qtbot, settle, []
        self.window = QWidget()
        qtbot.addWidget(self.window)

    def open(self, *paths, **options):
        open_files(self.window, paths, self.documents.append, **options)
        self.settle()
        shown = [each for each in self.window.findChildren(Assistant) if each.isVisible()]
        self.assistant = shown[0] if shown else None
        return self.assistant

    def choose(self, box, text):
        box.setCurrentIndex(box.findText(text, Qt.MatchFlag.MatchStartsWith))
        box.activated.emit(box.currentIndex())
        self.settle()

    def type(self, name, text):
        self.qtbot.keyClicks(self.assistant.costs.answers[name].edit, text)

    def press_enter(self, times=1):
        for _ in range(times):
            self.qtbot.keyClick(self.assistant.focusWidget(), Qt.Key.Key_Return)
            self.settle()

    def map_orders(self):
        self.choose(self.assistant.tables.form.boxes["Supplier"], "Who")
        self.assistant.tables.questions.buttons["Date order", "Order date"]["day first"].click()
        self.settle()

    def give_costs(self):
        self.type("Backlog cost", "500")
        self.type("Annual holding rate", "25%")


@pytest.fixture
def user(qtbot, settle):
    return User(qtbot, settle)


def test_our_workbook_opens_at_once_unless_the_assistant_is_wanted(user, tmp_path):
    path = write_xlsx(tmp_path, OURS)
    assert user.open(path) is None
    assert (
        user.open(path, always_ask=True).costs.answers["Annual holding rate"].edit.text() == "20%"
    )
    user.press_enter(4)
    assert user.documents == [load_document([path])] * 2


def test_an_unreadable_file_gets_a_message(user, tmp_path):
    assert user.open(tmp_path / "gone.xlsx") is None
    assert "gone.xlsx" in user.window.findChild(QMessageBox).text()
    assert user.documents == []


def test_cancel_while_reading_opens_nothing(user, tmp_path):
    open_files(user.window, [write_xlsx(tmp_path, OURS)], user.documents.append)
    user.window.findChild(JobBar).button.click()
    user.settle()
    assert user.documents == []


def test_it_goes_on_only_once_everything_is_answered(user, tmp_path):
    assistant = user.open(write_csv(tmp_path, ORDERS))
    user.press_enter()
    assert (assistant.steps.currentIndex(), assistant.tables.header.value()) == (0, 2)
    assert "Supplier" in assistant.status.text()
    user.map_orders()
    first = (3, "Bolt", "<b>Acme</b>", "1 Feb 2024", "3 Apr 2024", "2.5")
    assert assistant.tables.preview.table.rows[0] == first
    assistant.tables.only_unreadable.click()
    assert [row[0] for row in assistant.tables.preview.table.rows] == [5]

    user.press_enter()
    assert assistant.parts.model.ticked == ["Bolt", "Nut"]
    assistant.parts.none.click()
    user.press_enter()
    assert assistant.steps.currentIndex() == 1
    view = assistant.parts.view
    view.setCurrentIndex(view.model().index(1, 0))
    user.qtbot.keyClick(view, Qt.Key.Key_4)
    user.qtbot.keyClick(view.findChild(QLineEdit), Qt.Key.Key_Tab)
    assistant.next.click()

    user.type("Backlog cost", "-5")
    user.press_enter()
    assert assistant.steps.currentIndex() == 2
    assert assistant.costs.answers["Backlog cost"].echo.property("role") == "error"
    assistant.costs.answers["Backlog cost"].edit.clear()
    user.choose(assistant.costs.period, "Weeks")
    user.type("Backlog cost", "10 per day")
    user.type("Annual holding rate", "25")
    user.type("Due date", "1 June 2031")
    user.press_enter()
    assert [row[1] for row in assistant.check.left_out.table.rows] == ["D5"]
    user.press_enter()

    (document,) = user.documents
    assert rows(document, "Components", "Component", "Quantity per product") == [("Nut", 4)]
    assert dict(rows(document, "Settings", "Setting", "Value")) == {
        "Backlog cost": 70,
        "Annual holding rate": 0.25,
        "Due date": date(2031, 6, 1),
        "Period": "week",
    }


def test_the_kind_of_table_and_its_header_row_can_be_corrected(user, tmp_path):
    tables = user.open(write_csv(tmp_path, "a,b,c\nWhat,Who,How much\nBolt,Acme,3")).tables
    assert tables.kind.currentText() == "Nothing to use"
    tables.header.setValue(2)
    user.choose(tables.kind, "Offers")
    for name, header in (("Component", "What"), ("Supplier", "Who"), ("Price", "How much")):
        user.choose(tables.form.boxes[name], header)
    assert tables.preview.table.rows == ((3, "Bolt", "Acme", "3"),)
    user.press_enter(2)
    user.give_costs()
    user.press_enter()
    assert user.assistant.next.text() == "&Open anyway"
    assert "lead time" in user.assistant.check.problems.table.rows[0][1]


def test_next_months_export_needs_only_enter(user, tmp_path):
    user.open(write_csv(tmp_path, ORDERS, "january.csv"))
    user.map_orders()
    user.press_enter()
    user.assistant.parts.model.tick([0], False)
    user.press_enter()
    user.give_costs()
    user.press_enter(2)

    february = write_csv(tmp_path, f"Another title\n{ORDERS}", "february.csv")
    user.open(february)
    user.press_enter(4)
    first, second = user.documents
    for name, table in first.tables.items():
        assert [row.values for row in table.rows] == [
            row.values for row in second.tables[name].rows
        ]
    assert rows(second, "Components", "Component") == ["Nut"]

    user.open(february).forget.click()
    user.settle()
    assert "Supplier" in user.assistant.status.text()
    assert user.assistant.costs.settings == {}
    user.assistant.reject()

    for path in (user_folder() / "imports").iterdir():
        path.write_text('{"sheet": "Deliveries", "columns": {"Supplier": 99}}')
    assert "Supplier" in user.open(february).status.text()


def test_a_file_added_later_keeps_the_corrections(user, tmp_path):
    orders = "PO,Part,Short text,Who,Order date,Price\n1,7,Bolt,Acme,2024-01-15,3"
    assistant = user.open(write_csv(tmp_path, orders))
    user.choose(assistant.tables.form.boxes["Supplier"], "Who")
    assert "goods receipts are in another export" in assistant.tables.banner.label.text()
    (tmp_path / "more").mkdir()
    receipts = write_csv(tmp_path / "more", "PO,Part,Receipt date\n1,7,2024-02-14")
    for paths in ([receipts], [receipts, tmp_path / "export.csv"]):
        assistant.add_files(paths)
        user.settle()
        assert assistant.tables.list.count() == 2
    user.press_enter(2)
    user.give_costs()
    user.press_enter(2)
    found = rows(user.documents[0], "Deliveries", "Supplier", "Order date", "Receipt date")
    assert found == [("Acme", date(2024, 1, 15), date(2024, 2, 14))]


def test_parts_are_picked_from_a_pasted_list_and_missed_next_month(user, tmp_path):
    prices = "Part,Short text,Vendor,Price,Lead time\n007,Bolt,S,1,3\n8,Nut,S,1,3\n9,Pin,S,1,3"
    parts = user.open(write_csv(tmp_path, prices)).parts
    user.press_enter()
    parts.filter.setText("7\n9\n")
    parts.only.click()
    user.press_enter()
    user.give_costs()
    user.press_enter(2)
    found = rows(user.documents[0], "Components", "Component", "Description")
    assert found == [("007", "Bolt"), ("9", "Pin")]

    parts = user.open(write_csv(tmp_path, prices.rpartition("\n")[0])).parts
    assert parts.model.ticked == ["007"]
    assert parts.banner.label.text() == "Ticked before, but not in these files: 9."


@pytest.mark.parametrize("name", ["SCMS_original.csv", "SCMS_resaved_mixed_dash_slash.csv"])
def test_scms_gives_what_the_command_line_reads(user, shared, name):
    path = shared / "data" / name
    assistant = user.open(path)
    assert assistant.minimumSizeHint().width() <= 1300
    assert assistant.minimumSizeHint().height() <= 660
    user.press_enter()
    assert len(assistant.parts.model.ticked) == 168
    user.press_enter()
    user.give_costs()
    user.press_enter()
    assert "5,732 with no order date, 5 received before" in assistant.check.banner.label.text()
    user.press_enter()
    typed = load_document([path], settings=["Backlog cost=500", "Annual holding rate=25%"])
    assert user.documents[0].tables == typed.tables


def test_an_unused_column_is_a_question_and_a_missing_rate_is_asked_for(window, tmp_path, settle):
    path = tmp_path / "quotes.csv"
    path.write_text(
        "Part,Vendor,Price,Currency,Lead time,Alloy surcharge,Colour\n"
        "Gear,Acme,10,EUR,5,1,red\nAxle,Acme,10,EUR,5,1,red\nGear,Far,10,USD,5,2,blue\n"
    )
    window.open_files([path])
    settle()
    assistant = window.findChild(Assistant)
    assert assistant.tables.uses.text().endswith("Not used: Alloy surcharge and Colour.")
    assistant.tables.questions.buttons["Unused column", "Alloy surcharge"]["Freight"].click()
    settle()
    assistant.costs.prefill({"Backlog cost": 50.0, "Annual holding rate": 0.2})
    for _ in range(3):
        assistant.next.click()
        settle()
    rate = assistant.check.rates.edits["USD"]
    rate.setText("0.5")
    rate.editingFinished.emit()
    settle()
    assistant.next.click()
    settle()
    gear = window.session.study.problem.components[0]
    assert [each.price for each in gear.offers] == [11, 6]
