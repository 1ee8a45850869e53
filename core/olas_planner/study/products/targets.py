"""On-time targets, held against what the offers and limits allow."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from olas_core import Problem
from olas_core.cost import best_on_time_probabilities
from olas_planner.study.products.range import Made
from olas_planner.study.settings import Settings
from olas_planner.workbook.column import Name

_ROUNDING = 1e-12
"""So that 0.7 + 0.1 reaches a target of 0.8."""


def with_targets(problem: Problem, made: Sequence[Made], settings: Settings) -> Problem:
    """The problem with the setting's target. One that is out of reach is an error."""
    name = Name.ON_TIME_TARGET
    problem = replace(problem, on_time_target=settings.number(name) or None)
    if not problem.has_target:
        return problem
    reached = []
    for at, best in enumerate(best_on_time_probabilities(problem)):
        assembly = problem.assemblies[at]
        target = assembly.on_time_target or 0.0
        reached.append(min(target, best))
        if target <= best + _ROUNDING:
            continue
        # Rounded down, so that the figure can be entered as the target.
        reachable = f"{math.floor((best + _ROUNDING) * 10_000) / 100:g}%"
        whose = f" for {assembly.name}" if len(made) > 1 else ""
        cause = (
            f"No plan is on time{whose} with a chance of {target * 100:g}%; the best reachable is "
            f"{reachable}."
        )
        remedy = (
            f"Lower the target to {reachable}, or loosen the earliest release date, longest or "
            "pinned lead times, or rules."
        )
        row = made[at].record if made else None
        (row.error if row and row.has(name) else settings.report)(name, cause, remedy)
    if not made:
        return replace(problem, on_time_target=reached[0])
    pairs = zip(problem.products, problem.assemblies, reached, strict=True)
    products = (
        replace(product, on_time_target=chance) if chance < (one.on_time_target or 0) else product
        for product, one, chance in pairs
    )
    return replace(problem, products=tuple(products))
