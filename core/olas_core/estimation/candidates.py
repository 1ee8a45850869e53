"""Candidate curves for each offer, weighed by how well they explain its orders.

This is importance sampling on a fixed lattice, so there is no randomness in it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from olas_core.compiling import Floats
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.estimation.prior import (
    LEVEL,
    SPREAD,
    TRAITS,
    Prior,
    level_of,
    log_density,
    periods_of,
)
from olas_core.estimation.sample import Sample
from olas_core.estimation.shape import Stretches, cell_of

Singles = NDArray[np.float32]

TRUST = 0.66
"""What one of an offer's own orders counts for. The optimiser seeks out offers whose record
flatters them, so a curve that is right on average is too narrow for those it picks."""

_FREAK = 1e-7
"""The least chance of any lead time, so that a wild one does not bend the curve."""

_WRONG_QUOTE = 0.05
"""The odds that a quote says nothing of its offer, being stale or in other units."""

_LEAST_SPREAD = 0.15
_PRONENESS = 0.6
"""The scatter among offers of the log-odds of a setback."""


@dataclass(frozen=True, eq=False)
class Leaning:
    """What a supplier's other offers say of each trait, in the file's standard deviations."""

    mean: Floats
    """(trait, offer)"""
    scatter: Floats

    @classmethod
    def none(cls, offers: int) -> Leaning:
        return cls(np.zeros((len(TRAITS), offers)), np.ones((len(TRAITS), offers)))


class Candidates:
    """Arrays are (offer, candidate) or, where they concern single orders, (row, candidate)."""

    def __init__(self, sample: Sample, prior: Prior, leaning: Leaning, count: int) -> None:
        self.sample, self._leaning = sample, leaning
        steps = np.arange(count) + 0.5
        across, along, prone = steps / count, steps * 0.6180339887 % 1, steps * 0.4142135624 % 1
        seen = sample.deliveries[:, None] > 0
        root = np.sqrt(np.maximum(sample.deliveries, 1))[:, None]

        # An offer without deliveries is looked for where the prior and its open orders put it.
        mean, scatter = prior.expected_level(sample)
        mean = mean + scatter * leaning.mean[LEVEL, :, None]
        overdue = np.maximum(level_of(sample.oldest_open)[:, None] - mean, 0) / 2
        reach = 0.7 * scatter * leaning.scatter[LEVEL, :, None] + overdue / 2
        unseen = periods_of(mean + overdue + reach * _logit(along)).clip(max=LONGEST_LEAD_TIME)
        self.anchor = np.where(seen, sample.median[:, None], periods_of(mean).clip(0))

        near = np.where(seen, self.anchor, unseen)
        typical = np.exp(prior.spread.at(prior.spread_features(near, sample)))
        middle = np.where(root > 1, sample.middle_spread[:, None], typical)
        widest = np.maximum(middle, typical)
        widest = np.clip(sample.deviation[:, None], widest, 5 * widest)
        margin = 0.5 + 1.5 / root
        least = np.log(np.minimum(middle, typical) + 1e-9) - margin
        least = np.maximum(least, math.log(_LEAST_SPREAD))
        most = np.maximum(np.log(widest) + margin, least + 1.5)
        self.log_spreads = least + (most - least) * across
        self.spreads = np.exp(self.log_spreads)

        doubt = 0.8 * np.hypot(self.spreads / root, 0.3)
        self.centres = np.where(seen, self.anchor + doubt * _logit(along), unseen)
        self.levels = level_of(self.centres)
        self._proneness = 0.7 * _logit(prone)
        self._log_room = np.log(
            np.where(seen, doubt / np.hypot(self.centres, 2), reach)
            * (most - least)
            / (along * (1 - along) * prone * (1 - prone))
        )
        self._setback_size = prior.setback_size_at(self.anchor)
        self.looseness = np.clip(self.log_spreads - np.log(self._setback_size), -2, 0.5)
        """The log of the ordinary spread over the size of a setback."""

    @cached_property
    def ordinary(self) -> Stretches:
        """Each row's lead time, in the candidate's spreads from its centre."""
        return self._stretches(self.centres.astype(np.float32), self.spreads.astype(np.float32))

    @cached_property
    def setback(self) -> Stretches:
        return self._stretches(self.anchor, self._setback_size)

    def _stretches(self, centres: NDArray[np.floating], sizes: NDArray[np.floating]) -> Stretches:
        sample, periods = self.sample, self.sample.periods[:, None]
        lower = np.where(periods > 0, periods - 0.5, -np.inf).astype(np.float32)
        upper = np.where(sample.is_open[:, None], np.inf, periods + 0.5).astype(np.float32)
        centres, sizes = centres[sample.owner], sizes[sample.owner]
        return Stretches((lower - centres) / sizes, (upper - centres) / sizes)

    def setback_chances(self, prior: Prior) -> Singles:
        tilt = _PRONENESS * self._proneness + prior.setback_tilt * self.looseness
        odds = prior.setback_odds * np.exp(tilt)
        return np.asarray(odds / (1 + odds), np.float32)

    def chances(self, prior: Prior) -> Singles:
        """Of each row's lead time or, if the order is open, of lasting that long."""
        setback = self.setback_chances(prior)[self.sample.owner]
        ordinary = np.maximum(prior.ordinary.chance(self.ordinary), np.float32(_FREAK))
        return (1 - setback) * ordinary + setback * prior.setback.chance(self.setback)

    def scores(self, prior: Prior) -> Floats:
        """(trait, offer, candidate): standard deviations from what the file expects."""
        mean, scatter = prior.expected_level(self.sample)
        spread = prior.spread.at(prior.spread_features(self.centres, self.sample))
        return np.stack(
            [
                (self.levels - mean) / scatter,
                (self.log_spreads - spread) / prior.spread.scatter,
                np.broadcast_to(self._proneness, self.levels.shape),
            ]
        )

    def log_prior(self, prior: Prior) -> Floats:
        mean, scatter = self._leaning.mean[..., None], self._leaning.scatter[..., None]
        scores = (self.scores(prior) - mean) / scatter
        density: Floats = log_density(scores) + self._log_room
        doubted = self.sample.is_quoted & (self.sample.deliveries > 0)
        if doubted.any():
            scores[LEVEL] = (self.levels - prior.level.coefficients[0]) / prior.level.scatter
            spread = prior.spread.at(prior.spread_features(self.centres))
            scores[SPREAD] = (self.log_spreads - spread) / prior.spread.scatter
            odds = _WRONG_QUOTE * prior.slippage.scatter * scatter[LEVEL] / prior.level.scatter
            unquoted = np.log(odds) + log_density(scores) + self._log_room
            density[doubted] = np.logaddexp(density, unquoted)[doubted]
        return density

    def log_likelihood(self, chances: Singles, curve_weight: float) -> Floats:
        """Pólya's urn: an order follows the curve, or repeats one of the offer's lead times.

        A row's c orders contribute a (a + 1) … (a + c − 1), here by the midpoint rule.
        """
        sample = self.sample
        base = curve_weight * chances + sample.outlasted_by[:, None].astype(np.float32)
        terms = np.log(base) * np.minimum(sample.counts, 1)[:, None].astype(np.float32)
        repeated = sample.counts > 1
        first = base[repeated] + 0.5
        last = first + (sample.counts[repeated, None] - 1).astype(np.float32)
        terms[repeated] += last * np.log(last) - first * np.log(first) - (last - first)
        end = curve_weight + sample.totals
        draws = (end - 0.5) * np.log(end - 0.5) - sample.totals
        draws -= (curve_weight - 0.5) * math.log(curve_weight - 0.5)
        per_offer = np.add.reduceat(terms, sample.first_row) - draws[:, None]
        return np.asarray(per_offer * sample.tempering[:, None])

    def pull(self, chances: Singles, curve_weight: float) -> Singles:
        """The slope of the untempered log-likelihood in each chance."""
        counts = self.sample.counts[:, None].astype(np.float32)
        base = curve_weight * chances + self.sample.outlasted_by[:, None].astype(np.float32)
        repeats = np.log1p(np.maximum(counts - 1, 0) / (base + 0.5))
        slope: Singles = curve_weight * (np.minimum(counts, 1) / base + repeats)
        return slope

    def fit(self, prior: Prior) -> Floats:
        """The log-likelihood under this prior's shapes."""
        return self.log_likelihood(self.chances(prior), prior.curve_weight)

    def weights(self, prior: Prior, fit: Floats, trust: float = 1.0) -> Floats:
        """The posterior, with each order counted ``trust`` times. An offer's add up to 1."""
        logs = self.log_prior(prior) + trust * fit
        weights: Floats = np.exp(logs - logs.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        return weights

    def beyond(self, prior: Prior, weights: Floats, times: Floats) -> Floats:
        """The chance of taking longer than each of ``times``, which is (offer, time)."""
        setback = self.setback_chances(prior)
        centres, spreads = (each.astype(np.float32) for each in (self.centres, self.spreads))
        deviations = (times.astype(np.float32)[..., None] - centres[:, None]) / spreads[:, None]
        ordinary = prior.ordinary.beyond(cell_of(deviations)) @ (weights * (1 - setback))[..., None]
        setbacks = prior.setback.beyond(cell_of((times - self.anchor) / self._setback_size))
        chance: Floats = ordinary[..., 0] + setbacks * (weights * setback).sum(
            axis=1, keepdims=True
        )
        return chance


def _logit(shares: Floats) -> Floats:
    return np.log(shares / (1 - shares))
