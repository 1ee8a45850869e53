"""Who hurts: each component's and supplier's part in a plan's delay and in what it costs.

Each period of delay is shared equally among the parts missing in that period, which is the
Shapley value of the delay. A part's cost of unreliability is the stock it holds before the due
date, plus its share of each late period's cost: the backlog, and the other parts that wait.
The shares are never negative, and add up to the plan's expected delay and to its holding and
backlog cost. A part that goes into several products has the mean of its shares, by volume.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from olas_core.compiling import Floats, Indices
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
    delays: tuple[tuple[float, ...], ...]
    """For each of the problem's assemblies, the delay that each of its own components causes."""

    @property
    def cost_of_unreliability(self) -> float:
        return self.cost.holding + self.cost.backlog


def who_hurts(problem: Problem, plan: Plan) -> Blame:
    """Share out the delay and the cost of any plan. It solves nothing, so it needs no Stop."""
    cost, parts = evaluate(problem, plan), problem.components
    offers = [part.offers[choice.offer] for part, choice in zip(parts, plan, strict=True)]
    arrivals, early = [], []
    for offer, (_, planned) in zip(offers, plan, strict=True):
        lead_time = problem.effective_lead_time(offer)
        arrivals.append(lead_time.chances_from(planned))
        waits = planned - lead_time.mean + float((1 - arrivals[-1]).sum())
        early.append(max(0.0, waits) if planned > lead_time.shortest else 0.0)
    rates = np.array([part.holding_cost for part in parts])
    numbers: dict[str | int, int] = {}
    groups = np.array(
        [numbers.setdefault(offer.supplier or at, len(numbers)) for at, offer in enumerate(offers)]
    )
    delay, delay_cost, delays = np.zeros(len(parts)), np.zeros(len(parts)), []
    for assembly in problem.assemblies:
        own = list(assembly.components)
        periods, costs = _share_product(
            [arrivals[at] for at in own],
            rates[own] * assembly.quantities,
            assembly.backlog_cost,
            groups[own],
            problem.shared_delays,
        )
        delay[own] += assembly.share * periods
        delay_cost[own] += assembly.share * costs
        delays.append(tuple(periods.tolist()))
    shares = tuple(
        Share(offer.supplier, (at,), periods, part.quantity * part.holding_cost * waits, late)
        for at, (part, offer, waits, periods, late) in enumerate(
            zip(parts, offers, early, delay.tolist(), delay_cost.tolist(), strict=True)
        )
    )
    return Blame(plan, cost, shares, _by_supplier(shares), tuple(delays))


def _share_product(
    arrivals: list[Floats], rates: Floats, backlog_cost: float, groups: Indices, shared: float
) -> tuple[Floats, Floats]:
    """Each part's share of one product's delay, and of what that delay costs."""
    reach = np.array([len(each) for each in arrivals])
    starts, missing = np.cumsum(reach) - reach, 1 - np.concatenate(arrivals)
    delay, cost = np.zeros((2, len(rates)))
    for period in range(reach.max()):
        late = np.flatnonzero(reach > period)
        chances = missing[starts[late] + period]
        order = np.lexsort((-chances, groups[late])) if shared else slice(None)
        late, chances = late[order], chances[order]
        certain_cost = backlog_cost + max(0.0, rates.sum() - rates[late].sum())
        periods, costs = _share_period(chances, rates[late], certain_cost, groups[late], shared)
        delay[late] += periods
        cost[late] += costs
    return delay, cost


def _share_period(
    missing: Floats, rates: Floats, certain_cost: float, groups: Indices, shared: float
) -> tuple[Floats, Floats]:
    """Each part's expected share of one period of delay, and of that period's cost.

    ``missing`` holds the chances p that the parts are missing. With M the number missing,
    1/M = ∫₀¹ z^(M − 1) dz, and the expectation of z^M is a product over independent groups.
    """
    points, weights = _quadrature(float(missing.sum()), len(missing) if shared else 0)
    # Each part is a group of its own, unless it shares its supplier's delays.
    whole = 1 - np.outer(missing, 1 - points)
    waiting = (rates * (1 - missing))[:, None]
    own, own_waiting, member = missing[:, None], np.zeros((1, 1)), np.arange(len(missing))
    if shared:
        member = np.cumsum(np.diff(groups, prepend=groups[0]) != 0)
        ends = np.flatnonzero(np.diff(member)) + 1
        sums = [
            _one_supplier(*each, points, shared)
            for each in zip(np.split(missing, ends), np.split(rates, ends), strict=True)
        ]
        whole, waiting, own, own_waiting = map(np.vstack, zip(*sums, strict=True))
    whole = np.maximum(whole, 1e-300)
    others = (whole.prod(axis=0) / whole * weights)[member]
    waiting = waiting / whole
    period_cost = (certain_cost + waiting.sum(axis=0) - waiting)[member]
    return (others * own).sum(axis=1), (others * (own * period_cost + own_waiting)).sum(axis=1)


def _quadrature(expected: float, together: int) -> tuple[Floats, Floats]:
    """Points z and their weights, where so many parts are missing on average, or at once.

    Among independent parts the integrand is below e^(−(Σp − 1)(1 − z)), so the range is cut where
    that vanishes. Parts that are late together need all of it, in panels that grow away from 1.
    """
    first = _NEGLIGIBLE_EXPONENT / max(_NEGLIGIBLE_EXPONENT, expected - 1, together)
    panels = 1 + math.ceil(math.log(1 / first, 8)) if together else 1
    edges = np.array([0, *np.minimum(first * 8.0 ** np.arange(panels), 1)])
    halves = np.diff(edges)[:, None] / 2
    return 1 - (edges[:-1, None] + halves * (_NODES + 1)).ravel(), (halves * _WEIGHTS).ravel()


def _one_supplier(
    missing: Floats, rates: Floats, points: Floats, shared: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """At each z, with W the holding cost of its parts that are there: E[z^M] and E[W z^M]; and for
    each part, the expectations of z^(M − 1) and W z^(M − 1) where that part is missing.

    ``missing`` falls, so when all take the same quantile, the parts missing are the first M.
    """
    factors = 1 - np.outer(missing, 1 - points)
    apart, each_waiting = factors.prod(axis=0), (rates * (1 - missing))[:, None] / factors
    own, waiting = missing[:, None] * apart / factors, each_waiting.sum(axis=0)
    alone = (apart, apart * waiting, own, own * (waiting - each_waiting))

    exactly = -np.diff(missing, append=0.0)[:, None] * points ** np.arange(len(missing))[:, None]
    there = np.maximum(rates.sum() - np.cumsum(rates), 0)[:, None]
    own, own_waiting = (np.cumsum(each[::-1], axis=0)[::-1] for each in (exactly, exactly * there))
    none = 1 - missing[0]
    as_one = (
        none + points * own[0],
        none * rates.sum() + points * own_waiting[0],
        own,
        own_waiting,
    )
    a, b, c, d = ((1 - shared) * x + shared * y for x, y in zip(alone, as_one, strict=True))
    return a, b, c, d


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
