"""Cards: a titled surface, and a row of key figures."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from olas_desktop.window.widgets.layout import Item, clear, column, row
from olas_desktop.window.widgets.text import ElidedLabel, Label

_USUAL_LETTERS = 28
"""A card with longer small print is wider, so that the row need not be taller."""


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


class _Figure(ElidedLabel):
    """Shrinks to fit, since half a number is worse than a small one."""

    def paintEvent(self, event: QPaintEvent) -> None:
        font, needed = self.font(), self.fontMetrics().horizontalAdvance(self.text()) + 6
        font.setPointSizeF(max(1, font.pointSizeF() * min(1, self.width() / needed)))
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.drawText(self.rect(), self.alignment(), self.text())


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
        for at, (labels, texts) in enumerate(zip(self._labels, figures, strict=True)):
            self._row.setStretch(at, max(_USUAL_LETTERS, min(len(texts[2]), 2 * _USUAL_LETTERS)))
            for label, text in zip(labels, texts, strict=True):
                label.setText(text)
            labels[2].setVisible(any(detail for _, _, detail in figures))

    def _add_card(self) -> tuple[Label, Label, Label]:
        labels = ElidedLabel(role="muted"), _Figure(role="figure"), Label(role="caption", wrap=True)
        card = Card("", *labels, None)
        card.body.setSpacing(1)
        card.body.setContentsMargins(14, 9, 10, 9)
        self._row.addWidget(card, 1)
        return labels
