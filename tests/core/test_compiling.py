import os
import subprocess
import sys

import pytest

from olas_core import instances, solve
from olas_core.compiling import interpreted

CALLEE = """
from olas_core.compiling import kernel

@kernel
def rate():
    return {}
"""
CALLER = """
from callee import rate
from olas_core.compiling import kernel

@kernel
def cost():
    return 10 * rate()

print(cost(), "loaded" if cost.compiled.stats.cache_hits else "compiled")
"""


def test_an_upgrade_to_one_file_reaches_the_cached_kernels_of_the_others(tmp_path):
    def launch(rate):
        (tmp_path / "callee.py").write_text(CALLEE.format(rate))
        return subprocess.check_output([sys.executable, "-B", caller], text=True).strip()

    caller = tmp_path / "caller.py"
    caller.write_text(CALLER)
    assert [launch(2), launch(2), launch(3)] == ["20 compiled", "20 loaded", "30 compiled"]


@pytest.mark.parametrize("seed", range(12))
def test_interpreted_kernels_prove_the_same_optimum(seed):
    problem = (
        instances.rushed(5, seed, 20),
        instances.family(instances.market(5, seed, 2, 15), 2, seed),
        instances.lumpy(4, seed, 30).with_target(0.9),
    )[seed % 3]
    with interpreted():
        slow = solve(problem)
    assert slow.optimal
    assert slow.cost.total == pytest.approx(solve(problem).cost.total, rel=1e-9)


FIRST_PLAN = """
import olas_planner
from olas_core.compiling import KERNELS
from olas_planner.example import example_document
from olas_planner.study.build import build_study

result = olas_planner.plan(build_study(example_document())).result
print(result.optimal, any(each.compiled.signatures for each in KERNELS))
"""


def test_the_first_plan_does_not_wait_for_the_compiler(tmp_path):
    # The limit in seconds would make this a timed test.
    script = f"import olas_planner.planning as p; p._INTERPRETED_SECONDS = 1e9{FIRST_PLAN}"
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", script], env=variables, text=True)
    assert output.split() == ["True", "False"]
