"""Would the same plan have come out of a slightly different history?"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from olas_core.cost import best_on_time_probability, evaluate
from olas_core.estimation.estimator import Estimator
from olas_core.history import History
from olas_core.problem import Plan, Problem
from olas_core.solving import solve
from olas_core.stopping import StoppingRule, never

_NODE_LIMIT = 20
"""Further nodes sharpen the bound, but hardly ever change the plan."""
_MOST_DRAWN = 10**9
_AT_ONCE = 200


class Rerun(NamedTuple):
    plan: Plan
    saving: float
    """How much less this plan costs than the original, if the resampled history is the truth."""


def reruns(
    problem: Problem,
    plan: Plan,
    estimator: Estimator,
    history_of: Mapping[tuple[int, int], int],
    *,
    seed: int = 0,
    stop: StoppingRule = never,
) -> Iterator[Rerun]:
    """Best plans for one bootstrap sample of the orders after another, until stopped.

    ``history_of`` gives the estimator's history for each (component, offer) that is to vary.
    """
    rng = np.random.default_rng(seed)
    places = list(history_of)
    while True:
        offers = [list(part.offers) for part in problem.components]
        for start in range(0, len(places), _AT_ONCE):
            if stop():
                return
            some = places[start : start + _AT_ONCE]
            wanted = [history_of[place] for place in some]
            drawn = [resampled(estimator.histories[index], rng) for index in wanted]
            lead_times = estimator.distributions(wanted, instead=drawn)
            for (part, offer), lead_time in zip(some, lead_times, strict=True):
                offers[part][offer] = replace(offers[part][offer], lead_time=lead_time)
        parts = zip(problem.components, offers, strict=True)
        other = replace(problem, components=tuple(replace(p, offers=tuple(o)) for p, o in parts))
        if other.on_time_target:
            reachable = best_on_time_probability(other) * (1 - 1e-9)
            other = replace(other, on_time_target=min(other.on_time_target, reachable))
        result = solve(other, method="exact", start=plan, node_limit=_NODE_LIMIT, stop=stop)
        if stop():
            return
        yield Rerun(result.plan, max(evaluate(other, plan).total - result.cost.total, 0.0))


def resampled(history: History, rng: np.random.Generator) -> History:
    """As many deliveries again, drawn from the history's with replacement. Open orders stay."""
    total = history.deliveries
    if not total:
        return history
    drawn = min(max(round(total), 1), _MOST_DRAWN)
    periods, counts = zip(*history.counts, strict=True)
    again = rng.multinomial(drawn, np.array(counts) / total) * (total / drawn)
    return replace(history, counts=tuple(zip(periods, again.tolist(), strict=True)))
