"""A problem packed into arrays.

An *option* is an offer with a planned lead time x. Its *risk* at k periods of delay is
−ln F(x + k). With S_k the sum of the chosen options' risks,

    avoidable cost = Σ option cost + H Σ_k (1 − exp(−S_k)).

An offer's options are neighbouring positions in one array, so the risks of option j are
``risk[j : j + reach[j]]``. A plan is an array of one position per component, its *genes*.
"""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.problem import Choice, Plan, Problem

RISK_CAP = 39.0
"""Stands for −ln 0. exp(−39) is below the rounding of 1, and a cap can only lower a bound."""


class Options(NamedTuple):
    # By position.
    cost: Floats
    """Price premium + h (x − E[L])."""
    risk: Floats
    within: Floats
    """F(x), which is exp(−risk)."""
    lateness: Floats
    """E[(L − x)⁺]."""
    reach: Indices
    """How many periods late the option can be."""
    offer: Indices
    # By offer. Those that may not be chosen are left out.
    first: Indices
    """Position of the offer's first option."""
    last: Indices
    """Position of its last option. Later positions only hold risks."""
    origin: Indices
    """Position less planned lead time."""
    component: Indices
    number: Indices
    """Index among the component's offers in the problem."""
    # By component.
    offers: Indices
    """Component i has offers ``offers[i]`` up to ``offers[i + 1]``."""
    holding: Floats
    # Of the whole.
    unavoidable: float
    """The cheapest prices, which the options' costs leave out."""
    backlog: float
    delay_cost: float
    """H."""
    horizon: int
    """More than any reach."""
    forced_delay: int
    """The longest delay that a release limit or a pin can force."""
    risk_limit: float
    """The most that S_0 may be under the on-time target; infinite without one."""


def pack(problem: Problem) -> Options:
    """Reading the offers is most of a quick proof, so ``Component.planned_lead_times`` is applied
    here to all of them at once."""
    parts = problem.components
    offers = [offer for part in parts for offer in part.offers]
    counts = np.array([len(part.offers) for part in parts])
    starts = np.cumsum(counts) - counts
    owner = np.repeat(np.arange(len(parts), dtype=np.int32), counts)
    numbers = (np.arange(len(offers)) - starts[owner]).astype(np.int32)
    quantity = np.array([part.quantity for part in parts], dtype=np.float64)
    holding = quantity * [part.holding_cost for part in parts]
    prices = quantity[owner] * [offer.price for offer in offers]
    cheapest = np.minimum.reduceat(prices, starts)
    premiums = prices - cheapest[owner]
    premiums += [offer.switching_cost for offer in offers]

    pins = np.array([-1 if (x := part.pinned_lead_time) is None else x for part in parts])[owner]
    limits = np.array(
        [
            -2 if offer.excluded else 2**30 if (x := offer.max_planned_lead_time) is None else x
            for offer in offers
        ]
    )
    kept = pins <= limits
    owner, numbers, premiums = owner[kept], numbers[kept], premiums[kept]
    pins, limits = pins[kept], limits[kept]
    lead_times = list(map(problem.effective_lead_time, itertools.compress(offers, kept.tolist())))
    masses = [lead_time._mass for lead_time in lead_times]
    shortest = np.array([lead_time._shortest for lead_time in lead_times], dtype=np.int32)
    width = np.array(list(map(len, masses)), dtype=np.int32)
    longest = shortest + width - 1
    lowest = np.maximum(pins, 0).astype(np.int32)
    highest = np.where(pins < 0, np.minimum(longest, limits), pins).astype(np.int32)

    # Raising every planned lead time that can rise costs at most Σh, and saves H whenever the
    # delay exceeds the forced delay d. So an optimal plan has P(delay ≤ d) ≥ b/H, and never
    # orders more than d periods later than the shortest lead time allows.
    forced_delay = max(0, int((longest - highest).max()))
    lowest = np.maximum(lowest, shortest - forced_delay)
    sizes = np.maximum(longest, highest) - lowest + 1
    first = (np.cumsum(sizes) - sizes).astype(np.int32)
    size = int(sizes.sum())
    target = problem.on_time_target
    options = Options(
        cost=np.empty(size),
        risk=np.empty(size),
        within=np.empty(size),
        lateness=np.empty(size),
        reach=np.empty(size, np.int32),
        offer=np.empty(size, np.int32),
        first=first,
        last=first + highest - lowest,
        origin=first - lowest,
        component=owner,
        number=numbers,
        offers=np.searchsorted(owner, np.arange(len(holding) + 1)).astype(np.int32),
        holding=holding,
        unavoidable=float(cheapest.sum()),
        backlog=float(problem.backlog_cost),
        delay_cost=float(problem.backlog_cost + holding.sum()),
        horizon=int(sizes.max()),
        forced_delay=forced_delay,
        # The margin lets a plan that meets the target exactly survive rounding.
        risk_limit=1e-12 - math.log(target) if target else math.inf,
    )
    _fill(options, premiums, np.concatenate(masses), shortest, width)
    return options


@kernel
def _fill(
    options: Options, premiums: Floats, masses: Floats, shortest: Indices, width: Indices
) -> None:
    cost, risk, within, lateness = options.cost, options.risk, options.within, options.lateness
    cumulative = np.empty(width.max())
    start = 0
    for offer in range(len(premiums)):
        total, mean = 0.0, float(shortest[offer])
        for step in range(width[offer]):
            total += masses[start + step]
            mean += step * masses[start + step]
            cumulative[step] = total
        origin, longest = options.origin[offer], shortest[offer] + width[offer] - 1
        holding = options.holding[options.component[offer]]
        later = late = worst = 0.0
        for at in range(max(origin + longest, options.last[offer]), options.first[offer] - 1, -1):
            planned = at - origin
            step = planned - shortest[offer]
            # Each tail is summed from its own end, so that tiny probabilities keep their digits.
            if step < 0:
                worst, within[at] = RISK_CAP, math.exp(-RISK_CAP)
            elif later < 0.5:
                worst, within[at] = -math.log1p(-later), 1 - later
            else:
                within[at] = max(cumulative[step], math.exp(-RISK_CAP))
                worst = max(worst, min(RISK_CAP, -math.log(within[at])))
            late += later
            risk[at], lateness[at] = worst, late
            cost[at] = premiums[offer] + holding * (planned - mean)
            options.reach[at] = max(0, longest - planned)
            options.offer[at] = offer
            if 0 <= step < width[offer]:
                later += masses[start + step]
        start += width[offer]


@kernel
def add_risks(options: Options, genes: Indices, risks: Floats) -> float:
    """Set ``risks`` to the plan's S, and return the sum of its options' costs."""
    cost, risk, reach = options.cost, options.risk, options.reach
    for k in range(len(risks)):
        risks[k] = 0.0
    total = 0.0
    for gene in genes:
        total += cost[gene]
        # An unsigned index spares the check for negative ones, and the loop vectorises.
        at = np.uint64(gene)
        for step in range(np.uint64(reach[gene])):
            risks[step] += risk[at + step]
    return total


@kernel
def expected_delay(risks: Floats) -> float:
    """Σ_k (1 − exp(−S_k))."""
    delay = 0.0
    for risk in risks:
        if risk > RISK_CAP:
            delay += 1.0
        elif risk > 1 / 128:
            delay -= math.expm1(-risk)
        elif risk > 1e-5:  # Each series is exact to rounding, and most periods are this safe.
            rest = 1 / 24 - risk * (1 / 120 - risk * (1 / 720))
            delay += risk * (1 - risk * (1 / 2 - risk * (1 / 6 - risk * rest)))
        else:
            delay += risk * (1 - risk * (1 / 2 - risk * (1 / 6)))
    return delay


def cost_of(options: Options, genes: Indices) -> float:
    """The plan's avoidable cost; infinite if it misses the on-time target."""
    risks = np.empty(options.horizon)
    cost = add_risks(options, genes, risks) + options.delay_cost * expected_delay(risks)
    return cost if risks[0] <= options.risk_limit else math.inf


def least_per_component(options: Options, values: Floats) -> Indices:
    """The plan of each component's first option of least value. ``values`` is by position."""
    genes = np.empty(len(options.holding), np.int32)
    _pick_least(options, values, genes)
    return genes


@kernel
def _pick_least(options: Options, values: Floats, genes: Indices) -> None:
    for component in range(len(genes)):
        best = options.first[options.offers[component]]
        for offer in range(options.offers[component], options.offers[component + 1]):
            for at in range(options.first[offer], options.last[offer] + 1):
                if values[at] < values[best]:
                    best = at
        genes[component] = best


def nearest_genes(options: Options, offers: Indices, planned: Indices | int) -> Indices:
    """The options of these packed offers that are nearest to these planned lead times."""
    wanted = options.origin[offers] + planned
    return np.asarray(np.clip(wanted, options.first[offers], options.last[offers]), np.int32)


def encode(options: Options, plan: Plan) -> Indices:
    """The allowed plan nearest to this one."""
    if len(plan) != len(options.holding):
        raise ValueError(f"the plan has {len(plan)} choices for {len(options.holding)} parts")
    numbers, planned = np.array(plan, dtype=np.int32).T
    offers = options.offers[:-1].copy()
    kept = np.flatnonzero(options.number == numbers[options.component])
    offers[options.component[kept]] = kept
    return nearest_genes(options, offers, planned)


def decode(options: Options, genes: Indices) -> Plan:
    offers = options.offer[genes]
    numbers, planned = options.number[offers], genes - options.origin[offers]
    return tuple(map(Choice, numbers.tolist(), planned.tolist()))
