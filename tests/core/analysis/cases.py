"""Small problems with every complication, and naive answers to hold the analyses against."""

import math
from dataclasses import replace

import numpy as np

from olas_core import evaluate
from olas_core.cost import best_on_time_probability
from tests.core.enumeration import (
    all_plans,
    best_by_enumeration,
    small_family,
    small_problem,
    with_targets,
)


def awkward_problems(count, seed, *, offers=3):
    """Quantities, switching costs, exclusions, pins, limits and pooling; often a target."""
    rng = np.random.default_rng(seed)
    for number in range(count):
        problem = small_problem(rng, offers=offers, longest=4)
        parts = [
            replace(part, quantity=float(rng.choice([0.5, 1, 3]))) for part in problem.components
        ]
        problem = replace(problem, components=tuple(parts))
        if number % 3 == 0:
            target = best_on_time_probability(problem) * rng.uniform(0.4, 0.99)
            problem = replace(problem, on_time_target=target)
        yield problem


def families(count, seed, *, shared=False):
    """Awkward problems of several products; with ``shared``, also of suppliers late as one."""
    rng = np.random.default_rng(seed)
    for number, problem in enumerate(awkward_problems(count, seed)):
        problem = replace(problem, on_time_target=None)
        if shared and number % 3:
            problem = replace(problem, orders="dedicated", shared_delays=rng.choice([0.4, 1.0]))
        if not shared or number % 3 < 2:
            problem = small_family(rng, problem)
        yield with_targets(rng, problem) if number % 4 == 0 else problem


def least(problem, offers_by_part=None):
    """The least total when the parts of these indices have these offers; inf without a plan."""
    parts = list(problem.components)
    for index, offers in (offers_by_part or {}).items():
        part = parts[index]
        if not any(map(part.allows, offers)):
            return math.inf
        parts[index] = replace(part, offers=tuple(offers))
    return best_by_enumeration(replace(problem, components=tuple(parts)))[0]


def least_with(problem, offers):
    """The least total with these offers by part index, whether they are excluded or not."""
    return least(problem, {i: [replace(one, excluded=False)] for i, one in offers.items()})


def every_cost(problem):
    """(plan, evaluation) of each plan that meets the target."""
    costs = ((plan, evaluate(problem, plan)) for plan in all_plans(problem))
    target = (problem.on_time_target or 0) * (1 - 1e-12)
    return [(plan, cost) for plan, cost in costs if cost.on_time_probability >= target]


class StopAfter:
    """A watch that stops after so many steps."""

    def __init__(self, steps):
        self.steps, self.seen = steps, []

    def step(self, done, total):
        self.seen.append((done, total))

    def stop(self):
        return len(self.seen) >= self.steps
