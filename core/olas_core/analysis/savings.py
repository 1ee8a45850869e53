"""Each component's part in the saving from one plan to another.

Price and stock belong to a part alone, but the product's delay is the work of all. Its change is
shared by the Shapley value: the mean, over all orders in which the parts could be changed, of what
each change brings. So a part that stays as it is gets nothing, and the savings add up.
"""

from __future__ import annotations

import numpy as np

from olas_core.compiling import Floats
from olas_core.cost import evaluate
from olas_core.problem import Plan, Problem

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def savings_by_part(problem: Problem, before: Plan, after: Plan) -> tuple[float, ...]:
    """Per finished product. Negative where a part pays so that the others may save more."""
    savings, arrivals = np.zeros(len(before)), []
    for at, part in enumerate(problem.components):
        own = []
        for sign, (index, planned) in ((1, before[at]), (-1, after[at])):
            lead_time = problem.effective_lead_time(part.offers[index])
            stock = part.quantity * part.holding_cost * (planned - lead_time.mean)
            savings[at] += sign * (part.purchase_cost(part.offers[index]) + stock)
            own.append(lead_time.chances_from(planned))
        arrivals.append(own)
    costs = (evaluate(problem, plan).by_assembly for plan in (before, after))
    for assembly, old, new in zip(problem.assemblies, *costs, strict=True):
        parts = list(assembly.components)
        rates = [problem.components[at].holding_cost for at in parts]
        delay_cost = assembly.backlog_cost + float(np.dot(rates, assembly.quantities))
        periods = _periods_saved([arrivals[at] for at in parts])
        # The rest is due to shared delays, or to the quadrature among many parts.
        weights = np.abs(periods)
        if not weights.any():
            weights = np.array([float(before[at] != after[at]) for at in parts])
        if weights.any():
            rest = old.expected_delay - new.expected_delay - periods.sum()
            periods += rest * weights / weights.sum()
        savings[parts] += assembly.share * delay_cost * periods
    return tuple(savings.tolist())


def _periods_saved(arrivals: list[list[Floats]]) -> Floats:
    """For independent parts, ∫₀¹ Σ_k (F'_i − F_i) Π_{j≠i} (F_j + t (F'_j − F_j)) dt."""
    old, new = np.ones((2, len(arrivals), max(len(each) for pair in arrivals for each in pair)))
    for at, (first, second) in enumerate(arrivals):
        old[at, : len(first)], new[at, : len(second)] = first, second
    change, saved = new - old, np.zeros(len(arrivals))
    for share, weight in zip((_NODES + 1) / 2, _WEIGHTS / 2, strict=True):
        mixed = np.maximum(old + share * change, 1e-300)
        saved += weight * ((change / mixed) @ mixed.prod(axis=0))
    return saved
