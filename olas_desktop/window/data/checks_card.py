"""The outcome of the last check: a verdict, the problems, and the deliveries left out."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QTabWidget

from olas_desktop.window.data.problem_list import ProblemList
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.card import Card
from olas_planner.base.faults import Fault
from olas_planner.base.formatting import counted


class ChecksCard(Card):
    chosen = Signal(object)
    """With a ``Fault``."""

    def __init__(self) -> None:
        self.verdict = Banner()
        self.problems = ProblemList("Problems")
        self.left_out = ProblemList("Deliveries left out")
        self.tabs = QTabWidget()
        # Beside wrapped text Qt takes the preferred height for the least, and squeezes the chart.
        self.tabs.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        super().__init__("", self.verdict, (self.tabs, 100), None)
        self.body.setContentsMargins(10, 10, 10, 10)
        for each in (self.problems, self.left_out):
            self.tabs.addTab(each, "")
            each.chosen.connect(self.chosen)
        self.show_checking()

    @property
    def has_entries(self) -> bool:
        return bool(self.problems.faults or self.left_out.faults)

    def show_checking(self) -> None:
        self._fill((), ())
        self.verdict.show_message("Checking the data…")

    def show_outcome(self, faults: Sequence[Fault], left_out: Sequence[Fault]) -> None:
        self._fill(sorted(faults, key=lambda fault: fault.severity), left_out)
        if errors := sum(fault.severity == "error" for fault in faults):
            text = f"Mend {counted(errors, 'problem')} to get a plan. Click one to go to its cell."
            self.verdict.show_message(text, "error")
            self.tabs.setCurrentWidget(self.problems)
        elif faults:
            self.verdict.show_message(f"Ready to run, with {counted(len(faults), 'warning')}.")
        else:
            self.verdict.show_message("No problems. Ready to run.", "good")

    def _fill(self, faults: Sequence[Fault], left_out: Sequence[Fault]) -> None:
        for each, entries in ((self.problems, faults), (self.left_out, left_out)):
            index = self.tabs.indexOf(each)
            each.set_faults(entries)
            self.tabs.setTabText(index, f"{each.accessibleName()} ({len(entries):,})")
            self.tabs.setTabVisible(index, bool(entries))
        self.tabs.setVisible(self.has_entries)
