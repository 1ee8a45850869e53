"""Small random problems, and their optimum by trying every plan."""

import functools
import itertools
import math
from dataclasses import replace

import numpy as np

from olas_core import Choice, Component, Distribution, Offer, Problem
from olas_core.cost import best_on_time_probabilities
from olas_core.problem import Product


def choices(component):
    return [
        Choice(index, planned)
        for index, offer in enumerate(component.offers)
        for planned in component.planned_lead_times(offer)
    ]


def all_plans(problem):
    return itertools.product(*map(choices, problem.components))


def best_by_enumeration(problem):
    """(least total, its plan) straight from the formula; (inf, None) if none meets the targets."""
    totals = sum(_product_totals(problem, assembly) for assembly in problem.assemblies).ravel()
    best = int(totals.argmin())
    if totals[best] == math.inf:
        return math.inf, None
    lists = [choices(part) for part in problem.components]
    picks = np.unravel_index(best, [len(each) for each in lists])
    return float(totals[best]), tuple(each[pick] for each, pick in zip(lists, picks, strict=True))


def _product_totals(problem, assembly):
    """The product's part of the mean cost of every plan, with an axis for each component."""
    parts = problem.components
    horizon = 1 + max(o.lead_time.longest for c in parts for o in c.offers)
    linear, rate, groups = 0.0, assembly.backlog_cost, {}
    for at, quantity in zip(assembly.components, assembly.quantities, strict=True):
        part, shape = parts[at], [-1 if axis == at else 1 for axis in range(len(parts))]
        costs, chances, suppliers = [], [], []
        for index, planned in choices(part):
            offer = part.offers[index]
            lead_time = problem.effective_lead_time(offer)
            waiting = part.holding_cost * (planned - lead_time.mean)
            costs.append(quantity * (offer.price + waiting + offer.switching_cost / part.quantity))
            chances.append([[lead_time.probability_within(planned + k)] for k in range(horizon)])
            suppliers.append((problem.shared_delays and offer.supplier) or at)
        linear = linear + np.reshape(costs, shape)
        rate += quantity * part.holding_cost
        for supplier in set(suppliers):
            own = np.where([each == supplier for each in suppliers], np.hstack(chances), 1.0)
            groups.setdefault(supplier, []).append(own.reshape(horizon, *shape))
    complete, shared = 1.0, problem.shared_delays
    for group in groups.values():
        together = functools.reduce(np.minimum, group)
        complete = complete * ((1 - shared) * math.prod(group) + shared * together)
    totals = assembly.share * (linear + rate * (1 - complete).sum(axis=0))
    return np.where(complete[0] < (assembly.on_time_target or 0) * (1 - 1e-12), math.inf, totals)


def small_family(rng, problem):
    """The problem's parts in two or three products of very different weight."""
    parts = [replace(part, name=f"P{index}") for index, part in enumerate(problem.components)]
    count = int(rng.integers(2, 4))
    used = rng.random((count, len(parts))) < 0.5
    used[rng.integers(0, count, len(parts)), range(len(parts))] = True
    used[range(count), rng.integers(0, len(parts), count)] = True
    products = [
        Product(
            f"F{number}",
            {part.name: float(rng.integers(1, 4)) for part in itertools.compress(parts, own)},
            backlog_cost=problem.backlog_cost * 10 ** rng.uniform(-1, 1),
            volume=10 ** rng.uniform(0, 2),
        )
        for number, own in enumerate(used)
    ]
    return replace(problem, components=parts, products=products)


def with_targets(rng, problem):
    """Targets that can be met, some only just; in a family, not for every product."""
    shares = [1.0, 0.5, rng.random(), rng.random()]
    targets = [best * rng.choice(shares) for best in best_on_time_probabilities(problem)]
    if not problem.products:
        return replace(problem, on_time_target=targets[0])
    products = [
        replace(product, on_time_target=target if rng.random() < 0.8 else None)
        for product, target in zip(problem.products, targets, strict=True)
    ]
    return replace(problem, products=products)


def small_problem(rng, *, parts=3, offers=2, longest=5, awkward=True, backlog=None):
    """Lumpy lead times. ``awkward`` adds ties, free holding, limits, pins and exclusions."""

    def rarely(chance):
        return awkward and rng.random() < chance

    limited = rarely(0.35)
    components = []
    for index in range(parts):
        if components and rarely(0.15):
            components.append(components[-1])
            continue
        pinned = int(rng.integers(0, longest + 2)) if rarely(0.07) else None
        rivals = []
        for number in range(rng.integers(1, offers + 1)):
            if rivals and rarely(0.1):
                rivals.append(rivals[-1])
                continue
            seen = rng.integers(0, longest + 1, rng.integers(1, 7))
            limit = int(rng.integers(0, longest + 1)) if limited else None
            rivals.append(
                Offer(
                    f"S{number}",
                    float(rng.integers(0, 3)) if rarely(0.3) else rng.uniform(0, 2),
                    Distribution.from_weights(np.bincount(seen)),
                    switching_cost=rng.uniform(0, 1) if rarely(0.1) else 0.0,
                    max_planned_lead_time=limit if number or pinned is None else None,
                    excluded=bool(number and rarely(0.1)),
                )
            )
        components.append(
            Component(
                f"P{index}",
                0.0 if rarely(0.12) else rng.uniform(0.1, 2),
                tuple(rivals),
                quantity=2.0 if rarely(0.2) else 1.0,
                pinned_lead_time=pinned,
            )
        )
    backlog = backlog or float(10 ** rng.uniform(-2, 1.5))
    return Problem(tuple(components), backlog, orders="pooled" if rarely(0.15) else "dedicated")
