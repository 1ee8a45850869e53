import importlib
import json
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

from olas_core import TimeLimit, evaluate, instances, solve, solver, stopping
from olas_core.compiling import Kernel

ROOT = Path(__file__).parents[2]


def test_auto_searches_then_proves():
    result = solve(instances.lumpy(20, 1))
    phases = [point.phase for point in result.history]
    assert phases == ["search"] * (result.generations + 1) + ["proof"] * phases.count("proof")
    assert 0 < result.generations < 1000
    assert (result.optimal, result.gap) == (True, 0)
    assert result.lower_bound == pytest.approx(result.cost.total, rel=1e-8)


@pytest.mark.parametrize("method", ["auto", "ga", "exact"])
def test_a_run_stopped_at_any_moment_has_a_plan_and_a_true_bound(method):
    problem = instances.rushed(12, 1, limit=20, backlog_ratio=0.3)
    optimum = solve(problem, method="exact").cost.total
    for questions in (0, 1, 2, 3, 5, 10, 20, 50, 110, 130, 200):
        answers = iter([False] * questions)
        result = solve(problem, method=method, stop=lambda answers=answers: next(answers, True))
        assert result.cost == evaluate(problem, result.plan)
        assert result.lower_bound <= optimum <= result.cost.total + 1e-9
        assert result.ending == "stopped" or questions > 3


def test_a_time_limit_counts_from_its_first_question(monkeypatch):
    limit = TimeLimit(2)
    clock = iter([100, 101.9, 102])
    monkeypatch.setattr(stopping.time, "perf_counter", lambda: next(clock))
    answers = [limit(), limit(), limit()]
    monkeypatch.undo()
    assert answers == [False, False, True]


def test_an_unknown_method_is_refused():
    with pytest.raises(ValueError, match="'fast'"):
        solve(instances.market(1, 1), method="fast")


def compiled_signatures():
    modules = [
        importlib.import_module(f"{solver.__name__}.{each.name}")
        for each in pkgutil.iter_modules(solver.__path__)
    ]
    return {
        name: len(kernel.compiled.signatures)
        for module in modules
        for name, kernel in vars(module).items()
        if isinstance(kernel, Kernel)
    }


def test_nothing_is_left_to_compile_after_the_warm_up():
    script = f"""
import json, dataclasses, olas_core
from olas_core import instances
from {__name__} import compiled_signatures
olas_core.warm_up()
before = compiled_signatures()
hard = instances.rushed(12, 1, limit=20, backlog_ratio=0.3)
for problem in hard, dataclasses.replace(instances.market(5, 1), on_time_target=0.99):
    assert olas_core.solve(problem).optimal
print(json.dumps([before, compiled_signatures()]))
"""
    output = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)
    before, after = json.loads(output)
    assert before == after
    assert before["evolve"] == before["widest_miss"] == 1
