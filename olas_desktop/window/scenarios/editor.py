"""The list of scenarios and the changes of the selected one, with the buttons that edit them."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QInputDialog, QListWidget

from olas_desktop.window.scenarios.change_dialog import ChangeDialog
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.layout import row
from olas_desktop.window.widgets.text import Button, Label
from olas_planner.base.spelling import tidy
from olas_planner.report.scenarios import change_text, line_text, scenario_name
from olas_planner.scenarios import sheet
from olas_planner.scenarios.sheet import Change, Line, Scenario
from olas_planner.study.names import name_key
from olas_planner.study.study import Study
from olas_planner.workbook.document import Document


class ScenarioEditor(Card):
    selection_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__("Scenarios")
        self._session = session
        self._study: Study | None = None
        self._scenarios: tuple[Scenario, ...] = ()
        self._lines: list[Line] = []
        self._wanted = ""
        self.names, self.changes = _list("Scenarios"), _list("Changes of the selected scenario")
        self.rename_button = Button("Re&name…", self._ask_name)
        self.copy_button = Button("&Copy", self._copy)
        self.delete_button = Button("&Delete", self._delete)
        self.add_button = Button("&Add…", partial(self._ask_change, None))
        self.edit_button = Button("Ed&it…", self._edit_line)
        self.remove_button = Button("Re&move", self._remove_line)
        self.body.addWidget(self.names, 1)
        self.body.addLayout(
            row(self.rename_button, self.copy_button, self.delete_button, spacing=6)
        )
        self.body.addWidget(Label("What changes", "heading"))
        self.body.addWidget(self.changes, 1)
        self.body.addLayout(row(self.add_button, self.edit_button, self.remove_button, spacing=6))
        self.names.currentRowChanged.connect(self._show_changes)
        self.names.itemActivated.connect(self._ask_name)
        self.changes.itemActivated.connect(self._edit_line)

    @property
    def selected(self) -> Scenario | None:
        index = self.names.currentRow()
        return self._scenarios[index] if 0 <= index < len(self._scenarios) else None

    def show_scenarios(self, study: Study, scenarios: tuple[Scenario, ...]) -> None:
        keys, wanted = [name_key(each.name) for each in scenarios], name_key(self._wanted)
        self.names.clear()
        self._study, self._scenarios = study, scenarios
        self.names.addItems([scenario_name(each) for each in scenarios])
        self.names.setCurrentRow(keys.index(wanted) if wanted in keys else 0)

    def ask_new(self) -> None:
        if study := self._current_study():
            taken = [each.name for each in self._scenarios]

            def add(name: str, change: Change) -> None:
                self._edit(sheet.with_change(study.document, name, change), "add a scenario", name)

            ChangeDialog(self, study, add, taken=taken).open()

    def _current_study(self) -> Study | None:
        """None in the moment after an edit, when the lists are still those of before."""
        return self._study if self._study is self._session.study else None

    def _show_changes(self) -> None:
        scenario, study = self.selected, self._study
        self.changes.clear()
        if scenario is None or study is None:
            return
        self._wanted = scenario.name
        self._lines = [line for line in scenario.lines if line.change or line.fault]
        for line in self._lines:
            self.changes.addItem(line_text(study, line))
        self.changes.setCurrentRow(0)
        for button in (self.edit_button, self.remove_button):
            button.setEnabled(bool(self._lines))
        self.selection_changed.emit()

    def _edit(self, document: Document, label: str, select: str) -> None:
        self._wanted = select
        self._session.edit(document, label)

    def _ask_name(self) -> None:
        if (study := self._current_study()) and (scenario := self.selected):

            def rename(text: str) -> None:
                if (name := tidy(text)) and name != scenario.name:
                    others = sheet.without_lines(study.document, scenario.rows)
                    name = sheet.unused_name(others, name)
                    self._edit(
                        sheet.renamed(study.document, scenario, name), "rename a scenario", name
                    )

            dialog = QInputDialog(self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.setWindowTitle("Rename the scenario")
            dialog.setLabelText("Name")
            dialog.setTextValue(scenario.name)
            dialog.textValueSelected.connect(rename)
            dialog.open()

    def _copy(self) -> None:
        if (study := self._current_study()) and (scenario := self.selected):
            name = sheet.unused_name(study.document, scenario_name(scenario))
            self._edit(sheet.duplicated(study.document, scenario, name), "copy a scenario", name)

    def _delete(self) -> None:
        if (study := self._current_study()) and (scenario := self.selected):
            self._edit(sheet.without_lines(study.document, scenario.rows), "delete a scenario", "")
            self._session.announce(f"Deleted {scenario_name(scenario)}. Undo brings it back.")

    def _edit_line(self) -> None:
        if self.changes.currentRow() >= 0:
            self._ask_change(self._lines[self.changes.currentRow()])

    def _ask_change(self, line: Line | None) -> None:
        if (study := self._current_study()) and (scenario := self.selected):

            def put(_: str, change: Change) -> None:
                document = sheet.with_change(
                    study.document, scenario.name, change, line.row if line else None
                )
                name = scenario.name
                if line and name == line_text(study, line):  # It was named after the old change.
                    others = sheet.without_lines(document, scenario.rows)
                    name = sheet.unused_name(others, change_text(study, change))
                    document = sheet.renamed(document, scenario, name)
                self._edit(document, "change a scenario", name)

            ChangeDialog(self, study, put, change=line.change if line else None).open()

    def _remove_line(self) -> None:
        index = self.changes.currentRow()
        if (study := self._current_study()) and (scenario := self.selected) and index >= 0:
            document = sheet.without_change(study.document, scenario, self._lines[index].row)
            self._edit(document, "change a scenario", scenario.name)


def _list(name: str) -> QListWidget:
    widget = QListWidget()
    widget.setAccessibleName(name)
    widget.setWordWrap(True)
    widget.setTextElideMode(Qt.TextElideMode.ElideNone)
    widget.setResizeMode(QListWidget.ResizeMode.Adjust)
    widget.setMinimumHeight(40)
    widget.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return widget
