"""A shortcut leaves the focus where it is, so what is being typed has not reached the document."""

from PySide6.QtWidgets import QApplication


def finish_typing() -> None:
    """Make the focused editor hand in its text. Call it before saving or running."""
    widget = QApplication.focusWidget()
    if widget is not None:
        widget.clearFocus()
        # A cell's editor has closed by now, and passed the focus back to its table.
        if widget.isVisible():
            widget.setFocus()
