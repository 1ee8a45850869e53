"""Learns how often one supplier's parts are late together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from olas_core.compiling import Floats

_FEWEST_BATCHES = 12
_WIDEST_ERROR = 0.17
_SHUFFLED_ORDERS = 100_000
"""In all shuffles together, of which there are from 1 to 100."""

_Codes = NDArray[np.intp]


@dataclass(frozen=True)
class Sharing:
    share: float | None
    """The chance ρ that a supplier's parts fall at one quantile; None with too little to tell."""
    error: float
    """Its standard error."""
    batches: int
    """Those that could be compared: they hold two or more offers whose lead times vary."""


def learn_sharing(offers: ArrayLike, batches: ArrayLike, lead_times: ArrayLike) -> Sharing:
    """From one entry per delivery. A batch is what was ordered from one supplier at one time.

    Each delivery is ranked among its offer's. The distance between the ranks within a batch falls
    in step with ρ, so it is placed between the distances at ρ = 0 and at ρ = 1. Both come from
    dealing each offer's own ranks out anew, which allows for ties and for short histories.
    """
    offer, batch = (np.unique(each, return_inverse=True)[1] for each in (offers, batches))
    # Several orders of one offer in a batch count once, since a plan orders each part once.
    pair, of_pair = np.unique(offer * len(batch) + batch, return_inverse=True)
    taken = np.bincount(of_pair, np.asarray(lead_times, float)) / np.bincount(of_pair)
    offer, batch = np.divmod(pair, len(batch))
    ranks = _ranks(offer, taken)
    varies = np.bincount(offer, ranks != 0.5)[offer] > 0
    offer, batch, ranks = offer[varies], batch[varies], ranks[varies]
    compared = np.bincount(batch) > 1
    if compared.sum() < _FEWEST_BATCHES:
        return Sharing(None, 1.0, int(compared.sum()))

    rng, rising = np.random.default_rng(0), ranks[np.argsort(offer + ranks)]

    def dealt_by(luck: Floats) -> Floats:
        dealt = np.empty_like(ranks)
        dealt[np.argsort(offer + luck)] = rising
        return _distances(batch, dealt)[compared]

    shuffles = range(min(max(_SHUFFLED_ORDERS // len(ranks), 1), 100))
    apart = np.mean([dealt_by(rng.random(len(ranks))) for _ in shuffles], axis=0)
    together = np.mean([dealt_by(rng.random(len(compared))[batch]) for _ in shuffles], axis=0)
    room, closer = apart - together, apart - _distances(batch, ranks)[compared]
    scale = max(float(room.sum()), 1e-9)
    share = float(closer.sum()) / scale
    # Ranks that agree in a few batches do not show that they always will: one batch's doubt stays.
    error = float(np.linalg.norm(closer - share * room) + np.abs(room).max()) / scale
    known = error <= _WIDEST_ERROR and room.sum() > 1e-9
    return Sharing(min(max(share, 0.0), 1.0) if known else None, error, len(room))


def _ranks(offer: _Codes, taken: Floats) -> Floats:
    """Between 0 and 1 within each offer; ties share the middle of their places."""
    keys = offer * (taken.max(initial=0) + 1) + taken
    rising, sizes = np.sort(keys), np.bincount(offer)
    middle = (np.searchsorted(rising, keys) + np.searchsorted(rising, keys, "right")) / 2
    ranks: Floats = (middle - (np.cumsum(sizes) - sizes)[offer]) / sizes[offer]
    return ranks


def _distances(batch: _Codes, ranks: Floats) -> Floats:
    """Per batch, the mean distance between two of its ranks, times the root of its size.

    A large batch is measured more exactly, but is still one event.
    """
    order, sizes = np.argsort(batch + ranks), np.bincount(batch)
    owner = batch[order]
    place = np.arange(len(order)) - (np.cumsum(sizes) - sizes)[owner]
    sums = np.bincount(owner, ranks[order] * (2 * place + 1 - sizes[owner]))
    distances: Floats = 2 * sums / np.maximum(np.sqrt(sizes) * (sizes - 1), 1)
    return distances
