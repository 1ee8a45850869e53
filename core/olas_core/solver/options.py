"""A problem as arrays, and the cost of a plan in them.

An *option* is an offer with a planned lead time x. Its *risk* at k periods of delay is
−ln F(x + k). With S_pk the sum of the risks of the options that product p uses,

    avoidable cost = Σ option cost + Σ_p H_p Σ_k (1 − exp(−S_pk)).

An offer's options are neighbouring positions in one array, so the risks of option j are
``risk[j : j + reach[j]]``. A plan is an array of one position per component, its *genes*.
Arrays of S have the shape (products, horizon).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from olas_core.compiling import Floats, Indices, inlined_kernel, kernel

RISK_CAP = 39.0
"""Stands for −ln 0. exp(−39) is below the rounding of 1, and a cap can only lower a bound."""
TINY = 1e-100
"""Stands for any smaller chance. Subnormal numbers are slow, and count for nothing here."""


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
    supplier: Indices
    """A number for the offers that share their delays. One more entry holds the highest."""
    # By component.
    offers: Indices
    """Component i has offers ``offers[i]`` up to ``offers[i + 1]``."""
    holding: Floats
    uses: Indices
    """Component i goes into the products ``users[uses[i] : uses[i + 1]]``."""
    users: Indices
    # By product.
    lists: Indices
    """Product p is made of the components ``parts[lists[p] : lists[p + 1]]``."""
    parts: Indices
    delay_cost: Floats
    """H, times the product's share of the volume."""
    risk_limit: Floats
    """The most that S_0 may be under the on-time target; infinite without one."""
    # Of the whole.
    horizon: int
    """More than any reach."""
    forced_delay: int
    """The longest delay that a release limit or a pin can force."""
    has_target: bool
    shared: float
    """ρ; 0 also where no supplier could deliver two parts of one product."""


@inlined_kernel
def add_option(options: Options, component: int, at: int, sign: float, risks: Floats) -> None:
    """Add an option's risks to the products that use it, or with sign −1 take them out."""
    risk, users = options.risk, options.users
    # An unsigned index spares the check for negative ones, and the loop vectorises.
    start, reach = np.uint64(at), np.uint64(options.reach[at])
    for use in range(options.uses[component], options.uses[component + 1]):
        product = np.uint64(users[use])
        for step in range(reach):
            risks[product, step] += sign * risk[start + step]


@kernel
def add_risks(options: Options, genes: Indices, risks: Floats) -> float:
    """Set ``risks`` to the plan's S, and return the sum of its options' costs.

    Under shared delays S is no plain sum, but still −ln of the chance to be at most k late.
    """
    if options.shared > 0:
        _set_shared_risks(options, genes, risks)
    else:
        risks.fill(0.0)
        for component in range(len(genes)):
            add_option(options, component, genes[component], 1.0, risks)
    total = 0.0
    for gene in genes:
        total += options.cost[gene]
    return total


@kernel
def _set_shared_risks(options: Options, genes: Indices, risks: Floats) -> None:
    within, horizon, suppliers = options.within, options.horizon, options.supplier[-1] + 1
    apart, together = np.empty((suppliers, horizon)), np.empty((suppliers, horizon))
    spans = np.zeros(suppliers, np.int32)
    for product in range(len(risks)):
        for index in range(options.lists[product], options.lists[product + 1]):
            at = np.uint64(genes[options.parts[index]])
            own, reach = np.uint64(options.supplier[options.offer[at]]), options.reach[at]
            for k in range(spans[own], reach):
                apart[own, k] = together[own, k] = 1.0
            spans[own] = max(spans[own], reach)
            for step in range(np.uint64(reach)):
                apart[own, step] = max(TINY, apart[own, step] * within[at + step])
                together[own, step] = min(together[own, step], within[at + step])
        complete = risks[product]
        complete.fill(1.0)
        for supplier in range(suppliers):
            for step in range(np.uint64(spans[supplier])):
                alone = apart[supplier, step]
                chance = alone + options.shared * (together[supplier, step] - alone)
                complete[step] = max(TINY, complete[step] * chance)
            spans[supplier] = 0
        for k in range(horizon):
            complete[k] = -math.log(complete[k])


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


@inlined_kernel
def cost_of_delays(options: Options, risks: Floats) -> float:
    total = 0.0
    for product in range(len(risks)):
        total += options.delay_cost[product] * expected_delay(risks[product])
    return total


@inlined_kernel
def excess_risk(options: Options, risks: Floats) -> float:
    """By how much the products' S_0 exceed what their on-time targets allow."""
    excess = 0.0
    for product in range(len(risks)):
        excess += max(0.0, risks[product, 0] - options.risk_limit[product])
    return excess


@kernel
def cost_and_risks(options: Options, genes: Indices, risks: Floats) -> float:
    """As ``cost_of``, and sets ``risks`` to the plan's S."""
    cost = add_risks(options, genes, risks) + cost_of_delays(options, risks)
    return math.inf if excess_risk(options, risks) > 0 else cost


def cost_of(options: Options, genes: Indices) -> float:
    """The plan's avoidable cost; infinite if it misses an on-time target."""
    return cost_and_risks(options, genes, no_risks(options))


def no_risks(options: Options) -> Floats:
    return np.zeros((len(options.delay_cost), options.horizon))


def owners(options: Options, positions: Indices) -> Indices:
    """The component of each option."""
    return options.component[options.offer[positions]]


def sum_over_users(options: Options, by_product: Floats) -> Floats:
    """For each component, the sum over the products that use it."""
    return np.add.reduceat(by_product[options.users], options.uses[:-1])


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
