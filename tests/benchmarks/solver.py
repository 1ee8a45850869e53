"""The solver's speed and quality targets: `python -m tests.benchmarks.solver [PART...]`."""

import json
import multiprocessing
import statistics
import sys
import time
from dataclasses import replace
from pathlib import Path

from olas_core import GeneticSettings, TimeLimit, instances, solve, warm_up
from olas_core.cost import unavoidable_cost
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from tests.benchmarks.peers import pymoo_ga, scip
from tests.benchmarks.targets import report

CASES = Path(__file__).parents[1] / "cases"
SEEDS = (1, 2, 3)


def timed(problem, **arguments):
    """The median wall time of five whole calls, and the result."""
    seconds = []
    for _ in range(5):
        started = time.perf_counter()
        result = solve(problem, **arguments)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), result


def cases():
    for name, known in json.loads((CASES / "optima.json").read_text(encoding="utf-8")).items():
        seconds, result = timed(build_study(load_document([CASES / name])).problem)
        agrees = result.optimal and abs(result.cost.total - known["total"]) < 1e-7
        yield f"{name}: {result.nodes} nodes, {seconds:.3f} s", agrees and seconds < 1


def against_scip():
    for name, count in (("market", 100), ("paper_like", 1000)):
        for seed in SEEDS:
            problem = getattr(instances, name)(count, seed)
            ours, result = timed(problem, method="exact")
            theirs, building, total, proved = scip(problem)
            yield (
                f"{name} {count}, seed {seed}: {ours * 1000:.1f} ms, SCIP {theirs:.1f} s"
                f"{'' if proved else ' (unproved)'}, {theirs / ours:.0f} times, or "
                f"{(theirs + building) / ours:.0f} with its model built; "
                f"SCIP's total is higher by {total - result.cost.total:.2g}",
                result.optimal and result.lower_bound <= total and theirs >= 200 * ours,
            )


def against_pymoo():
    for name in ("paper_like", "market"):
        problem = getattr(instances, name)(100, 1)
        ours, result = timed(problem, method="ga", genetic=GeneticSettings(variant="paper"))
        theirs, total = pymoo_ga(problem)
        floor = unavoidable_cost(problem)
        best = solve(problem).cost.total - floor
        yield (
            f"{name} 100: {ours:.3f} s, pymoo {theirs:.1f} s, {theirs / ours:.0f} times; avoidable "
            f"cost {(result.cost.total - floor) / best:.3f} and {(total - floor) / best:.3f} "
            "times the optimum's",
            result.generations == 1000 and theirs >= 100 * ours,
        )


def search_quality():
    families = {
        "paper-like": instances.paper_like,
        "long-tailed": lambda n, seed: instances.market(n, seed, 4, 120, (0.1, 1, 10)[seed % 3]),
        "lumpy": lambda n, seed: instances.lumpy(n, seed, 200, (0.03, 0.3, 3)[seed % 3]),
        "release-limited": lambda n, seed: instances.rushed(
            n, seed, 20 + seed, 3 ** (seed % 3 - 1)
        ),
    }
    for name, make in families.items():
        excesses = []
        for problem in (make(count, seed) for count in (10, 30, 100) for seed in range(10)):
            best = solve(problem, method="exact").cost.total
            found = solve(problem, method="ga").cost.total
            excesses.append((found - best) / (best - unavoidable_cost(problem)))
        mean = statistics.mean(excesses)
        yield f"{name}: {mean:.4%} above the optimum, at worst {max(excesses):.4%}", mean < 0.001


def _measure_size(count):
    """(proved, seconds, peak MB before the problem exists, peak MB at the end)."""
    warm_up()
    before = _peak_megabytes()
    seconds, result = timed(instances.market(count, 1))
    return result.optimal, seconds, before, _peak_megabytes()


def _peak_megabytes():
    """Linux only. Unlike getrusage, this peak is not inherited from the parent process."""
    lines = Path("/proc/self/status").read_text(encoding="utf-8").splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1000


def growth():
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        small, large = pool.map(_measure_size, (1000, 10_000), chunksize=1)
    for count, (proved, seconds, _, peak) in ((1000, small), (10_000, large)):
        yield (
            f"{count} parts: {seconds:.2f} s, {peak:.0f} MB",
            proved and seconds < 10 and peak < 1e3,
        )
    # In turns, since a shared machine's speed drifts from one second to the next.
    few, many = instances.market(1000, 1), instances.market(10_000, 1)
    slower = statistics.median(solve(many).seconds / timed(few)[0] for _ in range(5))
    larger = (large[3] - large[2]) / (small[3] - small[2])
    yield f"time grows {slower:.1f} times, added memory {larger:.1f}", max(slower, larger) < 15


def _measure_family(parts, products):
    warm_up()
    problem = instances.family(instances.market(parts, 1), products, 1)
    seconds, result = timed(problem, method="exact")
    return result.optimal, seconds, timed(problem)[0], _peak_megabytes()


def families():
    goals = {(300, 10): (0.1, 500), (1000, 40): (1, 500), (10_000, 200): (30, 2000)}
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        found = pool.starmap(_measure_family, goals, chunksize=1)
    for (size, goal), (proved, seconds, both, peak) in zip(goals.items(), found, strict=True):
        line = (
            f"{size[0]} parts in {size[1]} products: {seconds:.3f} s, {both:.3f} s with the search"
        )
        yield f"{line}, {peak:.0f} MB", proved and seconds < goal[0] and peak < goal[1]


def family_against_scip():
    for parts, products, spread in ((20, 3, 20), (60, 6, 30)):
        problem = instances.family(instances.market(parts, 1, spread=spread), products, 1)
        ours, result = timed(problem, method="exact")
        theirs, _, total, proved = scip(problem)
        yield (
            f"{parts} parts in {products} products: {ours * 1000:.1f} ms, SCIP {theirs:.1f} s"
            f"{'' if proved else ' (unproved)'}, {theirs / ours:.0f} times; "
            f"SCIP's total is higher by {total - result.cost.total:.2g}",
            result.optimal and result.lower_bound <= total + 1e-9,
        )


def shared_delays():
    for count, goal in ((100, 1), (1000, 10)):
        for share in (0.3, 0.8):
            problem = instances.with_suppliers(instances.market(count, 1), 15, 1, share)
            result = solve(problem)
            line = f"{count} parts, share {share}: {result.seconds:.2f} s, gap {result.gap:.1%}"
            yield line, result.seconds < goal


def hard_cases():
    for scale in (1, 10):
        wide = instances.market(1000 * scale, 1, spread=200)
        limited = [
            replace(part, offers=[replace(e, max_planned_lead_time=90) for e in part.offers])
            for part in wide.components
        ]
        twins = instances.market(1, 1)
        for name, problem in (
            ("parts, 200-day spreads, release within 90", replace(wide, components=limited)),
            (
                "identical parts, 99% on time",
                replace(twins, components=twins.components * 100 * scale, on_time_target=0.99),
            ),
        ):
            result = solve(problem, stop=TimeLimit(60))
            line = f"{len(problem.components)} {name}: {result.seconds:.2f} s, {result.ending}"
            yield line, result.optimal and result.seconds < 5 * scale


if __name__ == "__main__":
    parts = (cases, against_scip, against_pymoo, search_quality, growth, families)
    sys.exit(report((*parts, family_against_scip, shared_delays, hard_cases), sys.argv[1:]))
