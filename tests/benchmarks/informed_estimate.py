"""The estimate of someone who is told how the synthetic lead times were made.

It is the posterior predictive distribution under the generator itself, by importance sampling.
It shows how much of a miss is owed to the few deliveries rather than to the method.
"""

import math
from functools import cache

import numpy as np

from olas_core import Distribution
from tests.core.delivery_families import DELAYS, FAMILIES, SHORTEST, lumpy, mean_delay, mixed

DRAWS = 1500
SPAN = len(DELAYS)


def informed_estimates(family, histories):
    rng = np.random.default_rng(0)
    return [_estimate(family, history, rng) for history in histories]


def _estimate(family, history, rng):
    days, counts = (np.array(each) for each in zip(*history.counts, strict=True))
    families = FAMILIES[:-1] if family is mixed else (family,)
    mass = np.zeros(SHORTEST.stop + SPAN)
    for each in families:
        for shortest in SHORTEST:
            if shortest <= days[0] and days[-1] < shortest + SPAN:
                delays = days - shortest
                weights, curves = _lumps(delays, rng) if each is lumpy else (1.0, _curves(each))
                likelihood = weights * np.exp(np.log(curves[:, delays] + 1e-99) @ counts)
                mass[shortest : shortest + SPAN] += likelihood @ curves / len(curves)
    return Distribution.from_weights(mass)


@cache
def _curves(family):
    rng = np.random.default_rng(0)
    curves = np.array([family(rng, mean_delay(rng.uniform(), rng)) for _ in range(DRAWS)])
    return curves / curves.sum(axis=1, keepdims=True)


def _lumps(delays, rng):
    """Lumpy curves with a lump on every delay seen, and the generator's chance of each."""
    draws, seen = DRAWS // 3, len(delays)
    if seen > 6:
        return 0.0, np.ones((1, SPAN))
    reach = 3 * mean_delay(rng.uniform(size=draws), rng)[:, None]
    lumps = rng.integers(3, 7, draws)
    used = np.arange(6) < lumps[:, None]
    days = np.minimum(rng.uniform(0, reach, (draws, 6)), SPAN - 1).astype(int)
    days[:, :seen] = delays
    room = np.clip(reach - delays, 0, np.where(delays == SPAN - 1, np.inf, 1)) / reach
    sharing = ((days[:, :, None] == delays) & used[:, :, None]).sum(axis=1).clip(1)
    ways = np.array([math.perm(count, seen) for count in range(7)])[lumps]
    sizes = -np.sort(-rng.exponential(size=(draws, 6)) * used)
    curves = np.zeros((draws, SPAN))
    ordered = np.sort(np.where(used, days, SPAN - 1))
    np.add.at(curves, (np.arange(draws)[:, None], ordered), sizes / sizes.sum(axis=1)[:, None])
    return ways * (room / sharing).prod(axis=1), curves
