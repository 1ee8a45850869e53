"""Whole commands against their goals: `python -m tests.benchmarks.commands [PART...]`.

Each is run as a user would run it, in a process of its own, on synthetic workbooks.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from olas_core import instances
from olas_planner.example import example_document
from olas_planner.export.save import save_document
from tests.benchmarks import importing
from tests.benchmarks.targets import report
from tests.planner.study.documents import TODAY, bare_offer, chances, document

OLAS = (sys.executable, "-m", "olas_desktop.cli")
PEAK = (
    "import resource, subprocess as s, sys; s.run(sys.argv[1:], check=True, capture_output=True); "
)
PEAK += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000)"
BARE_READ = "import sys, time, python_calamine as c; t = time.perf_counter(); "
BARE_READ += "c.load_workbook(sys.argv[1]).get_sheet_by_index(0).to_python(); "
BARE_READ += "print(time.perf_counter() - t)"


def seconds(*command, **variables):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=os.environ | variables)
    return time.perf_counter() - started


def medians(*commands, runs=3):
    """In turns, since a shared machine's speed drifts."""
    rounds = [[seconds(*command) for command in commands] for _ in range(runs)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def printed(script, *arguments):
    return float(subprocess.check_output([sys.executable, "-c", script, *arguments]))


def market_document(parts, settings=None, **sheets):
    """Four offers per part, each with a stated lead time that spreads over 20 days."""
    problem = instances.with_suppliers(instances.market(parts, 1, spread=20), 50, 1, 0)
    pairs = [(part.name, offer) for part in problem.components for offer in part.offers]
    given = {"backlog_cost": problem.backlog_cost, "annual_holding_rate": 0.25}
    return document(
        given | (settings or {"due_date": TODAY.replace(month=9), "quantity": 100}),
        offers=[bare_offer(name, each.supplier, round(each.price, 4)) for name, each in pairs],
        lead_times=[
            row for name, e in pairs for row in chances(dict(e.lead_time.items()), name, e.supplier)
        ],
        **sheets,
    )


def market_file(folder, parts):
    save_document(market_document(parts), path := folder / f"{parts}.xlsx")
    return path


def deliveries(folder):
    settings = [word for each in importing.SETTINGS for word in ("--set", each)]
    importing.write_export(path := folder / "deliveries.xlsx", 100_000)
    rounds = [
        (seconds(*OLAS, "solve", path, *settings), printed(BARE_READ, path)) for _ in range(7)
    ]
    ours, bare = map(statistics.median, zip(*rounds, strict=True))
    yield (
        f"100,000 to a plan: {ours:.1f} s, {ours / bare:.1f} times the bare read",
        ours <= 6 * bare,
    )
    memory = printed(PEAK, *OLAS, "solve", path, *settings)
    importing.write_export(path, 1_000_000)
    slower = seconds(*OLAS, "solve", path, *settings) / ours
    larger = printed(PEAK, *OLAS, "solve", path, *settings) / memory
    yield (
        f"1,000,000: {slower:.1f} times the time, {larger:.1f} the memory",
        max(slower, larger) < 12,
    )


def break_evens(folder):
    path = market_file(folder, 1000)
    alone, prices = medians((*OLAS, "solve", path), (*OLAS, "negotiate", path))
    yield f"4,000 prices: {prices:.1f} s, {prices / alone:.1f} times solve", prices <= 5 * alone


def exports(folder):
    before = None
    for parts in (100, 1000, 10_000):
        solve = (*OLAS, "solve", market_file(folder, parts))
        export = (*solve, "--sheets", "plan", "-o", folder / "out.xlsx")
        alone, both = medians(solve, export, runs=3 if parts < 10_000 else 1)
        memory = printed(PEAK, *export)
        growth = (
            f"; {both / before[0]:.1f} times the time and {memory / before[1]:.1f} the memory"
            if before
            else ""
        )
        yield (
            f"{parts} parts: {both:.1f} s, {both / alone:.2f} times solve{growth}",
            both <= 1.5 * alone,
        )
        before = both, memory


def first_plan(folder):
    save_document(example_document(), path := folder / "example.xlsx")
    cold = statistics.median(
        seconds(*OLAS, "solve", path, NUMBA_CACHE_DIR=str(folder / f"empty{n}")) for n in range(3)
    )
    (warm,) = medians((*OLAS, "solve", path))
    yield f"the example with nothing compiled: {cold:.1f} s; later {warm:.1f} s", cold <= 3


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        # Python's own cache is allowed, as it is in an installed copy.
        os.environ |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{scratch}/python"}
        parts = (deliveries, break_evens, exports, first_plan)
        sys.exit(report(parts, sys.argv[1:], Path(scratch)))
