"""How quickly the window starts and stops, and whether it ever freezes.

    python -m tests.benchmarks.window [--components 1000 10000]

It needs a display (``xvfb-run -a`` will do). Each launch is a fresh process with a private Numba
cache. A pause is the time between two ticks of a 5 ms timer on the window's thread. On a busy
machine, go by the CPU figures, which count all the window's threads but not the compiling child.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from datetime import date
from itertools import pairwise
from pathlib import Path
from unittest import mock

TARGETS = {
    "window up": 2.0,
    "Stop while compiling": 0.2,
    "first plan, while compiling": 3.0,
    "Stop during the search": 0.2,
    "example solved after Run": 1.0,
}


def _clocks():
    return time.perf_counter(), time.process_time()


class Driver:
    """Runs the real window, and notes how long each step takes and its longest pause."""

    def __init__(self, launched):
        from PySide6.QtCore import QTimer

        from olas_desktop.window.application import create_application, create_window

        self.rows = []
        self.app = create_application()
        self.window = create_window()
        self.session = self.window.session
        self.timer = QTimer(interval=5)
        self.timer.start()
        self.wait(self.window.windowHandle().isExposed)
        self.rows.append(("window up", time.time() - launched, time.process_time()))

    def wait(self, done, act=lambda: None):
        from PySide6.QtCore import QEventLoop

        loop, ticks = QEventLoop(), [_clocks()]

        def tick():
            ticks.append(_clocks())
            if len(ticks) > 2 and done():  # The second tick comes after any repainting.
                loop.quit()

        connection = self.timer.timeout.connect(tick)
        act()
        loop.exec()
        self.timer.timeout.disconnect(connection)
        clocks = list(zip(*ticks, strict=True))
        pauses = [max(b - a for a, b in pairwise(clock)) for clock in clocks]
        return *(clock[-1] - clock[0] for clock in clocks), *pauses

    def measure(self, name, act=lambda: None, done=None):
        from olas_desktop.window import jobs

        self.rows.append((name, *self.wait(done or (lambda: not jobs.busy()), act)))

    def pause(self, seconds):
        end = time.perf_counter() + seconds
        self.wait(lambda: time.perf_counter() > end)

    def open_example(self):
        self.measure("open the example", self.window.open_example, lambda: self.session.study)

    def stop_a_run(self, name, after):
        self.window.run()
        self.pause(after)
        assert self.session.running, f"{name}: the run had already ended"
        self.measure(name, self.session.stop, lambda: not self.session.running)

    def stop_a_long_search(self, name, after):
        from olas_core.genetic_settings import GeneticSettings
        from olas_planner.planning import RunOptions

        self.session.options = RunOptions("ga", GeneticSettings(generations=10**6))
        self.stop_a_run(name, after)


def first_launch(driver, path):
    driver.open_example()
    driver.measure("first plan, while compiling", driver.window.run, lambda: driver.session.report)
    small = driver.session.study  # Only a large problem waits for the compiler.
    driver.window.open_files([path])
    driver.wait(lambda: driver.session.study not in (None, small))
    driver.stop_a_run("Stop while compiling", after=2)
    driver.measure("rest of compiling")


def second_launch(driver, _):
    driver.measure("solver loaded")
    driver.open_example()
    driver.measure("example solved after Run", driver.window.run)
    assert driver.session.report.result.optimal
    driver.stop_a_long_search("Stop during the search", after=1)


def large_workbook(driver, path):
    from olas_desktop.window.files.export_dialog import ExportDialog

    window = driver.window
    driver.measure("solver loaded")
    driver.measure("read and check", lambda: window.open_files([path]))
    driver.measure("solve", window.run)
    assert driver.session.report.result.optimal
    for name in ("Data", "Plan"):
        driver.measure(f"show {name}", lambda name=name: window.show_page(name))
    for view in ("Order schedule", "Timeline", "Comparison", "Recommendation"):
        driver.measure(f"show {view}", lambda view=view: window.show_page("Plan", view))
    table = window.page("Plan").views["Recommendation"]
    driver.measure("sort", lambda: table.model.sort(2))
    driver.measure("filter", lambda: table.filter.setText("12"))
    driver.measure("copy", lambda: (table.filter.clear(), table.view.copy_all()))
    target = str(path.with_name(f"{path.stem} plan.xlsx"))
    with mock.patch("PySide6.QtWidgets.QFileDialog.getSaveFileName", return_value=(target, "")):
        window.saving.exporting.export()
        driver.measure("export", window.findChild(ExportDialog).accept)
    assert Path(target).exists()
    driver.stop_a_long_search("Stop, until the plan is shown", after=3)


def write_workbook(path, components):
    """A synthetic market with 4 offers a part and 60-day spreads, as three-point estimates."""
    from olas_core.instances import market
    from olas_planner.export.save import save_document
    from olas_planner.workbook.document import Document, InputTable
    from olas_planner.workbook.sheets import COMPONENTS, OFFERS

    problem = market(components, seed=1)
    parts = [{"Component": p.name, "Holding cost": p.holding_cost} for p in problem.components]
    offers = [
        {
            "Component": part.name,
            "Supplier": offer.supplier,
            "Policy": offer.policy or None,
            "Price": offer.price,
            "Shortest": float(offer.lead_time.shortest),
            "Most likely": float(offer.lead_time.quantile(0.3)),
            "Longest": float(offer.lead_time.longest),
        }
        for part in problem.components
        for offer in part.offers
    ]
    document = Document().with_setting("Backlog cost", problem.backlog_cost)
    document = document.with_setting("Due date", date(date.today().year + 2, 1, 15))
    document = document.with_table(InputTable(COMPONENTS).with_rows_added(*parts))
    save_document(document.with_table(InputTable(OFFERS).with_rows_added(*offers)), path)


def environment(folder):
    """Private caches. Python's own is allowed, as it is in an installed copy."""
    names = ("OLAS_HOME", "NUMBA_CACHE_DIR", "PYTHONPYCACHEPREFIX")
    private = {name: str(folder / name) for name in names}
    return os.environ | private | {"PYTHONDONTWRITEBYTECODE": ""}


def launch(title, scenario, folder, path=""):
    """Print the scenario's figures, and return how many targets it missed."""
    command = [sys.executable, "-m", __spec__.name, "--child", scenario.__name__]
    output = subprocess.check_output([*command, str(time.time()), path], env=environment(folder))
    print(f"\n{title:<34}{'seconds':>9}{'CPU':>9}{'pause':>9}{'CPU':>9}")
    missed = 0
    for name, seconds, *others in json.loads(output):
        target = TARGETS.get(name, float("inf"))
        missed += seconds > target
        verdict = f"{'MISSED' if seconds > target else 'met'}: {target} s" * (name in TARGETS)
        figures = "".join(f"{figure:9.2f}" for figure in (seconds, *others))
        print(f"  {name:<32}{figures:<36}  {verdict}", flush=True)
    return missed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--components", type=int, nargs="*", default=[1000, 10_000])
    parser.add_argument("--child", nargs=3, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        scenario, launched, path = options.child
        driver = Driver(float(launched))
        from olas_desktop.window import jobs

        try:
            globals()[scenario](driver, Path(path))
        finally:
            jobs.end_all()
            driver.app.clipboard().clear()
        print(json.dumps(driver.rows))
        return 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        modules = "import numba, pyqtgraph, olas_desktop.window.app"
        subprocess.check_call([sys.executable, "-c", modules], env=environment(folder))
        write_workbook(large := folder / "large.xlsx", 1000)
        missed = launch("First launch", first_launch, folder, str(large))
        missed += launch("Second launch", second_launch, folder)
        for count in options.components:
            path = folder / f"{count}.xlsx"
            write_workbook(path, count)
            missed += launch(f"{count:,} components", large_workbook, folder, str(path))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
