"""Solving the data as it is, and under each scenario."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from olas_core.analysis.resolving import Resolver, Solved
from olas_core.problem import Plan
from olas_core.watch import UNWATCHED, Cancelled, Watch
from olas_planner.base.faults import Fault, InputError
from olas_planner.scenarios.changed_data import apply_scenario
from olas_planner.scenarios.sheet import Scenario, read_scenarios
from olas_planner.study.study import Study


@dataclass(frozen=True)
class Variant:
    """The data under a scenario, and its best plan."""

    study: Study
    solved: Solved
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Comparison:
    base: Variant
    scenarios: tuple[tuple[Scenario, Variant | tuple[Fault, ...]], ...]
    """Each with its plan, or with the faults that prevent one."""
    complete: bool


def compare_scenarios(
    study: Study, watch: Watch = UNWATCHED, *, start: Plan | None = None
) -> Comparison:
    scenarios = read_scenarios(study.document)
    resolver = Resolver(watch, 1 + len(scenarios))
    base = Variant(study, resolver.first(study.problem, start))
    done: list[tuple[Scenario, Variant | tuple[Fault, ...]]] = []
    with suppress(Cancelled):
        for scenario in scenarios:
            try:
                changed, notes = apply_scenario(study, scenario, Watch(watch.stop))
            except InputError as error:
                done.append((scenario, error.faults))
                continue
            same_parts = len(changed.problem.components) == len(study.problem.components)
            solved = resolver.best(changed.problem, base.solved.plan if same_parts else None)
            done.append((scenario, Variant(changed, solved, notes)))
    return Comparison(base, tuple(done), len(done) == len(scenarios))
