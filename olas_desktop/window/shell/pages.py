"""The pages, in the side bar's order. Each is built when first shown, to keep start-up quick."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QTabBar, QWidget

from olas_desktop.window.session import Session
from olas_desktop.window.start_page import StartPage
from olas_desktop.window.widgets.layout import scrolling
from olas_desktop.window.widgets.pending_entry import finish_typing

PAGES = {
    "Start": "Open a file, or try the example",
    "Data": "Check and edit parts, offers and lead times",
    "Optimise": "Search for the best plan",
    "Plan": "What to order from whom, and when",
    "Evidence": "How far the lead times can be trusted",
    "Negotiate": "Whom to replace, and what reliability is worth",
    "Scenarios": "What-ifs side by side",
}
_LEAST_HEIGHT = 580
"""Pixels. Qt's own minimum ignores wrapped text, which then squeezes charts and tables."""
_SHORTER_PAGES = {"Start": 0, "Optimise": 470}


class PageStack(QStackedWidget):
    """A page scrolls rather than clips where the screen is too small for it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._built: dict[str, tuple[QWidget, QWidget]] = {}
        self.current_name = ""

    def page(self, name: str) -> QWidget:
        if name not in self._built:
            page = _build(name, self._session)
            self._built[name] = page, scrolling(page, _SHORTER_PAGES.get(name, _LEAST_HEIGHT))
            self.addWidget(self._built[name][1])
        return self._built[name][0]

    def show_page(self, name: str) -> QWidget:
        page = self.page(name)
        self.current_name = name
        self.setCurrentWidget(self._built[name][1])
        return page

    def step_tab(self, step: int) -> None:
        """Turn the page's uppermost tabs."""
        bars = [bar for bar in self.findChildren(QTabBar) if bar.isVisible()]
        if bars:
            finish_typing()
            bar = min(bars, key=lambda each: each.mapTo(self, each.rect().topLeft()).y())
            others = ((bar.currentIndex() + step * k) % bar.count() for k in range(1, bar.count()))
            usable = (at for at in others if bar.isTabVisible(at) and bar.isTabEnabled(at))
            bar.setCurrentIndex(next(usable, bar.currentIndex()))

    def start_filtering(self) -> None:
        for box in self.findChildren(QLineEdit):
            if box.isVisible() and box.placeholderText() == "Filter":
                box.setFocus(Qt.FocusReason.ShortcutFocusReason)
                return


def _build(name: str, session: Session) -> QWidget:
    """The imports wait until here because they bring in pyqtgraph, which is slow to load."""
    match name:
        case "Data":
            from olas_desktop.window.data import DataPage

            return DataPage(session)
        case "Optimise":
            from olas_desktop.window.optimise.page import OptimisePage

            return OptimisePage(session)
        case "Plan":
            from olas_desktop.window.plan.page import PlanPage

            return PlanPage(session)
        case "Evidence":
            from olas_desktop.window.evidence import EvidencePage

            return EvidencePage(session)
        case "Negotiate":
            from olas_desktop.window.negotiate import NegotiatePage

            return NegotiatePage(session)
        case "Scenarios":
            from olas_desktop.window.scenarios import ScenariosPage

            return ScenariosPage(session)
    return StartPage(session)
