"""Who hurts: each component's and supplier's part in a plan's delay and in what it costs.

Each period of delay is shared equally among the parts missing in that period, which is the
Shapley value of the delay. A part's cost of unreliability is the stock it holds before the due
date, plus its share of each late period's cost: the backlog, and the other parts that wait.
The shares are never negative, and add up to the plan's expected delay and to its holding and
backlog cost.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from olas_core.compiling import Floats
from olas_core.cost import Evaluation, evaluate
from olas_core.problem import Plan, Problem

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_NEGLIGIBLE_EXPONENT = 40.0


@dataclass(frozen=True)
class Share:
    """Expected figures per finished product."""

    supplier: str
    components: tuple[int, ...]
    delay: float
    """In periods."""
    buffer_cost: float
    """Of stock that arrives before the due date."""
    delay_cost: float

    @property
    def cost(self) -> float:
        return self.buffer_cost + self.delay_cost


@dataclass(frozen=True)
class Blame:
    plan: Plan
    cost: Evaluation
    components: tuple[Share, ...]
    """In the problem's order."""
    suppliers: tuple[Share, ...]
    """Dearest first."""

    @property
    def cost_of_unreliability(self) -> float:
        return self.cost.holding + self.cost.backlog


def who_hurts(problem: Problem, plan: Plan) -> Blame:
    """Share out the delay and the cost of any plan. It solves nothing, so it needs no Stop."""
    cost = evaluate(problem, plan)
    count = len(plan)
    rates = np.array([each.quantity * each.holding_cost for each in problem.components])
    suppliers, early, lateness = [], np.zeros(count), []
    for index, (component, choice) in enumerate(zip(problem.components, plan, strict=True)):
        offer = component.offers[choice.offer]
        lead_time, planned = problem.effective_lead_time(offer), choice.planned_lead_time
        suppliers.append(offer.supplier)
        early[index] = sum(p * (planned - each) for each, p in lead_time.items() if each < planned)
        lateness.append(
            [1 - lead_time.probability_within(each) for each in range(planned, lead_time.longest)]
        )

    delay, delay_cost = np.zeros(count), np.zeros(count)
    late = list(range(count))
    for period in range(max(map(len, lateness))):
        late = [index for index in late if len(lateness[index]) > period]
        missing = np.array([lateness[index][period] for index in late])
        certain_cost = problem.backlog_cost + max(0.0, rates.sum() - rates[late].sum())
        periods, costs = _share_period(missing, rates[late], certain_cost)
        delay[late] += periods
        delay_cost[late] += costs

    shares = tuple(
        Share(suppliers[i], (i,), float(delay[i]), float(rates[i] * early[i]), float(delay_cost[i]))
        for i in range(count)
    )
    return Blame(plan, cost, shares, _by_supplier(shares))


def _share_period(missing: Floats, rates: Floats, certain_cost: float) -> tuple[Floats, Floats]:
    """Each part's expected share of one period of delay, and of that period's cost.

    ``missing`` holds the chances p that the parts are missing. With M the number of others
    missing, E[1/(1 + M)] = ∫₀¹ Π_{j≠i} (1 − p_j t) dt. The integrand is below e^(−(Σp − 1) t), so
    the range is cut where that vanishes, and one fixed quadrature serves any number of parts.
    """
    end = _NEGLIGIBLE_EXPONENT / max(_NEGLIGIBLE_EXPONENT, float(missing.sum()) - 1)
    factors = 1 - np.outer(missing, (_NODES + 1) * end / 2)
    others = factors.prod(axis=0) / factors * (_WEIGHTS * end / 2)
    waiting = (rates * (1 - missing))[:, None] / factors
    period_cost = certain_cost + waiting.sum(axis=0) - waiting
    return missing * others.sum(axis=1), missing * (others * period_cost).sum(axis=1)


def _by_supplier(shares: tuple[Share, ...]) -> tuple[Share, ...]:
    groups: dict[str, list[Share]] = {}
    for share in shares:
        groups.setdefault(share.supplier, []).append(share)
    totals = (
        Share(
            supplier,
            tuple(share.components[0] for share in group),
            sum(share.delay for share in group),
            sum(share.buffer_cost for share in group),
            sum(share.delay_cost for share in group),
        )
        for supplier, group in groups.items()
    )
    return tuple(sorted(totals, key=lambda share: -share.cost))
