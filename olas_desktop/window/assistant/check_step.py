"""The last step: how many rows can be used, and each one that cannot."""

from __future__ import annotations

from PySide6.QtWidgets import QTabWidget, QWidget

from olas_desktop.window.assistant.rates_card import RatesCard
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.card import KeyFigures
from olas_desktop.window.widgets.layout import column
from olas_desktop.window.widgets.table_view import TableView
from olas_planner.report.importing import Check


class CheckStep(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.banner, self.figures, self.rates = Banner(), KeyFigures(), RatesCard()
        self.left_out, self.problems = TableView(), TableView()
        self._tabs = QTabWidget()
        self._tabs.addTab(self.left_out, "")
        self._tabs.addTab(self.problems, "")
        self.setLayout(column(self.banner, self.rates, self.figures, (self._tabs, 100), None))

    def show_check(self, check: Check | None) -> None:
        """None while it is under way."""
        self.figures.setVisible(bool(check and check.figures))
        self._tabs.setVisible(bool(check and (check.left_out.rows or check.problems.rows)))
        if check is None:
            self.banner.show_message("Checking every row…")
            return
        self.banner.show_message(check.verdict, check.tone)
        self.rates.ask_for(check.missing_rates)
        self.figures.set_figures(check.figures)
        shown = ((self.left_out, check.left_out), (self.problems, check.problems))
        for index, (view, table) in enumerate(shown):
            view.set_table(table)
            self._tabs.setTabText(index, f"{table.title} ({len(table.rows):,})")
            self._tabs.setTabVisible(index, bool(table.rows))
        self._tabs.setCurrentIndex(0 if check.left_out.rows else 1)
