"""Small random problems, and their optimum by trying every plan."""

import itertools
import math

import numpy as np

from olas_core import Choice, Component, Distribution, Offer, Problem


def choices(component):
    return [
        Choice(index, planned)
        for index, offer in enumerate(component.offers)
        for planned in component.planned_lead_times(offer)
    ]


def all_plans(problem):
    return itertools.product(*map(choices, problem.components))


def best_by_enumeration(problem):
    """(least total, its plan) straight from the formula; (inf, None) if none meets the target."""
    horizon = 1 + max(o.lead_time.longest for c in problem.components for o in c.offers)
    linear, complete = np.zeros(1), np.ones((1, horizon))
    for part in problem.components:
        costs, chances = [], []
        for index, planned in choices(part):
            offer = part.offers[index]
            lead_time = problem.effective_lead_time(offer)
            waiting = part.holding_cost * (planned - lead_time.mean)
            costs.append(part.quantity * (offer.price + waiting) + offer.switching_cost)
            chances.append([lead_time.probability_within(planned + k) for k in range(horizon)])
        linear = np.add.outer(linear, costs).ravel()
        complete = (complete[:, None, :] * np.array(chances)).reshape(-1, horizon)
    rate = problem.backlog_cost + sum(c.quantity * c.holding_cost for c in problem.components)
    totals = linear + rate * (1 - complete).sum(axis=1)
    totals[complete[:, 0] < (problem.on_time_target or 0) * (1 - 1e-12)] = math.inf
    best = int(totals.argmin())
    if totals[best] == math.inf:
        return math.inf, None
    lists = [choices(part) for part in problem.components]
    picks = np.unravel_index(best, [len(each) for each in lists])
    return float(totals[best]), tuple(each[pick] for each, pick in zip(lists, picks, strict=True))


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
