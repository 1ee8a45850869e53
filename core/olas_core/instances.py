"""Seeded synthetic problems for the paper's experiments, the tests and the benchmarks."""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from olas_core.distribution import Distribution
from olas_core.problem import Component, Offer, Problem, Product

PREMIUM_STEPS = {"G1": (0.0, 0.2), "G2": (2 / 3, 1.0), "G3": (2.0, 5.0)}
"""The paper's groups: the range of the mean price step between policies, in units of H/n."""


def paper_like(count: int, seed: int, group: str = "G2") -> Problem:
    """One supplier per part, whose policy j costs more and cuts the longest lead time by j.

    The longest lead time is 5 to 10, with random probabilities from 1 up; holding costs are 1 to
    10; the backlog cost is 0.1 to 10 times their sum, evenly on a log scale.
    """
    rng = np.random.default_rng([seed, count])
    holding = rng.uniform(1, 10, count)
    backlog = float(holding.sum() * 10 ** rng.uniform(-1, 1))
    mean_step = rng.uniform(*PREMIUM_STEPS[group]) * (backlog + holding.sum()) / count
    components = []
    for index in range(count):
        longest = int(rng.integers(5, 11))
        lead_time = Distribution.from_weights(rng.dirichlet(np.ones(longest)), 1)
        prices = np.cumsum([0, *(mean_step * rng.uniform(0.5, 1.5, longest - 1))]).tolist()
        offers = tuple(
            Offer(f"S{index}", price, lead_time.capped(longest - cut), policy=f"policy {cut}")
            for cut, price in enumerate(prices)
        )
        components.append(Component(f"P{index:05}", float(holding[index]), offers))
    return Problem(tuple(components), backlog)


def market(
    count: int, seed: int, offers: int = 4, spread: int = 60, backlog_ratio: float = 10
) -> Problem:
    """Rival suppliers, the cheaper the less reliable, with gamma-shaped delays of up to ``spread``.

    Holding costs 25% a year, and the backlog cost is ``backlog_ratio`` times their sum.
    """
    rng = np.random.default_rng([seed, count])
    delays = np.arange(spread) + 0.5
    components = []
    for index in range(count):
        price = float(rng.lognormal(3, 1))
        rivals = []
        for number, care in enumerate(np.sort(rng.uniform(0, 1, offers)).tolist()):
            shape, mean = rng.uniform(1.2, 4), spread * (0.3 - 0.25 * care) * rng.uniform(0.7, 1.3)
            weights = delays ** (shape - 1) * np.exp(-delays * shape / mean)
            lead_time = Distribution.from_weights(weights, int(rng.integers(3, 15)))
            rivals.append(Offer(f"S{index}-{number}", price * (1 + 0.03 * care), lead_time))
        components.append(Component(f"P{index:05}", price * 0.25 / 365, tuple(rivals)))
    return _with_backlog(components, backlog_ratio)


def lumpy(count: int, seed: int, spread: int = 200, backlog_ratio: float = 0.3) -> Problem:
    """One to four offers per part, each the raw histogram of a dozen scattered deliveries."""
    rng = np.random.default_rng([seed, count])
    components = []
    for index in range(count):
        price = float(rng.lognormal(3, 1))
        rivals = tuple(
            Offer(
                f"S{index}-{number}",
                price * rng.uniform(1, 1.08),
                Distribution.from_weights(np.bincount(rng.integers(0, spread, 12)), 10),
            )
            for number in range(rng.integers(1, 5))
        )
        components.append(Component(f"P{index:05}", price * 0.25 / 365, rivals))
    return _with_backlog(components, backlog_ratio)


def rushed(count: int, seed: int, limit: int = 30, backlog_ratio: float = 3) -> Problem:
    """A market in which no order can go out more than ``limit`` periods ahead."""
    problem = market(count, seed, backlog_ratio=backlog_ratio)
    components = tuple(
        replace(
            part, offers=tuple(replace(one, max_planned_lead_time=limit) for one in part.offers)
        )
        for part in problem.components
    )
    return replace(problem, components=components)


def family(problem: Problem, products: int, seed: int) -> Problem:
    """The problem's parts, dealt out to products whose volumes differ about tenfold.

    One part in twenty goes into every product, half of the others into one, and the rest into up
    to six. Each product's backlog cost is half to twice the problem's, for its holding costs.
    """
    rng = np.random.default_rng([seed, products])
    rates = {part.name: part.holding_cost for part in problem.components}
    bills: list[dict[str, float]] = [{} for _ in range(products)]
    for index, name in enumerate(rates):
        kind, own = rng.random(), index % products
        others = products if kind < 0.05 else 0 if kind < 0.525 else rng.integers(1, 6)
        for user in (own, *rng.permutation(products)[:others]):
            bills[user][name] = float(rng.integers(1, 5))
    ratio = problem.backlog_cost / sum(rates.values())
    made = []
    for number, bill in enumerate(bills):
        holding = sum(quantity * rates[name] for name, quantity in bill.items())
        backlog, volume = ratio * holding * 2 ** rng.uniform(-1, 1), 10 ** rng.uniform(0, 1)
        made.append(Product(f"F{number:03}", bill, backlog_cost=backlog, volume=volume))
    return replace(problem, products=tuple(made))


def with_suppliers(problem: Problem, count: int, seed: int, shared_delays: float) -> Problem:
    """The same offers, each part's made by different ones of ``count`` suppliers."""
    rng = np.random.default_rng([seed, count])
    components = []
    for part in problem.components:
        pairs = zip(part.offers, itertools.cycle(rng.permutation(count).tolist()))
        offers = tuple(replace(offer, supplier=f"S{number}") for offer, number in pairs)
        components.append(replace(part, offers=offers))
    return replace(problem, components=tuple(components), shared_delays=shared_delays)


def _with_backlog(components: list[Component], ratio: float) -> Problem:
    return Problem(tuple(components), ratio * sum(part.holding_cost for part in components))
