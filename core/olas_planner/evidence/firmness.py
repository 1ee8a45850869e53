"""Which recommendations change when the deliveries are redrawn at random."""

from __future__ import annotations

from collections import Counter
from itertools import islice
from typing import NamedTuple

from olas_core import Plan
from olas_core.estimation import Estimator
from olas_core.estimation.resampling import Rerun, reruns
from olas_core.watch import UNWATCHED, Watch
from olas_planner.evidence.basis import history_of, offer_places
from olas_planner.study.study import Study

_MOST_RERUNS, _FEWEST_RERUNS = 40, 10
_OFFERS_ESTIMATED = 6000
"""In all reruns together, where that leaves enough of them."""


class Firmness(NamedTuple):
    """Of one component's recommendation."""

    kept: float | None
    """The share of reruns that pick the same offer."""
    rival: int | None
    """The offer that the others pick most often."""
    lead_times: list[int]
    """As planned by the reruns that keep the offer."""


def varying_offers(study: Study) -> dict[tuple[int, int], int]:
    """The history of each (component, offer) whose lead time rests on deliveries."""
    return {
        (part, offer): index
        for part, offer in offer_places(study)
        if (history := history_of(study, part, offer)) and history.deliveries
        if (index := study.facts[part][offer].history) is not None
    }


def redrawn_plans(study: Study, plan: Plan, watch: Watch = UNWATCHED) -> list[Rerun]:
    """Raises ``Cancelled`` once stopped: a few reruns would flag at random."""
    if not (varying := varying_offers(study)):
        return []
    count = min(max(_OFFERS_ESTIMATED // len(varying), _FEWEST_RERUNS), _MOST_RERUNS)
    quiet, runs = Watch(watch.stop), []
    estimator = Estimator(
        study.histories,
        study.estimation,
        study.calendar.period_days,
        quiet,
        thin_tails=study.thin_tails,
    )
    for run in islice(reruns(study.problem, plan, estimator, varying, stop=watch.stop), count):
        runs.append(run)
        watch.step(len(runs), count)
    watch("Comparing the plans")
    return runs


def firmness_of(study: Study, plan: Plan, part: int, runs: list[Rerun]) -> Firmness:
    chosen, choices = plan[part].offer, [run.plan[part] for run in runs]
    lead_times = [each.planned_lead_time for each in choices if each.offer == chosen]
    rivals = Counter(each.offer for each in choices if each.offer != chosen)
    history = history_of(study, part, chosen)
    return Firmness(
        len(lead_times) / len(runs) if runs else None,
        max(rivals, key=rivals.__getitem__, default=None),
        # Every redraw of one lead time is the same, which would pass for firmness.
        [] if history and len(history.counts) < 2 else lead_times,
    )
