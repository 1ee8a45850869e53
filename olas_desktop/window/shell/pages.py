"""The pages, in the side bar's order. Each is built when first shown, to keep start-up quick."""

from __future__ import annotations

from pkgutil import resolve_name
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from olas_desktop.window.places import PageName
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.layout import scrolling
from olas_desktop.window.widgets.pending_entry import finish_typing
from olas_desktop.window.widgets.text import FilterBox


class Entry(NamedTuple):
    purpose: str
    widget: str
    """Its module in this package and its class. Imported late, since pyqtgraph is slow to load."""
    least_height: int = 580
    """Pixels. Qt's own minimum ignores wrapped text, which then squeezes charts and tables."""


PAGES = {
    PageName.START: Entry("Open a file, or try the example", "start_page:StartPage", 0),
    PageName.DATA: Entry("Check and edit parts, offers and lead times", "data:DataPage"),
    PageName.OPTIMISE: Entry("Search for the best plan", "optimise.page:OptimisePage", 470),
    PageName.PLAN: Entry("What to order from whom, and when", "plan.page:PlanPage", 630),
    PageName.WEEK: Entry("What to order and chase today", "week.page:WeekPage"),
    PageName.EVIDENCE: Entry("How far the lead times can be trusted", "evidence:EvidencePage"),
    PageName.NEGOTIATE: Entry("What prices and reliability are worth", "negotiate:NegotiatePage"),
    PageName.SCENARIOS: Entry("What-ifs side by side", "scenarios:ScenariosPage"),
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
            entry = PAGES[PageName(name)]
            page = resolve_name(f"olas_desktop.window.{entry.widget}")(self._session)
            self._built[name] = page, scrolling(page, entry.least_height, folds=True)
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
        if box := next(filter(QWidget.isVisible, self.findChildren(FilterBox)), None):
            box.setFocus(Qt.FocusReason.ShortcutFocusReason)
