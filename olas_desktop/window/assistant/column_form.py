"""One drop-down of the file's headers for each of our columns."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QWidget

from olas_desktop.window.widgets.layout import column, panel, row
from olas_desktop.window.widgets.text import Label, tooltip
from olas_planner.base.faults import cell_name
from olas_planner.importing.tables.kinds import KINDS
from olas_planner.importing.tables.layout import NAME_SOURCES, Layout
from olas_planner.workbook.column import Kind

_LABEL_WIDTH = 125
_FROM_THE_OTHER = {"orders": "From the receipts", "receipts": "From the orders"}


def labelled(text: str, field: QWidget) -> QWidget:
    label = Label(text, wrap=True)
    label.setFixedWidth(_LABEL_WIDTH)
    label.setBuddy(field)
    return panel(row(label, (field, 1), spacing=6))


class ColumnForm(QWidget):
    """Its rows are made once and reused, which keeps the focus and the tab order."""

    chosen = Signal(str, object)
    """Our column's name, and the file's column or None."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self._rows = [_Row() for _ in range(max(len(sheet.columns) for sheet in KINDS))]
        self._wide = Label(role="caption", wrap=True)
        layout = column(*self._rows, self._wide, None, spacing=4)
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)
        for each in self._rows:
            each.box.activated.connect(partial(self._choose, each))

    def show_layout(self, layout: Layout) -> None:
        spread = layout.spread
        columns = [c for c in layout.sheet.columns if c.name not in spread] if layout.sheet else []
        columns.sort(key=lambda each: (not each.required, each.name not in layout.columns))
        headers = layout.block.headers
        choices = {c: text or f"Column {cell_name(0, c)[:-1]}" for c, text in headers.items()}
        self.boxes = {}
        for each, ours in zip(self._rows, columns, strict=False):
            is_missing = ours.name in layout.missing
            each.name, self.boxes[ours.name] = ours.name, each.box
            each.label.setText(ours.name)
            each.label.set_role("error" if is_missing else "strong" if ours.required else "body")
            each.setToolTip(tooltip(ours.help))
            each.box.setAccessibleName(ours.name)
            each.box.clear()
            is_joined = layout.joined and ours.required and ours.name not in layout.columns
            each.box.addItem(
                "Choose…" if is_missing else _FROM_THE_OTHER[layout.half] if is_joined else "–"
            )
            names = NAME_SOURCES if ours.kind is Kind.TEXT else {}
            for origin, text in (choices | names).items():
                each.box.addItem(text, origin)
            if ours.name in layout.columns:
                each.box.setCurrentIndex(each.box.findData(layout.columns[ours.name]))
        for index, each in enumerate(self._rows):
            each.setVisible(index < len(columns))
        ends = [headers[c] for c in layout.wide[:1] + layout.wide[-1:]]
        self._wide.show_text(
            f"The columns {' to '.join(ends)} each stand for a {spread[0].lower()}." if ends else ""
        )

    def _choose(self, chosen: _Row, position: int) -> None:
        self.chosen.emit(chosen.name, chosen.box.itemData(position))


class _Row(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name = ""
        self.label = Label(wrap=True)
        self.label.setFixedWidth(_LABEL_WIDTH)
        self.box = _Choice(maxVisibleItems=20, minimumContentsLength=8)
        self.box.setSizeAdjustPolicy(_Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setLayout(row(self.label, (self.box, 1), spacing=6))


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the form must not change the mapping under the pointer."""
        event.ignore()
