"""The manual, from the Markdown files that ship with the program. It opens nothing outside them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeySequence,
    QShortcut,
    QTextBlock,
    QTextBlockFormat,
    QTextCursor,
    QTextTable,
)
from PySide6.QtWidgets import QLineEdit, QListWidget, QTextBrowser, QWidget

from olas_desktop.bundled import bundled
from olas_desktop.window.theme import colours, theme
from olas_desktop.window.widgets.banner import Banner
from olas_desktop.window.widgets.layout import column, row

_FIRST = (
    *("guide", "importing", "workbook", "estimation", "negotiating", "file-formats", "install"),
    *("command-line", "methods", "paper", "benchmarks"),
)
_LINE_PERCENT = 118
_PICTURE = "\N{OBJECT REPLACEMENT CHARACTER}"
_MARGIN = 22


class HelpViewer(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("OLAS Planner help")
        self.resize(QSize(1060, 760).boundedTo(self.screen().availableSize() * 0.9))
        order = {name: place for place, name in enumerate(_FIRST)}
        paths = sorted(bundled("docs").glob("*.md"), key=lambda p: (order.get(p.stem, 99), p.name))
        self._texts = {path.name: path.read_text(encoding="utf-8") for path in paths}
        self.topic = ""
        self.topics = QListWidget()
        self.topics.setAccessibleName("Topics")
        self.topics.setWordWrap(True)
        self.topics.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.topics.addItems([_title(text) for text in self._texts.values()])
        self.topics.currentRowChanged.connect(lambda at: self._load(list(self._texts)[at]))
        self.search = QLineEdit(placeholderText="Search, then Enter")
        self.search.setAccessibleName("Search")
        self.search.returnPressed.connect(self._find_next)
        for widget in (self.topics, self.search):
            widget.setFixedWidth(220)
        self.banner = Banner()
        self.banner.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.browser = _Browser()
        self.browser.anchorClicked.connect(self.follow)
        layout = row(column(self.search, self.topics), (column(self.banner, self.browser), 1))
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)
        theme().changed.connect(self._reload)

    def show_topic(self, address: str) -> None:
        """Such as ``guide.md#keyboard``."""
        self.show()
        self.follow(QUrl(address))
        self.raise_()
        self.activateWindow()
        self.browser.setFocus()

    def follow(self, link: QUrl) -> None:
        name = link.path() or self.topic
        if link.isRelative() and name in self._texts:
            self.topics.setCurrentRow(list(self._texts).index(name))
            self.browser.scroll_to_heading(link.fragment())
        else:
            self.banner.show_message(f"This link leads outside the manual: {link.toString()}")

    def _load(self, name: str) -> None:
        self.topic = name
        self.banner.hide()
        self.browser.show_markdown(self._texts[name])

    def _reload(self) -> None:
        if self.topic:
            self._load(self.topic)

    def _find_next(self) -> None:
        """On from the cursor, then through the other topics."""
        wanted, names = self.search.text().strip(), list(self._texts)
        self.banner.hide()
        if not wanted or self.browser.find(wanted):
            return
        after = names.index(self.topic) + 1
        for name in names[after:] + names[:after]:
            if wanted.casefold() in " ".join(self._texts[name].casefold().split()):
                self.follow(QUrl(name))
                if self.browser.find(wanted):
                    return
        self.banner.show_message(f"The manual does not mention “{wanted}”.")


class _Browser(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_markdown(self, text: str) -> None:
        self.clear()
        self.setMarkdown(text)
        document = self.document()
        document.setDocumentMargin(_MARGIN)
        editing = QTextCursor(document)
        editing.beginEditBlock()  # One layout at the end, rather than one per change.
        for block in self._blocks():
            style = block.blockFormat()
            style.setNonBreakableLines(False)
            if _PICTURE not in block.text():
                proportional = QTextBlockFormat.LineHeightTypes.ProportionalHeight
                style.setLineHeight(_LINE_PERCENT, proportional.value)
            if style.headingLevel():
                style.setTopMargin(20 if block.position() else 0)
                style.setBottomMargin(8)
            QTextCursor(block).setBlockFormat(style)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setBorderBrush(QColor(colours().outline))
                table.setCellPadding(5)
                table.setTopMargin(8)
                table.setBottomMargin(12)
                frame.setFormat(table)
        editing.endEditBlock()

    def scroll_to_heading(self, anchor: str) -> None:
        headings = (block for block in self._blocks() if block.blockFormat().headingLevel())
        found = (block for block in headings if _anchor(block.text()) == anchor)
        block = next(found, self.document().begin())
        self.setTextCursor(QTextCursor(block))
        top = self.document().documentLayout().blockBoundingRect(block).top()
        self.verticalScrollBar().setValue(round(top) - _MARGIN)

    def loadResource(self, type: int, name: QUrl | str) -> Any:
        """Only the manual's own pictures, scaled to fit."""
        path = bundled("docs", "images") / Path(QUrl(name).path()).name
        image = QImage(str(path))
        if image.isNull():
            return QImage(1, 1, QImage.Format.Format_Mono)
        ratio = self.devicePixelRatioF()
        width = min(image.width(), self.viewport().width() - 2 * _MARGIN - 8)
        smooth = Qt.TransformationMode.SmoothTransformation
        image = image.scaledToWidth(round(width * ratio), smooth)
        image.setDevicePixelRatio(ratio)
        return image

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()


def _title(markdown: str) -> str:
    return markdown.lstrip("# \n").partition("\n")[0].replace("`", "")


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
