"""The pages, in the side bar's order. Each is built when first shown, to keep start-up quick."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QStackedWidget, QWidget

from olas_desktop.window.data import DataPage
from olas_desktop.window.optimise.page import OptimisePage
from olas_desktop.window.plan.page import PlanPage
from olas_desktop.window.session import Session
from olas_desktop.window.start_page import StartPage
from olas_desktop.window.widgets.layout import scrolling

PAGES: dict[str, tuple[Callable[[Session], QWidget], str]] = {
    "Start": (StartPage, "Open a file, or try the example"),
    "Data": (DataPage, "Check and edit parts, offers and lead times"),
    "Optimise": (OptimisePage, "Search for the best plan"),
    "Plan": (PlanPage, "What to order from whom, and when"),
}


class PageStack(QStackedWidget):
    """A page scrolls rather than clips where the screen is too small for it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._built: dict[str, tuple[QWidget, QWidget]] = {}
        self.current_name = ""

    def page(self, name: str) -> QWidget:
        if name not in self._built:
            page = PAGES[name][0](self._session)
            self._built[name] = page, scrolling(page)
            self.addWidget(self._built[name][1])
        return self._built[name][0]

    def show_page(self, name: str) -> QWidget:
        page = self.page(name)
        self.current_name = name
        self.setCurrentWidget(self._built[name][1])
        return page
