"""The parts of ``olas-desktop --self-check`` that need no window, and its report."""

from __future__ import annotations

import importlib
import json
import math
import pkgutil
import platform
import sys
import time
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path

import openpyxl

import olas_core
import olas_desktop
import olas_planner
from olas_core.compiling import KERNELS
from olas_desktop.bundled import bundled
from olas_planner.base.version import __version__
from olas_planner.export.results import export_results
from olas_planner.export.save import save_document
from olas_planner.importing.formats import read_grids
from olas_planner.importing.load import load_document
from olas_planner.report.plan.report import PlanReport
from olas_planner.study.build import build_study
from olas_planner.study.calendar.countries import find_country, public_holidays

_SHIPPED_FILES = (
    ("resources", "example.xlsx"),
    ("resources", "family.xlsx"),
    ("resources", "template.xlsx"),
    ("resources", "icons/olas.svg"),
    ("docs", "guide.md"),
)


class CheckFailed(Exception):
    """The installation does not do what it should."""


@dataclass
class Findings:
    version: str = __version__
    system: str = field(default_factory=platform.platform)
    started: float = field(default_factory=time.time)
    display: str = ""
    """Qt's platform plug-in; ``offscreen`` means that no real window was opened."""
    total_cost: float | None = None
    kernels: str = ""
    """``compiled`` or ``loaded``."""
    seconds: dict[str, float] = field(default_factory=dict)
    """For each step that ended, since the start."""
    failures: list[str] = field(default_factory=list)

    def passed(self, step: str) -> None:
        self.seconds[step] = round(time.time() - self.started, 2)

    def publish(self, folder: Path) -> None:
        """To a file as well, since a window program on Windows has nowhere to print."""
        text = json.dumps({"ok": not self.failures, **asdict(self)}, indent=2)
        (folder / "report.json").write_text(text, encoding="utf-8")
        print(text)


def require(condition: object, failure: str) -> None:
    if not condition:
        raise CheckFailed(failure)


def check_completeness(scratch: Path) -> None:
    """What is loaded only when needed, and so is easily left out of a bundle."""
    for folder, name in _SHIPPED_FILES:
        require(bundled(folder, name).is_file(), f"{folder}/{name} is missing.")
    for package in (olas_core, olas_planner, olas_desktop):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    names, file = ["Подшипник шариковый", "болт и гайка"], scratch / "names.csv"
    file.write_text(";".join(names), encoding="cp1251")
    require(read_grids(file)[0].rows == [names], "Code pages are missing.")
    epiphany = date(2026, 1, 6)
    require(epiphany in public_holidays(find_country("DE-BY")), "Public holidays are missing.")


def check_export(report: PlanReport, path: Path) -> None:
    """The plan is proved, and its exported workbook opens to the same cost."""
    require(report.result.optimal, "The example's plan was not proved optimal.")
    export_results(path, report)
    again = olas_core.solve(build_study(load_document([path])).problem, method="exact")
    same = math.isclose(again.cost.total, report.result.cost.total, rel_tol=1e-8)
    require(same, "The exported workbook opens to another cost.")
    _check_update(path.with_name("own.xlsx"), report)


def _check_update(path: Path, report: PlanReport) -> None:
    """A formula of the user's follows the results that are saved beside it."""
    path.unlink(missing_ok=True)
    save_document(report.study.document, path)
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine")["A1"] = "=COUNTA('Builds'!A5:A99)"
    book.save(path)
    olas_planner.replan(olas_planner.read(path)).update()
    builds = openpyxl.load_workbook(path, data_only=True)["Mine"]["A1"].value
    expected = len(report.study.demand) if sys.version_info < (3, 15) else None
    require(builds == expected, "Formulas are not brought up to date.")


def kernels_compiled_since(moment: float) -> bool:
    """By this process, or by the child that the window starts to fill the cache."""
    records = [each.compiled.stats for each in KERNELS]
    folders = {Path(record.cache_path) for record in records if record.cache_path}
    return any(record.cache_misses for record in records) or any(
        file.stat().st_mtime >= moment for folder in folders for file in folder.glob("*.nbc")
    )
