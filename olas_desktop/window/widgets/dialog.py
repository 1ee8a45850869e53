"""The frame of a small dialog: its content, which scrolls on a small screen, and two buttons."""

from __future__ import annotations

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton

from olas_desktop.window.widgets.layout import Item, column, panel, scrolling

_TITLE_BAR = QSize(16, 48)


def lay_out_dialog(
    dialog: QDialog, title: str, accept: str, *content: Item, width: int = 380, height: int = 0
) -> QPushButton:
    """Returns the button named ``accept``; without that, the only one, Close."""
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    standard = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox()
    button = buttons.addButton(standard.Cancel if accept else standard.Close)
    if accept:
        button = buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        button.setProperty("role", "primary")
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    body = panel(column(*content))
    layout = column((scrolling(body), 1), buttons)
    layout.setContentsMargins(18, 16, 18, 14)
    dialog.setLayout(layout)
    button.setDefault(True)
    height = max(height, body.heightForWidth(width - 36), body.minimumSizeHint().height())
    wanted = QSize(width, height + buttons.sizeHint().height() + 44)
    dialog.resize(wanted.boundedTo(dialog.screen().availableSize() - _TITLE_BAR))
    return button
