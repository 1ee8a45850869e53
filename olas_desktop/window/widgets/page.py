"""The frame that every page shares, and what a page shows while it has nothing to show."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from olas_desktop.window.places import PageName
from olas_desktop.window.session import Session
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.layout import column, panel, row
from olas_desktop.window.widgets.text import Act, ActionButton, ElidedLabel, Label


class Placeholder(QWidget):
    """A heading, a sentence and a way forward, in the middle of an empty area."""

    def __init__(self) -> None:
        super().__init__()
        self.heading = Label(role="lead", wrap=True)
        self.text = Label(role="muted", wrap=True)
        self.button = ActionButton("primary")
        for label in (self.heading, self.text):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        middle = column(None, self.heading, self.text, row(None, self.button, None), None)
        self.setLayout(row(None, (middle, 3), None))

    def show_message(
        self, heading: str, text: str = "", action: str = "", act: Act | None = None
    ) -> None:
        self.heading.setText(heading)
        self.text.show_text(text)
        self.button.offer(action, act)


class Covered(QStackedWidget):
    """Some content, or a placeholder that says why there is none."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.content, self.placeholder = content, Placeholder()
        self.addWidget(content)
        self.addWidget(self.placeholder)

    def cover(self, heading: str, text: str = "", action: str = "", act: Act | None = None) -> None:
        self.placeholder.show_message(heading, text, action, act)
        self.setCurrentWidget(self.placeholder)

    def uncover(self) -> None:
        self.setCurrentWidget(self.content)


class Page(QWidget):
    """A title with buttons beside it (``actions_row``), a ``banner``, and below them ``body``.

    On a 1366×768 screen the body has about 1120×560 pixels; it should get by with 700×380.
    """

    def __init__(self, session: Session, title: str, subtitle: str = "") -> None:
        super().__init__()
        self.session = session
        self.subtitle = ElidedLabel(subtitle, "muted")
        self.subtitle.setContentsMargins(4, 5, 0, 0)
        self.actions_row = row(spacing=8)
        self.banner = Banner()
        self.body = column()
        stack = Covered(panel(self.body))
        self.placeholder = stack.placeholder
        self.show_placeholder, self.show_body = stack.cover, stack.uncover
        header = row(Label(title, "title"), (self.subtitle, 1), self.actions_row)
        self.frame = column(header, self.banner, (stack, 1))
        self.frame.setContentsMargins(20, 12, 20, 12)
        self.setLayout(self.frame)

    def show_view(self, view: str) -> None:
        """Go to the part of this page that ``Session.show_page`` named."""

    def show_part(self, component: str) -> None:
        """Put the cursor on this part in the view that is shown."""

    def require_study(self) -> bool:
        """Show the body if there is a study, else the reason why not. Call on ``study_changed``."""
        session = self.session
        if session.study is not None:
            self.show_body()
        elif session.document is None:
            self.show_placeholder("No file is open", "", "Go to Start", self._go(PageName.START))
        elif session.checking:
            self.show_placeholder("Checking the data…")
        else:
            count = len(session.errors)
            problems = "One problem stands" if count == 1 else f"{count:,} problems stand"
            first = f" {session.errors[0]}" if count else ""
            self.show_placeholder(
                "The data needs mending first",
                f"{problems} in the way.{first}",
                "Show the problems",
                self._go(PageName.DATA),
            )
        return session.study is not None

    def require_report(self) -> bool:
        """Show the body if there is a report, under a warning if it is stale; else offer Run.

        Call it on ``report_changed`` and ``study_changed``.
        """
        session = self.session
        if not session.stale or session.running:
            self.banner.hide()
        elif session.errors:
            text = "Out of date: the data has changed since this plan was made, and has problems."
            self.banner.show_message(text, "warning", "Show the problems", self._go(PageName.DATA))
        else:
            text = "Out of date: the data has changed since this plan was made."
            self.banner.show_message(text, "warning", "Run again", session.run)
        if session.report is not None:
            self.show_body()
        elif session.running:
            self.show_placeholder(
                "Optimising…", "", "Watch the search", self._go(PageName.OPTIMISE)
            )
        elif self.require_study():
            text = "Run finds the supplier and order date of least expected cost for every part."
            self.show_placeholder("No plan yet", text, "Run", session.run)
        return session.report is not None

    def _go(self, page: str) -> Act:
        return lambda: self.session.show_page(page)
