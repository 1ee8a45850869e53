"""Holds the far tails of all offers together to what the file has shown.

A curve's tail grows with its level and with the doubt about it. Added up over a file, such tails
can expect dozens of orders slower than any that occurred. The fattest are then thinned.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from olas_core.compiling import Floats
from olas_core.estimation.sample import Sample

_FEWEST_ORDERS = 200
"""A smaller file says too little about one order in a hundred."""
_SLOWEST = 20
"""The file's tail is continued at the pace of so many of its slowest lead times."""
_TIMES = 32
_STEEPEST = 3
_FAR = 0.02
"""Only what is rarer than this is thinned."""
_ABOVE_THE_FILE = 1.5
"""How many times likelier than the file's orders an offer may be to outlast all of its own."""


@dataclass(frozen=True, eq=False)
class Ceiling:
    """The most chance that an offer's curve may give to taking longer than each time."""

    times: Floats
    log_chances: Floats

    def lowered(self, beyond: Floats, longest: int) -> Floats:
        """``beyond`` is a curve's chance of taking longer than 0, 1, 2, … periods.

        Nothing changes up to the offer's ``longest`` order, and the tail falls only a few times
        faster than the curve's own body does. So an offer that is known to be slow stays slow.
        """
        if not len(self.times) or self.log_chances[-1] == 0:
            return beyond
        median, slow, far = np.searchsorted(-beyond, (-0.5, -0.1, -_FAR)).tolist()
        start = min(max(far, longest), len(beyond) - 1)
        periods = np.arange(start, len(beyond))
        pace = _STEEPEST * math.log(0.5 / 0.1) / max(slow - median, 1)
        floor = beyond[start] * np.exp(-pace * (periods - start))
        ceiling = np.exp(np.interp(periods, self.times, self.log_chances, left=0.0))
        return np.append(beyond[:start], np.minimum(beyond[start:], np.maximum(ceiling, floor)))


NO_CEILING = Ceiling(np.empty(0), np.empty(0))


def learn_ceiling(sample: Sample, beyond: Callable[[Floats], Floats]) -> Ceiling:
    """``beyond`` gives each offer's chance of taking longer than times, both (offer, time)."""
    lengths = np.unique(sample.periods)
    if sample.totals.sum() < _FEWEST_ORDERS or len(lengths) <= _SLOWEST:
        return NO_CEILING
    threshold, slowest = lengths[-_SLOWEST - 1], lengths[-1]
    excess = float((lengths[-_SLOWEST:] - threshold).mean())
    times = np.linspace(threshold, slowest + 12 * excess, _TIMES)
    seen = (sample.periods > times[:, None]) @ sample.counts
    further = np.maximum(times - slowest, 0) / (_SLOWEST * excess)
    # Only an excess that chance would hardly explain is taken off.
    allowed = (seen + np.sqrt(seen) + 2) * (1 + further) ** -_SLOWEST
    expected = beyond(np.tile(times, (len(sample.totals), 1)))
    caps = [_cap(*each, sample.totals) for each in zip(expected.T, allowed, strict=True)]
    lowest = np.minimum(caps, _ABOVE_THE_FILE * allowed / sample.totals.sum())
    return Ceiling(times, np.log(np.minimum.accumulate(lowest)))


def _cap(chances: Floats, allowed: float, orders: Floats) -> float:
    """The highest c for which Σ orders × min(chance, c) is at most ``allowed``."""
    rank = np.argsort(chances)
    chances, orders = chances[rank], orders[rank]
    expected = orders * chances
    if expected.sum() <= allowed:
        return 1.0
    below, capped = np.cumsum(expected) - expected, np.cumsum(orders[::-1])[::-1]
    return float(((allowed - below) / capped).max())
