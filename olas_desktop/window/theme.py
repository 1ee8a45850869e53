"""Light and dark colours.

Ordinary widgets are styled for you; set no style sheets or fixed colours. Code that paints reads
``colours()`` as it paints, and repaints on ``theme().changed``.
"""

from __future__ import annotations

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFontDatabase, QFontInfo, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from olas_desktop.bundled import bundled

MODES = ("system", "light", "dark")


@dataclass(frozen=True)
class Colours:
    """``#rrggbb``. Each ``*_soft`` is a background for ordinary text or for its strong colour."""

    window: str
    surface: str
    """Cards, tables and charts."""
    stripe: str
    border: str
    outline: str
    """Of inputs and buttons."""
    text: str
    muted: str
    disabled: str
    accent: str
    accent_hover: str
    on_accent: str
    accent_soft: str
    selection: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    error: str
    error_soft: str
    side: str
    series: tuple[str, ...]
    """For charts: blue, orange, green, purple, grey, red."""


LIGHT = Colours(
    window="#f3f5f9",
    surface="#ffffff",
    stripe="#f8f9fc",
    border="#e0e4ec",
    outline="#bfc7d5",
    text="#182233",
    muted="#59657a",
    disabled="#9aa3b3",
    accent="#1f5fd6",
    accent_hover="#184db0",
    on_accent="#ffffff",
    accent_soft="#e8f0fe",
    selection="#c9dcfc",
    good="#12714a",
    good_soft="#e1f5eb",
    warning="#8a5300",
    warning_soft="#fff3d9",
    error="#b9261c",
    error_soft="#fde9e7",
    side="#14213a",
    series=("#2b6be4", "#e08214", "#15976a", "#8a5cd6", "#8793a6", "#d6453a"),
)
DARK = Colours(
    window="#12161e",
    surface="#1b212c",
    stripe="#1f2632",
    border="#2c3544",
    outline="#465266",
    text="#e6eaf2",
    muted="#9da9bc",
    disabled="#616d80",
    accent="#6ea4ff",
    accent_hover="#92bbff",
    on_accent="#0b1526",
    accent_soft="#1e2f4d",
    selection="#2c4877",
    good="#58d19c",
    good_soft="#17362c",
    warning="#f2bd5c",
    warning_soft="#3a2f18",
    error="#ff8e85",
    error_soft="#40211f",
    side="#0b0f16",
    series=("#6ea4ff", "#f2a950", "#4cc996", "#b595f2", "#8793a6", "#f77c72"),
)


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode = "system"
        self.colours = LIGHT
        self._painted = False
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._paint)

    def apply(self, mode: str) -> None:
        """Switch the whole program to one of ``MODES``."""
        self.mode = mode if mode in MODES else "system"
        schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
        # This also turns the title bar and native dialogs.
        QGuiApplication.styleHints().setColorScheme(schemes.get(mode, Qt.ColorScheme.Unknown))
        self._paint()

    def _paint(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self.mode == "dark" or (self.mode == "system" and system_is_dark)
        wanted = DARK if dark else LIGHT
        app = QApplication.instance()
        if not isinstance(app, QApplication) or (self._painted and wanted is self.colours):
            return
        if not self._painted:
            app.setStyle("Fusion")
            _choose_font()
        self.colours, self._painted = wanted, True
        app.setPalette(_palette(wanted))
        app.setStyleSheet(_style_sheet(wanted))
        self.changed.emit()


@cache
def theme() -> Theme:
    return Theme()


def colours() -> Colours:
    return theme().colours


def _choose_font() -> None:
    font = QApplication.font()
    # DejaVu is what Linux falls back on when no font is chosen, and is too wide for tables.
    if QFontInfo(font).family() == "DejaVu Sans":
        for family in ("Inter", "Noto Sans", "Liberation Sans"):
            if QFontDatabase.hasFamily(family):
                font.setFamily(family)
                break
    font.setPointSizeF(max(font.pointSizeF(), 10))
    QApplication.setFont(font)


def _style_sheet(colours: Colours) -> str:
    size = QApplication.font().pointSizeF()
    scales = {"small": 0.92, "heading": 1.12, "lead": 1.35, "title": 1.7}
    return Template(bundled("resources", "window.qss").read_text(encoding="utf-8")).substitute(
        asdict(colours),
        icons=bundled("resources", "icons").as_posix(),
        **{name: f"{size * scale:.1f}pt" for name, scale in scales.items()},
    )


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.surface), QColor(colours.window))
    for colour, roles in (
        (colours.surface, (role.Base, role.Button, role.ToolTipBase)),
        (colours.stripe, (role.AlternateBase,)),
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.text, (role.HighlightedText,)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.selection, (role.Highlight,)),
        (colours.accent, (role.Link, role.LinkVisited, role.Accent)),
        (colours.border, (role.Mid, role.Midlight)),
        (colours.outline, (role.Dark,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.disabled))
    return palette
