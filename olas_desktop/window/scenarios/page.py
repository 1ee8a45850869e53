"""The page that holds the editor and the comparison, and applies and exports scenarios."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QShowEvent

from olas_desktop.window.files.exporting import Exporting
from olas_desktop.window.scenarios.comparison_view import ComparisonView
from olas_desktop.window.scenarios.editor import ScenarioEditor
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.layout import beside
from olas_desktop.window.widgets.page import Page
from olas_desktop.window.widgets.text import Button
from olas_planner.base.faults import Fault
from olas_planner.report.scenarios import scenario_name
from olas_planner.scenarios.sheet import read_scenarios, without_lines
from olas_planner.scenarios.variants import Variant
from olas_planner.study.study import Study

_EDITOR_WIDTH = 300
_INVITATION = (
    "What if a supplier raises its prices, drops out, or takes a week longer? A scenario finds the "
    "best plan for that case beside today's, and leaves your data as it is."
)


class ScenariosPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Scenarios", "What-ifs side by side, with costs per product")
        self._study: Study | None = None
        self.editor, self.comparison = ScenarioEditor(session), ComparisonView(session)
        self.editor.setFixedWidth(_EDITOR_WIDTH)
        self.new_button = Button("Ne&w scenario…", self.editor.ask_new, "primary")
        self.apply_button = Button("A&pply to the data", self._apply)
        self.apply_button.setToolTip("Make the selected scenario's changes in the data itself")
        self.export_button = Button("E&xport…", self._export)
        self.export_button.setToolTip("Write the comparison to a workbook")
        for button in (self.apply_button, self.export_button, self.new_button):
            self.actions_row.addWidget(button)
        self.body.addLayout(beside(self.editor, (self.comparison, 1), spacing=14))
        self.editor.selection_changed.connect(self._show_selected)
        self.comparison.presented.connect(self._show_selected)
        self.comparison.figures.row_selected.connect(self._select)
        session.opened.connect(self.comparison.forget)
        session.document_changed.connect(self._outdate)
        session.study_changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _outdate(self) -> None:
        # The session would keep the comparison in the export when only the scenarios change.
        if self._study is not None:
            self.session.publish(ComparisonView.__name__, self._study, ())
        self._study = None
        self.comparison.outdate()
        self.banner.hide()

    def _refresh(self) -> None:
        study = self.session.study
        if study is not None and (study is self._study or not self.isVisible()):
            return
        self.new_button.setEnabled(self.require_study())
        self._study = study
        self._show_selected()
        if study is None:
            return
        scenarios = read_scenarios(study.document)
        self.editor.show_scenarios(study, scenarios)
        self.new_button.setVisible(bool(scenarios))
        if scenarios:
            self.comparison.refresh()
        else:
            self.comparison.forget()
            self.show_placeholder(
                "No scenarios yet", _INVITATION, "Ne&w scenario…", self.editor.ask_new
            )

    def _outcome(self) -> Variant | tuple[Fault, ...] | None:
        """Of the selected scenario, once it is solved."""
        answer, selected = self.comparison.answer, self.editor.selected
        solved = answer.found.scenarios if answer else ()
        return next((outcome for scenario, outcome in solved if scenario == selected), None)

    def _select(self, index: int) -> None:
        if index > 0:  # The first row is the current data.
            self.editor.names.setCurrentRow(index - 1)

    def _show_selected(self) -> None:
        outcome = self._outcome()
        self.apply_button.setEnabled(isinstance(outcome, Variant))
        self.export_button.setEnabled(self.comparison.answer is not None)
        if isinstance(outcome, Variant):
            self.banner.show_message(" ".join(outcome.notes))
        elif outcome:
            spot = outcome[0].spot
            show = partial(self.session.show_spot, spot) if spot else None
            self.banner.show_message(
                str(outcome[0]), "error", "Show the cell" if spot else "", show
            )

    def _apply(self) -> None:
        scenario, outcome = self.editor.selected, self._outcome()
        if scenario is not None and isinstance(outcome, Variant):
            # Left in the list, a rise in prices would count twice.
            document = without_lines(outcome.study.document, scenario.rows)
            name = scenario_name(scenario)
            self.session.edit(document, f"apply {name}")
            self.session.announce(f"“{name}” is now part of the data. Undo takes it back.")

    def _export(self) -> None:
        answer, exporting = self.comparison.answer, self.window().findChild(Exporting)
        if answer is not None and exporting is not None:
            exporting.export_tables("scenarios", answer.found.base.study.document, answer.sheets)
