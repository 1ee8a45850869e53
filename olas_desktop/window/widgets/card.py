"""Cards: a titled surface, and a row of key figures."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtWidgets import QFrame, QWidget

from olas_desktop.window.widgets.layout import Item, clear, column, row
from olas_desktop.window.widgets.text import ElidedLabel, Label


class Card(QFrame):
    """``Card("Title", (chart, 1), note="How to read it.")``. Add more to ``body``."""

    def __init__(self, title: str = "", *items: Item, note: str = "") -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title = Label(role="heading", wrap=True)
        self.note = Label(role="caption", wrap=True)
        self.body = column(self.title, self.note, *items, spacing=6)
        self.body.setContentsMargins(14, 12, 14, 12)
        self.setLayout(self.body)
        self.title.show_text(title)
        self.note.show_text(note)


class KeyFigures(QWidget):
    """A row of cards, each with one large figure."""

    def __init__(self) -> None:
        super().__init__()
        self._row = row()
        self.setLayout(self._row)
        self._labels: list[tuple[Label, Label, Label]] = []

    def set_figures(self, figures: Iterable[tuple[str, str, str]]) -> None:
        """Each is (name, formatted value, small print or "")."""
        figures = list(figures)
        if len(figures) != len(self._labels):
            clear(self._row)
            self._labels = [self._add_card() for _ in figures]
        for labels, texts in zip(self._labels, figures, strict=True):
            for label, text in zip(labels, texts, strict=True):
                label.setText(text)
            labels[2].setVisible(any(detail for _, _, detail in figures))

    def _add_card(self) -> tuple[Label, Label, Label]:
        labels = ElidedLabel(role="muted"), ElidedLabel(role="figure"), ElidedLabel(role="caption")
        card = Card("", *labels)
        card.body.setSpacing(1)
        card.body.setContentsMargins(14, 9, 10, 9)
        self._row.addWidget(card, 1)
        return labels
