"""A tab of the Negotiate page."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Signal

from olas_core.watch import Watch
from olas_desktop.window.negotiate.answer_view import AnswerView
from olas_planner.edits.decisions import Edit
from olas_planner.report.negotiation.answer import Answer
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.study.study import Study

_Found = TypeVar("_Found")


class QuestionView(AnswerView[_Found]):
    edited = Signal(object)
    """With an ``Edit`` for the page to make."""

    _negotiation: Negotiation | None = None

    def question(self, negotiation: Negotiation, watch: Watch) -> Answer[_Found]:
        """Runs on the worker's thread."""
        raise NotImplementedError

    def follow(self, negotiation: Negotiation) -> None:
        """Work the answer out, unless it is there or on its way."""
        self._negotiation = negotiation
        self.refresh()

    def refresh(self) -> None:
        if (negotiation := self._negotiation) is not None:
            self.ask(negotiation.study, partial(self.question, negotiation), negotiation)

    def present_again(self) -> None:
        """After a choice that shows another side of the same answer."""
        if self._negotiation is not None and self.answer is not None:
            self.show_answer(self._negotiation.study, self.answer)

    def edit(self, make: Callable[[Study], Edit]) -> None:
        """Ignored in the moment when what is shown is about older data."""
        if self.answer is not None and self.session.study is not None:
            self.edited.emit(make(self.session.study))


def amount_axis(study: Study, what: str, per: str = "product") -> str:
    return f"{what} per {per}" + (study.currency and f" ({study.currency})")
