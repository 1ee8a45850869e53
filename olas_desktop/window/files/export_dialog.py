"""What to export: a workbook that is short unless more is ticked, or orders."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from olas_desktop.window.widgets.dialog import lay_out_dialog
from olas_desktop.window.widgets.menu import Entries, MenuEntry
from olas_desktop.window.widgets.text import Label
from olas_planner.edits.in_use import is_replanned
from olas_planner.export.selection import Sheets
from olas_planner.study.study import Study
from olas_planner.workbook.sheets import SCENARIOS

_MORE = {
    Sheets.WEEK: "This &week: orders to release and to chase",
    Sheets.DETAILS: "&Details: comparison, cost split, warnings and the like",
    Sheets.EVIDENCE: "&Evidence: how far the lead times can be trusted",
    Sheets.SCENARIOS: "&Scenarios",
    Sheets.NEGOTIATION: "&Negotiation: not for suppliers' eyes",
}


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, study: Study, go_on: Callable[[Sheets], object]) -> None:
        super().__init__(parent)
        lacking = {
            Sheets.WEEK: not (study.demand and is_replanned(study.document)),
            Sheets.EVIDENCE: not study.orders,
            Sheets.SCENARIOS: not study.document.table(SCENARIOS).rows,
        }
        self.boxes = {
            each: QCheckBox(text) for each, text in _MORE.items() if not lacking.get(each)
        }
        always = Label(
            "The export has the summary, the recommended policies, the order schedule, the MRP "
            "parameters and your data. Add:",
            wrap=True,
        )
        lay_out_dialog(
            self, "Export the plan", "Export…", always, *self.boxes.values(), None, width=480
        )
        self.accepted.connect(lambda: go_on(self._wanted()))

    def _wanted(self) -> Sheets:
        ticked = (each.value for each, box in self.boxes.items() if box.isChecked())
        return Sheets.PLAN | Sheets(sum(ticked))


def ways_to_send(export: Callable[[bool], object]) -> Entries:
    """``export`` is told whether a csv is wanted."""
    yield MenuEntry("A &workbook for each supplier…", partial(export, False))
    yield MenuEntry("One &csv for your ERP…", partial(export, True))
