"""One press of Run: the options, and the work done in the background."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Literal

import olas_core
from olas_core import Progress
from olas_desktop.report.table import Entry
from olas_desktop.window.jobs import Task
from olas_desktop.window.warm_up import wait_for_solver

if TYPE_CHECKING:
    from olas_desktop.report.plan import PlanReport
    from olas_desktop.study.study import Study


@dataclass(frozen=True)
class RunOptions:
    method: Literal["auto", "ga", "exact"] = "auto"
    seed: int = 0


def solve_study(study: Study, options: RunOptions, task: Task) -> PlanReport:
    """Every point of the convergence plot is sent through the task."""
    from olas_core.strategies import compare_strategies
    from olas_desktop.report.plan import plan_report

    wait_for_solver(task)
    result = olas_core.solve(
        study.problem, method=options.method, seed=options.seed, stop=task.stop, observer=task.send
    )
    strategies = compare_strategies(study.problem, task.stop)
    run: dict[str, Entry] = {"Method": options.method, "Seed": options.seed}
    return plan_report(study, result, strategies, today=date.today(), run=run)
