"""The probability distribution of a lead time, in whole periods."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

LONGEST_LEAD_TIME = 3650
"""Periods. Ten years of days: anything longer is a typing mistake, and memory grows with it."""

_SUM_TOLERANCE = 1e-6


class Distribution:
    """An immutable lead-time distribution: ``Distribution({1: 0.8, 2: 0.2})``."""

    def __init__(self, probabilities: Mapping[int, float]) -> None:
        if not probabilities:
            raise ValueError("a distribution needs at least one lead time")
        for lead_time in probabilities:
            check_periods(lead_time, "a lead time")
        shortest = int(min(probabilities))
        mass = np.zeros(int(max(probabilities)) - shortest + 1)
        for lead_time, probability in probabilities.items():
            mass[int(lead_time) - shortest] = probability
        if not abs(mass.sum() - 1) <= _SUM_TOLERANCE:
            raise ValueError(f"probabilities add up to {mass.sum():.9g}, not 1")
        self._store(mass, shortest)

    @classmethod
    def from_weights(cls, weights: ArrayLike, shortest: int = 0) -> Distribution:
        """Scale the weights of lead times ``shortest``, ``shortest + 1``, … to add up to 1."""
        distribution = cls.__new__(cls)
        distribution._store(np.asarray(weights, dtype=np.float64), shortest)
        return distribution

    @classmethod
    def three_point(cls, shortest: float, most_likely: float, longest: float) -> Distribution:
        """The triangular distribution on these points, each lead time rounded up."""
        if not 0 <= shortest <= most_likely <= longest <= LONGEST_LEAD_TIME:
            raise ValueError(
                f"three points need 0 ≤ shortest ≤ most likely ≤ longest ≤ {LONGEST_LEAD_TIME}"
            )
        if shortest == longest:
            return cls({math.ceil(longest): 1.0})

        def triangle(time: float) -> float:
            if time >= longest:
                return 1.0
            if time <= shortest:
                return 0.0
            if time <= most_likely:
                return (time - shortest) ** 2 / ((longest - shortest) * (most_likely - shortest))
            return 1 - (longest - time) ** 2 / ((longest - shortest) * (longest - most_likely))

        first = math.ceil(shortest)
        cumulative = [triangle(time) for time in range(first, math.ceil(longest) + 1)]
        return cls.from_weights(np.diff(cumulative, prepend=0.0), first)

    def _store(self, weights: NDArray[np.float64], shortest: int) -> None:
        total = float(weights.sum())
        if weights.ndim != 1 or not 0 < total < math.inf or weights.min() < 0:
            raise ValueError("probabilities must be finite, not negative, and not all zero")
        positive = np.flatnonzero(weights)
        check_periods(shortest + int(positive[0]), "a lead time")
        check_periods(shortest + int(positive[-1]), "a lead time")
        self._shortest = int(shortest + positive[0])
        self._mass = weights[positive[0] : positive[-1] + 1] / total
        self._mass.flags.writeable = False

    @property
    def shortest(self) -> int:
        return self._shortest

    @property
    def longest(self) -> int:
        return self._shortest + len(self._mass) - 1

    @cached_property
    def mean(self) -> float:
        return self._shortest + float(self._mass @ np.arange(len(self._mass)))

    @cached_property
    def standard_deviation(self) -> float:
        deviations = np.arange(self.shortest, self.longest + 1) - self.mean
        return math.sqrt(float(self._mass @ deviations**2))

    @cached_property
    def _cumulative(self) -> NDArray[np.float64]:
        """F from the shortest lead time to the longest, where it is exactly 1."""
        cumulative = np.minimum(np.cumsum(self._mass), 1.0)
        cumulative[-1] = 1.0
        cumulative.flags.writeable = False
        return cumulative

    def items(self) -> Iterator[tuple[int, float]]:
        """Each possible lead time with its probability, shortest first."""
        for offset in np.flatnonzero(self._mass):
            yield self._shortest + int(offset), float(self._mass[offset])

    def probability_within(self, periods: int) -> float:
        """F(periods): the chance that the lead time is at most ``periods``."""
        if periods < self._shortest:
            return 0.0
        return float(self._cumulative[min(periods, self.longest) - self._shortest])

    def chances_from(self, periods: int) -> NDArray[np.float64]:
        """F(periods), F(periods + 1) and so on, short of the longest lead time. Read-only."""
        if periods >= self._shortest:
            return self._cumulative[periods - self._shortest : -1]
        return np.concatenate((np.zeros(self._shortest - periods), self._cumulative[:-1]))

    def quantile(self, probability: float) -> int:
        """The shortest lead time that is kept with at least this probability."""
        # The margin keeps 0.7 + 0.1 from falling short of 0.8.
        offset = int(np.searchsorted(self._cumulative, probability - 1e-12))
        return min(self._shortest + offset, self.longest)

    def shifted(self, periods: int) -> Distribution:
        """So many periods longer, or shorter if negative, within 0 and the longest allowed."""
        if not periods:
            return self
        times = np.clip(np.arange(self.shortest, self.longest + 1) + periods, 0, LONGEST_LEAD_TIME)
        return Distribution.from_weights(np.bincount(times - times[0], self._mass), int(times[0]))

    def capped(self, longest: int) -> Distribution:
        """The lead time under a guarantee: whatever took longer now takes ``longest``."""
        if longest >= self.longest:
            return self
        if longest <= self._shortest:
            return Distribution({longest: 1.0})
        kept = longest - self._shortest
        return Distribution.from_weights(
            np.append(self._mass[:kept], self._mass[kept:].sum()), self._shortest
        )

    def given_longer_than(self, periods: int) -> Distribution:
        """The lead time of an order known to take longer. Raises ValueError if none does."""
        passed = max(0, periods + 1 - self._shortest)
        return Distribution.from_weights(self._mass[passed:], self._shortest + passed)

    def earlier_of(self, other: Distribution) -> Distribution:
        """The time until the first of two independent orders arrives."""
        first, last = min(self.shortest, other.shortest), min(self.longest, other.longest)
        one, two = (1 - each.chances_from(first)[: last - first] for each in (self, other))
        neither = np.concatenate(([1.0], one * two, [0.0]))
        return Distribution.from_weights(np.maximum(-np.diff(neither), 0.0), first)

    @cached_property
    def outstanding_orders(self) -> Distribution:
        """How many orders are under way when one is placed every period.

        The sum over m ≥ 0 of independent 0/1 variables that are 1 with probability P(L > m).
        """
        mass = np.ones(1)
        for later in np.minimum(np.cumsum(self._mass[::-1])[::-1][1:], 1.0):
            mass = np.convolve(mass, (1 - later, later))
        return Distribution.from_weights(mass, self._shortest)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Distribution)
            and self._shortest == other._shortest
            and np.array_equal(self._mass, other._mass)
        )

    def __hash__(self) -> int:
        return hash((self._shortest, self._mass.tobytes()))

    def __repr__(self) -> str:
        return f"Distribution({dict(self.items())})"


def check_periods(periods: float, what: str) -> None:
    """Raise ValueError unless ``periods`` is a whole number within the supported range."""
    if not 0 <= periods <= LONGEST_LEAD_TIME or periods != int(periods):
        raise ValueError(
            f"{what} must be a whole number from 0 to {LONGEST_LEAD_TIME}, not {periods}"
        )
