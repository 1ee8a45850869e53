"""Briefs on paper and in PDF files, one page each."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale, QMarginsF
from PySide6.QtGui import (
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.atomic import replacing
from olas_planner.report.negotiation.brief import Brief
from olas_planner.report.negotiation.brief_page import brief_html

PAGE_WIDTH = 700
"""In the pixels that a brief's sizes are given in."""
_MARGIN_MILLIMETRES = 16


def brief_document(brief: Brief) -> QTextDocument:
    document = QTextDocument()
    document.setDefaultFont(QGuiApplication.font())
    document.setUseDesignMetrics(True)
    document.setHtml(brief_html(brief, date.today()))
    document.setTextWidth(PAGE_WIDTH)
    return document


def set_up_page(device: QPagedPaintDevice) -> None:
    american = QLocale.system().territory() in (
        QLocale.Country.UnitedStates,
        QLocale.Country.Canada,
    )
    device.setPageSize(
        QPageSize(QPageSize.PageSizeId.Letter if american else QPageSize.PageSizeId.A4)
    )
    device.setPageMargins(QMarginsF(*[_MARGIN_MILLIMETRES] * 4), QPageLayout.Unit.Millimeter)


def print_briefs(
    device: QPagedPaintDevice, briefs: Sequence[Brief], watch: Watch = UNWATCHED
) -> bool:
    """A brief that long names make too tall is shrunk to fit. False if the device refuses."""
    painter = QPainter()
    if not painter.begin(device):
        return False
    with painter:
        for number, brief in enumerate(briefs):
            watch("Laying out the pages", number / len(briefs))
            if number:
                device.newPage()
            document = brief_document(brief)
            size = document.size()
            scale = min(device.width() / size.width(), device.height() / size.height())
            painter.resetTransform()
            painter.scale(scale, scale)
            document.drawContents(painter)
    return True


def save_pdf(path: Path, briefs: Sequence[Brief], watch: Watch = UNWATCHED) -> None:
    """Raises ``SaveError``, and then leaves an older file as it was."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle("Negotiation brief (internal)")
    writer.setCreator("OLAS Planner")
    set_up_page(writer)
    print_briefs(writer, briefs, watch)
    with replacing(path) as file:
        file.write(buffer.data().data())
