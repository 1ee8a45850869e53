"""Drop-downs of the user's own names."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox


def chooser(name: str, letters: int = 16) -> QComboBox:
    """A drop-down that long names cannot widen."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(letters)
    box.setMaxVisibleItems(20)
    return box


def refill(box: QComboBox, texts: list[str]) -> None:
    """The choice stays if it is still among them."""
    chosen = box.currentText()
    box.clear()
    box.addItems(texts)
    box.setCurrentIndex(texts.index(chosen) if chosen in texts else 0)
