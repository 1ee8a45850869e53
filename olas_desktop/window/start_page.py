"""The first page: open or drop a file, try the example, or save a template."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from olas_desktop.window.icons import icon
from olas_desktop.window.preferences import recent_files
from olas_desktop.window.session import Session
from olas_desktop.window.theme import colours, theme
from olas_desktop.window.widgets.card import Card
from olas_desktop.window.widgets.focus import start_focus_at
from olas_desktop.window.widgets.layout import beside, clear, column, panel, row
from olas_desktop.window.widgets.text import Button, ElidedLabel, Label, menu_text, restyle, tooltip

_WIDEST = 980
_RECENT_SHOWN = 4
_NAME_PIXELS = 320


class StartPage(QWidget):
    browse_requested = Signal()
    file_requested = Signal(object)
    example_requested = Signal()
    family_requested = Signal()
    template_requested = Signal()
    guide_requested = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.open_button = Button("Open files…", self.browse_requested.emit, "primary")
        self.example_button = Button("Try the example", self.example_requested.emit)
        self.family_button = Button("Try a factory", self.family_requested.emit)
        self.template_button = Button("Get a template…", self.template_requested.emit)
        self.guide_button = Button("Read the guide", self.guide_requested.emit)
        self.recent_buttons: list[Button] = []
        self._symbol = QLabel()
        self._drop_zone = self._build_drop_zone()
        self._recent_rows = column(spacing=0)
        self._recent = Card("Recent files", self._recent_rows)
        welcome = column(
            Label("Whom to buy from, and when to order", "title", wrap=True),
            Label(
                "One late part stops the whole assembly. OLAS Planner weighs price, stock and the "
                "risk of delay, and picks a supplier and an order date for every part.",
                "muted",
                wrap=True,
            ),
            spacing=4,
        )
        content = panel(
            column(None, welcome, self._drop_zone, self._ways_in(), self._recent, None, spacing=14)
        )
        content.setMaximumWidth(_WIDEST)
        layout = row(None, (content, 100), None, spacing=0)
        layout.setContentsMargins(24, 14, 24, 14)
        self.setLayout(layout)
        start_focus_at(self, self.open_button)
        session.file_changed.connect(self._list_recent)
        theme().changed.connect(self._paint_symbol)
        self._list_recent()
        self._paint_symbol()

    def show_dropping(self, dropping: bool) -> None:
        restyle(self._drop_zone, "role", "dropping" if dropping else "drop")

    def _build_drop_zone(self) -> QFrame:
        labels = (
            self._symbol,
            Label("Drop your files here", "lead"),
            Label(
                "A planner workbook, or your ERP's order history and price list as they are: "
                "Excel, OpenDocument or CSV.",
                "muted",
                wrap=True,
            ),
        )
        for label in labels:
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(*labels, row(None, self.open_button, None), spacing=8)
        layout.setContentsMargins(20, 20, 20, 22)
        zone = QFrame()
        zone.setProperty("role", "drop")
        zone.setLayout(layout)
        return zone

    def _ways_in(self) -> QWidget:
        ways = (
            ("New here?", "Plan a synthetic gearbox in two clicks.", self.example_button),
            (
                "Many products?",
                "A synthetic family, with stock and open orders.",
                self.family_button,
            ),
            ("No export?", "Type parts and offers into an Excel template.", self.template_button),
            ("Step by step", "From an ERP export to purchase orders.", self.guide_button),
        )
        cards = [
            Card(title, Label(text, "muted", wrap=True), None, row(button, None))
            for title, text, button in ways
        ]
        return panel(beside(*((card, 1) for card in cards), spacing=14))

    def _list_recent(self) -> None:
        clear(self._recent_rows)
        self.recent_buttons = []
        previous = self.guide_button
        for path in recent_files()[:_RECENT_SHOWN]:
            middle = Qt.TextElideMode.ElideMiddle
            name = self.fontMetrics().elidedText(path.name, middle, _NAME_PIXELS)
            button = Button(menu_text(name), partial(self.file_requested.emit, path), "link")
            button.setToolTip(tooltip(str(path)))
            folder = ElidedLabel(str(path.parent), "caption")
            self._recent_rows.addWidget(panel(row(button, (folder, 1))))
            self.recent_buttons.append(button)
            if button.window() is previous.window():
                self.setTabOrder(previous, button)
            previous = button
        self._recent.setVisible(bool(self.recent_buttons))

    def _paint_symbol(self) -> None:
        self._symbol.setPixmap(icon("file", colours().accent).pixmap(48))
