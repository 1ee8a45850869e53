"""Turns the histories of one file into a distribution per offer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from olas_core.compiling import Floats
from olas_core.distribution import Distribution
from olas_core.estimation.candidates import Candidates, Leaning
from olas_core.estimation.ceiling import NO_CEILING
from olas_core.estimation.learning import learn_prior, supplier_leaning
from olas_core.estimation.predictive import predictive_distributions
from olas_core.estimation.prior import LEVEL, TRAITS, Prior
from olas_core.estimation.sample import Sample
from olas_core.history import History
from olas_core.watch import UNWATCHED, Watch

Method: TypeAlias = Literal["predictive", "histogram"]

_CANDIDATES = 192
_LEARNING_ROWS = 4000
"""The file's prior is learnt from an even sample of about this many distinct lead times."""
_BATCH_ROWS = 1500


def estimate(
    histories: Sequence[History],
    method: Method = "predictive",
    *,
    wanted: Sequence[int] | None = None,
    period_days: float = 1,
    thin_tails: bool = True,
    watch: Watch = UNWATCHED,
) -> tuple[Distribution, ...]:
    """The distribution of the next lead time of each ``wanted`` history (by index; default all).

    ``predictive`` allows for delays not yet seen, counts open orders as "at least this long", and
    borrows from the quote, the supplier's other offers and all of ``histories``. ``histogram``
    takes each offer's deliveries as they are. ``period_days`` is the length of a period.
    ``thin_tails`` holds the far tails to what the file as a whole has shown.
    """
    estimator = Estimator(histories, method, period_days, watch, thin_tails=thin_tails)
    return estimator.distributions(range(len(histories)) if wanted is None else wanted)


class Estimator:
    """Learns from a file once, to be asked about its offers many times."""

    def __init__(
        self,
        histories: Sequence[History],
        method: Method = "predictive",
        period_days: float = 1,
        watch: Watch = UNWATCHED,
        *,
        thin_tails: bool = True,
    ) -> None:
        if method not in ("predictive", "histogram"):
            raise ValueError(f"the method must be 'predictive' or 'histogram', not {method!r}")
        if not 0 < period_days < math.inf:
            raise ValueError("a period must be longer than zero days")
        self.histories = tuple(histories)
        self._period_days, self._thin_tails = period_days, thin_tails
        self._watch = watch
        self._predictive = method == "predictive"
        # One fixed order makes every sum, and so the result, independent of the file's order.
        self._order = sorted(range(len(histories)), key=lambda index: _key(histories[index]))
        self._delivered = [histories[i] for i in self._order if histories[i].deliveries]
        self._fits: dict[int, Floats] = {}
        """Kept from ``_leaning``, since an offer with deliveries always has the same candidates."""

    def distributions(
        self, wanted: Sequence[int], instead: Sequence[History] | None = None
    ) -> tuple[Distribution, ...]:
        """``instead`` replaces the wanted histories, while what they borrow stays as it is."""
        histories = [self.histories[index] for index in wanted] if instead is None else instead
        if not self._predictive:
            return tuple(map(_histogram, histories))
        fitted = [
            place
            for place, history in enumerate(histories)
            if self._delivered or any(history.open_ages)
        ]
        found: dict[int, Distribution] = {}
        if fitted:
            # Folding the tails in costs an assembly of every part in the file half a point at most.
            parts = len({history.component for history in self.histories})
            negligible = min(max(0.005 / parts, 1e-6), 1e-4)
            leanings, fits = self._leaning, self._fits if instead is None else {}
            for batch in self._batches(histories, sorted(fitted, key=lambda i: wanted[i] in fits)):
                some, indices = [histories[i] for i in batch], [wanted[i] for i in batch]
                leaning = Leaning(leanings.mean[:, indices], leanings.scatter[:, indices])
                candidates = Candidates(Sample(some), self._prior, leaning, _CANDIDATES)
                known = all(index in fits for index in indices)
                fit = np.array([fits[i] for i in indices]) if known else candidates.fit(self._prior)
                curves = predictive_distributions(some, candidates, fit, self._prior, negligible)
                found.update(zip(batch, curves, strict=True))
        return tuple(found.get(i) or _histogram(history) for i, history in enumerate(histories))

    @cached_property
    def _prior(self) -> Prior:
        stride = math.ceil(sum(map(_row_count, self._delivered)) / _LEARNING_ROWS)
        sample = tuple(self._delivered[::stride]) if self._delivered else ()
        prior = learn_prior(sample, self._period_days)
        return prior if self._thin_tails else replace(prior, ceiling=NO_CEILING)

    @cached_property
    def _leaning(self) -> Leaning:
        histories, prior = self.histories, self._prior
        own = Leaning.none(len(histories))
        for batch in self._batches(histories, [i for i in self._order if histories[i].deliveries]):
            sample = Sample([histories[index] for index in batch])
            candidates = Candidates(sample, prior, Leaning.none(len(batch)), _CANDIDATES)
            fit = candidates.fit(prior)
            self._fits.update(zip(batch, fit, strict=True))
            weights = candidates.weights(prior, fit)
            scores = candidates.scores(prior)
            means = (weights * scores).sum(axis=2)
            own.mean[:, batch] = means
            own.scatter[:, batch] = np.sqrt(
                (weights * (scores - means[..., None]) ** 2).sum(axis=2)
            )

        ordered = [histories[index] for index in self._order]
        worth = np.array([(each.deliveries > 0) / each.parts_per_order for each in ordered])
        supplier = np.unique([history.supplier for history in ordered], return_inverse=True)[1]
        # Being slower than one's quote and being slower than the file are different things.
        quoting = 2 * supplier + [history.quoted_lead_time is not None for history in ordered]
        leaning = Leaning.none(len(histories))
        for trait in TRAITS:
            leaning.mean[trait, self._order], leaning.scatter[trait, self._order] = (
                supplier_leaning(
                    own.mean[trait, self._order],
                    own.scatter[trait, self._order] ** 2,
                    worth,
                    quoting if trait == LEVEL else supplier,
                )
            )
        return leaning

    def _batches(self, histories: Sequence[History], indices: list[int]) -> Iterator[list[int]]:
        """Small enough to stay in the processor's cache and to report progress often."""
        start = rows = 0
        for end, index in enumerate(indices, 1):
            rows += _row_count(histories[index]) + 10
            if rows >= _BATCH_ROWS or end == len(indices):
                yield indices[start:end]
                start, rows = end, 0
                self._watch("Estimating lead times", end / len(indices))


def _key(history: History) -> tuple[object, ...]:
    quote = -1 if history.quoted_lead_time is None else history.quoted_lead_time
    names = (history.supplier, history.component, history.policy)
    return (*names, history.counts, history.open_ages, quote, history.parts_per_order)


def _row_count(history: History) -> int:
    return len(history.counts) + len(set(history.open_ages))


def _histogram(history: History) -> Distribution:
    """Without deliveries: the quote, or the age of the oldest open order if that is more."""
    if total := history.deliveries:
        return Distribution({periods: count / total for periods, count in history.counts})
    if history.quoted_lead_time is None and not history.open_ages:
        raise ValueError(
            f"nothing is known of the lead time of {history.component} from {history.supplier}"
        )
    return Distribution({max((history.quoted_lead_time or 0, *history.open_ages)): 1.0})
