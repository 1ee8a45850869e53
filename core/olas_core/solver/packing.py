"""From a problem to its options, and between plans and genes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices, kernel
from olas_core.problem import Choice, Offer, Plan, Problem
from olas_core.solver.first_box import least_chances
from olas_core.solver.options import RISK_CAP, Options, nearest_genes, sum_over_users


class Terms(NamedTuple):
    """What only the Python side needs to know of each packed offer."""

    number: Indices
    """Index among the component's offers in the problem."""
    premium: Floats
    mean: Floats


class Packed(NamedTuple):
    options: Options
    terms: Terms
    backlog: Floats
    """Per product, b times its share of the volume."""
    unavoidable: float
    """The cheapest prices, which the options' costs leave out."""

    def encode(self, plan: Plan) -> Indices:
        """The allowed plan nearest to this one."""
        options = self.options
        if len(plan) != len(options.holding):
            raise ValueError(f"the plan has {len(plan)} choices for {len(options.holding)} parts")
        numbers, planned = np.array(plan, dtype=np.int32).T
        offers = options.offers[:-1].copy()
        kept = np.flatnonzero(self.terms.number == numbers[options.component])
        offers[options.component[kept]] = kept
        return nearest_genes(options, offers, planned)

    def decode(self, genes: Indices) -> Plan:
        offers = self.options.offer[genes]
        numbers, planned = self.terms.number[offers], genes - self.options.origin[offers]
        return tuple(map(Choice, numbers.tolist(), planned.tolist()))


def pack(problem: Problem) -> Packed:
    """Reading the offers is most of a quick proof, so ``Component.planned_lead_times`` is applied
    here to all of them at once."""
    parts = problem.components
    offers = [offer for part in parts for offer in part.offers]
    counts = np.array([len(part.offers) for part in parts])
    starts = np.cumsum(counts) - counts
    owner = np.repeat(np.arange(len(parts), dtype=np.int32), counts)
    numbers = (np.arange(len(offers)) - starts[owner]).astype(np.int32)
    quantity = np.array([part.quantity for part in parts], dtype=np.float64)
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
    offers = list(itertools.compress(offers, kept.tolist()))
    options, backlog = _outline(problem, quantity, owner[kept])
    if problem.shared_delays:
        options = _with_sharing(options, offers, problem.shared_delays)
    terms = Terms(numbers[kept], premiums[kept], np.empty(len(offers)))
    lead_times = list(map(problem.effective_lead_time, offers))
    masses = [lead_time._mass for lead_time in lead_times]
    shortest = np.array([lead_time._shortest for lead_time in lead_times], dtype=np.int32)
    width = np.array(list(map(len, masses)), dtype=np.int32)
    options = _with_positions(options, shortest, shortest + width - 1, pins[kept], limits[kept])
    _fill(options, terms, np.concatenate(masses), shortest, width)
    return Packed(options, terms, backlog, float(cheapest.sum()))


def _outline(problem: Problem, quantity: Floats, owner: Indices) -> tuple[Options, Floats]:
    """The components and products without any option yet, and the products' backlog costs."""
    assemblies = problem.assemblies
    rates = np.array([part.holding_cost for part in problem.components], dtype=np.float64)
    sizes = [len(one.components) for one in assemblies]
    lists = np.cumsum([0, *sizes], dtype=np.int32)
    parts = np.concatenate([one.components for one in assemblies], dtype=np.int32)
    quantities = np.concatenate([one.quantities for one in assemblies], dtype=np.float64)
    shares = np.array([one.share for one in assemblies])
    backlog = shares * [one.backlog_cost for one in assemblies]
    by_part, bounds = np.argsort(parts, kind="stable"), np.arange(len(rates) + 1)
    # The margin lets a plan that meets its target exactly survive rounding.
    limits = [1e-12 - math.log(x) if (x := one.on_time_target) else math.inf for one in assemblies]
    floats, indices = np.empty(0), np.empty(0, np.int32)
    options = Options(
        *(floats,) * 4,
        *(indices,) * 5,
        component=owner,
        supplier=indices,
        offers=np.searchsorted(owner, bounds).astype(np.int32),
        holding=quantity * rates,
        uses=np.searchsorted(parts[by_part], bounds).astype(np.int32),
        users=np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)[by_part],
        lists=lists,
        parts=parts,
        delay_cost=backlog + shares * np.add.reduceat(quantities * rates[parts], lists[:-1]),
        risk_limit=np.array(limits),
        horizon=0,
        forced_delay=0,
        has_target=problem.has_target,
        shared=0.0,
    )
    return options, backlog


def _with_sharing(options: Options, offers: Sequence[Offer], shared: float) -> Options:
    numbers: dict[str | int, int] = {}
    offered: list[set[int]] = [set() for _ in options.holding]
    suppliers = []
    for offer, component in zip(offers, options.component.tolist(), strict=True):
        suppliers.append(numbers.setdefault(offer.supplier or component, len(numbers)))
        offered[component].add(suppliers[-1])
    for begin, end in itertools.pairwise(options.lists):
        own = [offered[component] for component in options.parts[begin:end].tolist()]
        if len(set().union(*own)) < sum(map(len, own)):
            supplier = np.array([*suppliers, len(numbers) - 1], np.int32)
            return options._replace(supplier=supplier, shared=float(shared))
    return options


def _with_positions(
    options: Options, shortest: Indices, longest: Indices, pins: Indices, limits: Indices
) -> Options:
    """Room for the planned lead times that can be optimal."""
    lowest = np.maximum(pins, 0).astype(np.int32)
    highest = np.where(pins < 0, np.minimum(longest, limits), pins).astype(np.int32)
    # A product that has some chance to be at most d late, the forced delay, has no part that is
    # ordered more than d periods later than its shortest lead time allows.
    forced_delay = max(0, int((longest - highest).max()))
    chances = least_chances(options, np.ones(len(options.holding)))
    has_floor = sum_over_users(options, chances)[options.component] > 0
    lowest = np.maximum(lowest, has_floor * (shortest - forced_delay))
    sizes = np.maximum(longest, highest) - lowest + 1
    first = (np.cumsum(sizes) - sizes).astype(np.int32)
    size = int(sizes.sum())
    return options._replace(
        cost=np.empty(size),
        risk=np.empty(size),
        within=np.empty(size),
        lateness=np.empty(size),
        reach=np.empty(size, np.int32),
        offer=np.empty(size, np.int32),
        first=first,
        last=first + highest - lowest,
        origin=first - lowest,
        horizon=int(sizes.max()),
        forced_delay=forced_delay,
    )


@kernel
def _fill(
    options: Options, terms: Terms, masses: Floats, shortest: Indices, width: Indices
) -> None:
    cost, risk, within, lateness = options.cost, options.risk, options.within, options.lateness
    cumulative = np.empty(width.max())
    start = 0
    for offer in range(len(width)):
        total, mean = 0.0, float(shortest[offer])
        for step in range(width[offer]):
            total += masses[start + step]
            mean += step * masses[start + step]
            cumulative[step] = total
        terms.mean[offer] = mean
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
            cost[at] = terms.premium[offer] + holding * (planned - mean)
            options.reach[at] = max(0, longest - planned)
            options.offer[at] = offer
            if 0 <= step < width[offer]:
                later += masses[start + step]
        start += width[offer]
