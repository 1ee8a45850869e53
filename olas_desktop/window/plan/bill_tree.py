"""The bill of materials as a tree, with the plan for each bought part."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from olas_planner.base.formatting import format_entry, number
from olas_planner.base.table import Style
from olas_planner.report.plan.lines import on_time_chance
from olas_planner.report.plan.report import PlanReport
from olas_planner.study.names import name_key

_KEY = Qt.ItemDataRole.UserRole
_FIGURES = (2, 3, 5, 6)


class BillTree(QTreeWidget):
    """A branch is filled when it is opened, since shared sub-assemblies multiply."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Bill of materials")
        self.setAlternatingRowColors(True)
        self.setUniformRowHeights(True)
        self.header().setStretchLastSection(False)
        self.itemExpanded.connect(self._fill)

    def show_report(self, report: PlanReport, product: int = -1) -> None:
        """Of the product with this index, or of all."""
        study, unit = report.study, report.study.calendar.unit()
        self._study = study
        self._lines = {name_key(line.component.name): line for line in report.lines}
        self.clear()
        headers = ("Item", "Description", "Quantity", f"Offset\n({unit})", "Supplier")
        self.setHeaderLabels([*headers, f"Planned\n({unit})", "Chance\nin time"])
        self._align(self.headerItem())
        days = {each.product: each.due_date for each in reversed(study.demand)}
        for at in range(len(study.made)) if product < 0 else [product]:
            cost, assembly = report.result.cost.by_assembly[at], study.problem.assemblies[at]
            chance = format_entry(
                on_time_chance(study, report.result.plan, cost, assembly), Style.PERCENT
            )
            item = self._align(QTreeWidgetItem(self, [assembly.name, *[""] * 5, chance]))
            item.setData(0, _KEY, (study.made[at].item, days.get(at, study.today)))
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            item.setExpanded(len(study.made) <= 5 or product >= 0)

    def _fill(self, parent: QTreeWidgetItem) -> None:
        bill, (key, day) = self._study.bill, parent.data(0, _KEY)
        if bill is None or parent.childCount():
            return
        for link in bill.on(day).children.get(key, ()):
            line, (quantity, offset) = self._lines.get(link.child), link.use
            texts = [bill.names[link.child], line.description if line else ""]
            texts += [number(quantity), str(offset or "")]
            if line:
                chance = "unknown" if line.chance is None else line.chance
                texts += [
                    line.offer.supplier,
                    str(line.planned),
                    format_entry(chance, Style.PERCENT),
                ]
            item = self._align(QTreeWidgetItem(parent, texts))
            if link.child in bill.parents:
                item.setData(0, _KEY, (link.child, day))
                item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        for column in range(self.columnCount()):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 16, 340))

    def _align(self, item: QTreeWidgetItem) -> QTreeWidgetItem:
        for column in _FIGURES:
            item.setTextAlignment(
                column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            )
        return item
