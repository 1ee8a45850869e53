"""What the whole file leads one to expect of an offer before its own deliveries are seen.

An offer's curve has three traits: its level, its spread and its proneness to setbacks.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from olas_core.compiling import Floats
from olas_core.estimation.ceiling import NO_CEILING, Ceiling
from olas_core.estimation.sample import Sample
from olas_core.estimation.shape import ORDINARY, SETBACK, Shape

LEVEL, SPREAD, PRONENESS = TRAITS = (0, 1, 2)
_FREEDOM = (3.5, 16.0, 16.0)
"""Traits scatter as Student's t, the level most widely."""

_DOUBT = 4.0
"""How many offers a usual scatter is worth."""


def level_of(periods: Floats) -> Floats:
    """The logarithm of a long lead time, and still defined at zero."""
    return np.arcsinh(periods / 2)


def periods_of(level: Floats) -> Floats:
    return 2 * np.sinh(level)


def log_density(scores: Floats) -> Floats:
    """Of traits (the first axis) that lie ``scores`` standard deviations from the expected."""
    freedom = np.array(_FREEDOM)[:, None, None]
    terms = (freedom + 1) / 2 * np.log1p(scores**2 / (freedom - 2))
    density: Floats = -terms.sum(axis=0)
    return density


@dataclass(frozen=True, eq=False)
class Line:
    """A linear regression that is drawn towards usual values while offers are few."""

    coefficients: Floats
    scatter: float
    usual: Floats
    usual_scatter: float
    firmness: Floats
    """How many offers each usual coefficient is worth."""
    freedom: float

    @classmethod
    def of(cls, trait: int, *terms: tuple[float, float], scatter: float) -> Line:
        usual, firmness = np.array(terms).T
        return cls(usual, scatter, usual, scatter, firmness, _FREEDOM[trait])

    def at(self, features: Floats) -> Floats:
        return features @ self.coefficients

    def refitted(self, features: Floats, values: Floats, weights: Floats) -> Line:
        """One EM step. Shapes are (offer, candidate, feature) and (offer, candidate)."""
        rows = np.broadcast_to(features, (*values.shape, len(self.usual))).reshape(values.size, -1)
        values, offers = values.ravel(), float(weights.sum())
        scores = (values - self.at(rows)) / self.scatter
        trust = weights.ravel() * (self.freedom + 1) / (self.freedom - 2 + scores**2)
        weighted = rows.T * trust
        coefficients = np.linalg.solve(
            weighted @ rows + np.diag(self.firmness), weighted @ values + self.firmness * self.usual
        ).astype(float)
        squares = float(trust @ (values - rows @ coefficients) ** 2)
        # Fitting the line has used up about one offer.
        variance = (squares + _DOUBT * self.usual_scatter**2) / (max(offers - 1, 0) + _DOUBT)
        return replace(self, coefficients=coefficients, scatter=math.sqrt(variance))


@dataclass(frozen=True, eq=False)
class Prior:
    month: float
    """The level of 30 days."""
    level: Line
    """Of an offer without a quote."""
    slippage: Line
    """The level less the quote's."""
    spread: Line
    """Its logarithm."""
    setback_size: float
    """The typical standard deviation of a lead time of a month."""
    setback_growth: float = 0.7
    setback_odds: float = 0.03
    setback_tilt: float = 0.0
    """How the log-odds of a setback change with the log of the ordinary spread."""
    ordinary: Shape = ORDINARY
    setback: Shape = SETBACK
    curve_weight: float = 200.0
    """How many deliveries the curve is worth beside an offer's own histogram."""
    ceiling: Ceiling = NO_CEILING

    @classmethod
    def usual(cls, sample: Sample, period_days: float) -> Prior:
        """Where learning starts, and what a file with very few deliveries is left with."""
        month = 30 / period_days
        return cls(
            month=math.asinh(month / 2),
            level=Line.of(LEVEL, (float(np.median(level_of(sample.median))), 0.1), scatter=0.7),
            slippage=Line.of(LEVEL, (0.1, 1.0), (0.0, 1.0), scatter=0.3),
            spread=Line.of(
                SPREAD,
                (math.log(0.17 * month), 1.5),
                (0.7, 1.5),
                (0.0, 1.0),
                (0.0, 1.5),
                scatter=0.7,
            ),
            setback_size=0.17 * month,
        )

    def with_setbacks_sized(self, sample: Sample) -> Prior:
        """Setbacks grow with the lead time as spreads do, from the file's mean deviation."""
        usual = math.exp(self.spread.usual[0])
        growth = float(self.spread.coefficients[1].clip(0, 1))
        sized = replace(self, setback_size=1.0, setback_growth=growth)
        sizes = (sample.deviation / sized.setback_size_at(sample.median))[sample.deliveries >= 2]
        sizes = np.append(sizes, [usual] * 2)
        # The cap keeps a mistyped year from setting the size of everyone's setbacks.
        cap = 4 * max(float(np.median(sizes)), usual)
        return replace(sized, setback_size=float(np.minimum(sizes, cap).mean()))

    def setback_size_at(self, periods: Floats) -> Floats:
        """A strike holds up a quick offer no less than it does the file's typical one."""
        typical = periods_of(self.level.coefficients[0])
        length = level_of(np.maximum(periods, typical) + 1) - self.month
        return self.setback_size * np.exp(self.setback_growth * length)

    def slippage_features(self, sample: Sample) -> Floats:
        """(offer, 1, feature)"""
        length = level_of(sample.quote) - self.month
        return np.stack([np.ones_like(length), length], axis=-1)[:, None]

    def spread_features(self, centres: Floats, quotes: Sample | None = None) -> Floats:
        """(offer, candidate, feature). Long lead times vary more, and so may ill-kept quotes."""
        quoted = off_quote = np.zeros_like(centres)
        if quotes is not None:
            quoted = quoted + quotes.is_quoted[:, None]
            off_quote = quoted * (np.log1p(np.abs(centres - quotes.quote[:, None])) - 1)
        length = level_of(centres) - self.month
        return np.stack([np.ones_like(length), length, quoted, off_quote], axis=-1)

    def expected_level(self, sample: Sample) -> tuple[Floats, Floats]:
        """Mean and scatter, each (offer, 1)."""
        quoted = sample.is_quoted[:, None]
        slipped = level_of(sample.quote)[:, None] + self.slippage.at(self.slippage_features(sample))
        return (
            np.where(quoted, slipped, self.level.coefficients[0]),
            np.where(quoted, self.slippage.scatter, self.level.scatter),
        )
