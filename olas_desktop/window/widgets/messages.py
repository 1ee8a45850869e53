"""Message boxes in plain text. They return at once; the answer comes by callback."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def show_message(
    parent: QWidget | None,
    heading: str,
    text: str = "",
    *,
    details: str = "",
    choices: Mapping[str, Callable[[], object] | None] | None = None,
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
) -> QMessageBox:
    """``choices`` maps buttons to what they do. Enter takes the first and Escape the last."""
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("OLAS Planner")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    # Informative text does not follow the text format on every platform.
    box.setText(f"{heading}\n\n{text}".strip())
    box.setDetailedText(details)
    choices = choices or {"OK": None}
    roles = QMessageBox.ButtonRole
    buttons = [
        box.addButton(name, roles.RejectRole if index == len(choices) else roles.AcceptRole)
        for index, name in enumerate(choices, 1)
    ]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    actions = dict(zip(buttons, choices.values(), strict=True))

    def answer() -> None:
        for button, action in actions.items():
            if button is box.clickedButton() and action is not None:
                action()

    box.finished.connect(answer)
    box.open()
    return box
