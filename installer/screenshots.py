"""Makes the pictures in docs/images from the real window, on the synthetic examples.

    python installer/screenshots.py [FOLDER]

It needs a display of at least 1600×900; on a server, start it under ``xvfb-run``.
"""

from __future__ import annotations

import argparse
import csv
import os
import tempfile
from datetime import date
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from olas_desktop.window import jobs
from olas_desktop.window.application import create_application, create_window
from olas_desktop.window.assistant.dialog import Assistant
from olas_desktop.window.shell.main_window import MainWindow
from olas_desktop.window.theme import theme
from olas_planner.example import example_document
from olas_planner.workbook.sheets import DELIVERIES

_SIZE = (1500, 860)
_PICTURES = {
    "data": ("Data", ""),
    "optimise": ("Optimise", ""),
    "plan": ("Plan", "Recommendation"),
    "evidence": ("Evidence", ""),
    "negotiate": ("Negotiate", "guarantee"),
}
_ERP_HEADERS = {
    "Order": "Purchasing Document",
    "Component": "Material",
    "Supplier": "Supplier/Supplying Plant",
    "Order date": "Document Date",
    "Receipt date": "Posting Date",
    "Price": "Net Price",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).parents[1] / "docs" / "images"
    parser.add_argument("folder", nargs="?", type=Path, default=default)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["OLAS_HOME"] = home  # No recent files or preferences of whoever runs this.
        create_application()
        theme().apply("light")
        window = create_window()
        window.resize(*_SIZE)
        try:
            _tour(window, Path(home), folder)
        finally:
            jobs.end_all()


def _tour(window: MainWindow, scratch: Path, folder: Path) -> None:
    window.open_files([_write_erp_export(scratch / "Order history.csv")])
    _settle()
    (assistant,) = window.findChildren(Assistant)
    _save(assistant, folder / "assistant.png")
    assistant.reject()
    window.open_example()
    _settle()
    window.run()
    _settle()
    for name, (page, view) in _PICTURES.items():
        window.show_page(page, view)
        _save(window, folder / f"{name}.png")
    window.open_example(family=True)
    _settle()
    _save(window, folder / "week.png")
    theme().apply("dark")
    window.show_page("This week", "Timeline")
    _save(window, folder / "timeline-dark.png")


def _write_erp_export(path: Path) -> Path:
    """The example's deliveries under SAP's headers."""
    deliveries = example_document().table(DELIVERIES)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(_ERP_HEADERS.values())
        for row in zip(*map(deliveries.column, _ERP_HEADERS), strict=True):
            writer.writerow(f"{cell:%d.%m.%Y}" if isinstance(cell, date) else cell for cell in row)
    return path


def _settle() -> None:
    """Until nothing has been under way for two looks in a row."""
    loop, quiet = QEventLoop(), 0
    while quiet < 2:
        QTimer.singleShot(150, loop.quit)
        loop.exec()
        quiet = 0 if jobs.busy() else quiet + 1


def _save(widget: QWidget, path: Path) -> None:
    if (focused := QApplication.focusWidget()) is not None:
        focused.clearFocus()
    _settle()
    if not widget.grab().save(str(path)):
        raise OSError(f"{path} cannot be written")
    print(path)


if __name__ == "__main__":
    main()
