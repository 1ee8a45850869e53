"""The questions that a table leaves open, each with the user's own example."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QRadioButton, QWidget

from olas_desktop.window.widgets.layout import clear, column, panel, row
from olas_desktop.window.widgets.text import Label, menu_text, restyle
from olas_planner.importing.values.question import UNUSED, Question


class QuestionBox(QFrame):
    """Hidden while there is nothing to ask."""

    answered = Signal(Question, str)

    def __init__(self, follows: QWidget) -> None:
        """``follows`` comes just before it in the tab order."""
        super().__init__()
        self._follows = follows
        self.buttons: dict[tuple[str, str], dict[str, QRadioButton]] = {}
        """By question and answer."""
        self._texts: list[str] = []
        self._column = column(spacing=8)
        self._column.setContentsMargins(12, 8, 12, 8)
        self.setLayout(self._column)
        self.hide()

    def show_questions(self, questions: Sequence[Question]) -> None:
        texts = [q.text if q.topic == UNUSED else f"{q.column}: {q.text}" for q in questions]
        if texts != self._texts:
            self._texts, self.buttons = texts, {}
            clear(self._column)
            before = self._follows
            for question, text in zip(questions, texts, strict=True):
                self._add(question, text)
            for button in (b for buttons in self.buttons.values() for b in buttons.values()):
                self.setTabOrder(before, button)
                before = button
        is_open = False
        for question in questions:
            given = None if question.topic == UNUSED and question.assumed else question.answer
            is_open |= given is None
            for answer, button in self.buttons[question.key].items():
                button.setAutoExclusive(given is not None)
                button.setChecked(answer == given)
        restyle(self, "banner", "warning" if is_open else "info")
        self.setVisible(bool(questions))

    def _add(self, question: Question, text: str) -> None:
        buttons = {
            answer: QRadioButton(menu_text(meaning)) for answer, meaning in question.options.items()
        }
        for answer, button in buttons.items():
            button.clicked.connect(partial(self._answer, question, answer))
        listed = list(buttons.values())
        choices = column(
            *(row(*listed[at : at + 3], None, spacing=16) for at in range(0, len(listed), 3)),
            spacing=0,
        )
        self._column.addWidget(panel(column(Label(text, wrap=True), choices, spacing=2)))
        self.buttons[question.key] = buttons

    def _answer(self, question: Question, answer: str, *_: object) -> None:
        self.answered.emit(question, answer)
