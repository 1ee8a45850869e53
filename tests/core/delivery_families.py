"""Synthetic assemblies with known lead-time distributions, and histories drawn from them."""

from dataclasses import replace

import numpy as np

from olas_core import Component, Distribution, Offer, Problem
from olas_core.history import History

DELAYS = np.arange(60) + 0.5
"""Every family spreads a mean delay of about 2 to 23 days over these."""
SHORTEST = range(3, 40)
"""The lead times to which the delay is added."""


def mean_delay(care, rng):
    """Of an offer whose supplier takes this much care, from 0 to 1."""
    return (18 - 15 * care) * rng.uniform(0.7, 1.3, np.shape(care))


def gamma(rng, mean):
    shape = rng.uniform(1.2, 4)
    return DELAYS ** (shape - 1) * np.exp(-DELAYS * shape / mean)


def lognormal(rng, mean):
    sigma = rng.uniform(0.4, 0.9)
    return np.exp(-((np.log(DELAYS / mean) + sigma**2 / 2) ** 2) / (2 * sigma**2)) / DELAYS


def weibull(rng, mean):
    shape, scaled = rng.uniform(1, 3), DELAYS / (1.1 * mean)
    return scaled ** (shape - 1) * np.exp(-(scaled**shape))


def uniform(rng, mean):
    return (2 * mean >= DELAYS) * 1.0


def disrupted(rng, mean):
    """On time to within a day or two, except that 2 to 25% of orders are weeks late."""
    usual = np.exp(-DELAYS / rng.uniform(0.5, 2))
    late = np.exp(-(((DELAYS - rng.uniform(15, 35)) / rng.uniform(4, 10)) ** 2) / 2)
    share = mean / 90
    return (1 - share) * usual / usual.sum() + share * late / late.sum()


def lumpy(rng, mean):
    """A few possible days with nothing between them, the later ones rarer."""
    weights = np.zeros(len(DELAYS))
    days = np.minimum(np.sort(rng.uniform(0, 3 * mean, rng.integers(3, 7))), 59).astype(int)
    np.add.at(weights, days, np.sort(rng.dirichlet(np.ones(len(days))))[::-1])
    return weights


def mixed(rng, mean):
    """Each offer from one of the other families."""
    return FAMILIES[rng.integers(len(FAMILIES) - 1)](rng, mean)


FAMILIES = (gamma, lognormal, weibull, uniform, disrupted, lumpy, mixed)


def assembly(family, rng, *, parts=30, linked=False):
    """Four offers a part, the cheaper the less reliable; backlog cost 10 times total holding.

    Unless ``linked``, every offer has a supplier of its own and no quote. If it is, twelve
    suppliers share the offers, and each quotes somewhere between its best and its mean lead time.
    """
    supplier_care = rng.uniform(0, 1, 12 if linked else 4 * parts)
    components = []
    for part in range(parts):
        price, offers = float(rng.lognormal(3, 1)), []
        for supplier in rng.choice(12, 4, replace=False) if linked else 4 * part + np.arange(4):
            care, shortest = supplier_care[supplier], int(rng.choice(SHORTEST))
            lead_time = Distribution.from_weights(family(rng, mean_delay(care, rng)), shortest)
            quote = round(rng.uniform(lead_time.shortest, lead_time.mean)) if linked else None
            asked = price * (1 + 0.03 * care)
            offers.append(Offer(f"S{supplier}", asked, lead_time, quoted_lead_time=quote))
        components.append(Component(f"P{part}", price * 0.25 / 365, tuple(offers)))
    return Problem(tuple(components), 10 * sum(part.holding_cost for part in components))


def draw_histories(problem, deliveries, rng):
    """One per offer, in the problem's order."""
    histories = []
    for part in problem.components:
        for offer in part.offers:
            periods, chances = zip(*offer.lead_time.items(), strict=True)
            counts = tuple(zip(periods, rng.multinomial(deliveries, chances).tolist(), strict=True))
            quote = offer.quoted_lead_time
            histories.append(
                History(part.name, offer.supplier, counts=counts, quoted_lead_time=quote)
            )
    return histories


def believing(problem, distributions):
    """The problem with these lead times in place of the true ones."""
    each = iter(distributions)
    components = tuple(
        replace(part, offers=tuple(replace(one, lead_time=next(each)) for one in part.offers))
        for part in problem.components
    )
    return replace(problem, components=components)
