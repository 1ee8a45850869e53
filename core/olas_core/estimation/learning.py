"""Learns from the file how much to borrow: empirical Bayes by expectation-maximisation."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from olas_core.compiling import Floats
from olas_core.estimation.candidates import TRUST, Candidates, Leaning, Singles
from olas_core.estimation.ceiling import learn_ceiling
from olas_core.estimation.prior import Prior, level_of
from olas_core.estimation.sample import Sample
from olas_core.history import History

_CANDIDATES = 128
_ROUNDS, _STEPS = 3, 7
_CURVE_WEIGHTS = (1.0, 1.6, 2.5, 4.0, 7.0, 12.0, 25.0, 60.0, 200.0)
_TILT_FIRMNESS = 2.0
_SUPPLIER_SHARES = np.linspace(0.05, 0.9, 18)


@lru_cache(maxsize=4)
def learn_prior(histories: tuple[History, ...], period_days: float) -> Prior:
    """From histories that all have deliveries. Cached, since most edits leave them alone."""
    if not histories:
        month = History("", "", counts=((round(30 / period_days), 1),))
        return Prior.usual(Sample([month]), period_days)
    sample = Sample(histories)
    prior = Prior.usual(sample, period_days)
    for _ in range(_ROUNDS):
        prior = prior.with_setbacks_sized(sample)
        candidates = Candidates(sample, prior, Leaning.none(len(histories)), _CANDIDATES)
        prior = replace(prior, curve_weight=_best_curve_weight(candidates, prior))
        for _ in range(_STEPS):
            prior = _improved(candidates, prior)
    weights = candidates.weights(prior, candidates.fit(prior), TRUST)
    return replace(prior, ceiling=learn_ceiling(sample, partial(candidates.beyond, prior, weights)))


def _best_curve_weight(candidates: Candidates, prior: Prior) -> float:
    """Low where offers repeat the same few lead times, as with weekly sailings."""
    chances, log_prior = candidates.chances(prior), candidates.log_prior(prior)

    def support(weight: float) -> float:
        logs = log_prior + candidates.log_likelihood(chances, weight)
        peak = logs.max(axis=1, keepdims=True)
        evidence = candidates.sample.worth @ (peak[:, 0] + np.log(np.exp(logs - peak).sum(axis=1)))
        # A few chance repeats in a small file must not talk the tail away.
        return float(evidence) - 6 / math.sqrt(weight)

    return max(_CURVE_WEIGHTS, key=support)


def _improved(candidates: Candidates, prior: Prior) -> Prior:
    sample, chances = candidates.sample, candidates.chances(prior)
    fit = candidates.log_likelihood(chances, prior.curve_weight)
    weights = candidates.weights(prior, fit) * sample.worth[:, None]
    pull = candidates.pull(chances, prior.curve_weight) * weights.astype(np.float32)[sample.owner]
    setback = candidates.setback_chances(prior)[sample.owner]
    setback_pull = pull * setback
    odds, tilt = _refitted_odds(candidates, prior, setback_pull, chances)
    levels = candidates.levels
    return replace(
        prior,
        level=prior.level.refitted(np.ones(1), levels, weights),
        slippage=prior.slippage.refitted(
            prior.slippage_features(sample),
            levels - level_of(sample.quote)[:, None],
            weights * sample.is_quoted[:, None],
        ),
        spread=prior.spread.refitted(
            prior.spread_features(candidates.centres, sample), candidates.log_spreads, weights
        ),
        ordinary=prior.ordinary.refitted(candidates.ordinary, pull * (1 - setback)),
        setback=prior.setback.refitted(candidates.setback, setback_pull.sum(axis=1, keepdims=True)),
        setback_odds=odds,
        setback_tilt=tilt,
    )


def _refitted_odds(
    candidates: Candidates, prior: Prior, pull: Singles, chances: Singles
) -> tuple[float, float]:
    """One Newton step towards as many setbacks expected as found, at every looseness."""
    found, expected = (
        np.add.reduceat(pull * each, candidates.sample.first_row).ravel()
        for each in (prior.setback.chance(candidates.setback), chances)
    )
    looseness = candidates.looseness.ravel()
    features = np.stack([np.ones_like(looseness), looseness])
    # One imagined setback in fifty orders keeps a spotless file from ruling them out.
    imagined = 50 * prior.setback_odds
    slope = features @ (found - expected) + (1 - imagined, -_TILT_FIRMNESS * prior.setback_tilt)
    curvature = (features * expected) @ features.T + np.diag((imagined, _TILT_FIRMNESS))
    rise, turn = np.linalg.solve(curvature, slope).clip(-1, 1).tolist()
    return min(prior.setback_odds * math.exp(rise), 0.5), prior.setback_tilt + turn


def supplier_leaning(
    means: Floats, variances: Floats, worth: Floats, supplier: NDArray[np.intp]
) -> tuple[Floats, Floats]:
    """Mean and scatter of one trait of each offer, given only its supplier's *other* offers.

    ``means`` and ``variances`` are each offer's posterior under the file's prior, in which the
    trait has mean 0 and variance 1. The share of that variance that lies between suppliers is
    the one that fits the file, averaged over its own uncertainty. ``worth`` is what each offer
    counts for: 0 without deliveries, and less than 1 where its orders also held other parts.
    """
    known = np.clip(1 - variances, 0.02, 0.999)
    measured = np.clip(means, -3, 3) / known
    shares = _SUPPLIER_SHARES[:, None]
    alone = (worth > 0) / (1 / known - shares)
    precision = worth * alone
    totals = np.array([np.bincount(supplier, each) for each in precision])
    sums = np.array([np.bincount(supplier, each * measured) for each in precision])
    fit = -np.log(1 / known - shares) @ worth - precision @ measured**2
    fit += (sums**2 / (1 / shares + totals) - np.log1p(shares * totals)).sum(axis=1)
    belief = np.exp((fit - fit.max()) / 2)
    belief /= belief.sum()

    # As far as the other offers were on this one's orders, they only repeat what it knows.
    others = np.maximum(totals[:, supplier] - precision, 1e-12)
    news = np.maximum(1 - (alone - precision) / others, 0)
    doubt = 1 / (1 / shares + news * others)
    effect = doubt * news * (sums[:, supplier] - precision * measured)
    return belief @ effect, np.sqrt(belief @ (1 - shares + doubt))
