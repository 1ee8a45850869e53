"""Which recommendations rest on thin data, or change when the deliveries are resampled."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from itertools import islice
from statistics import median

from olas_core import Plan
from olas_core.estimation import Estimator
from olas_core.estimation.resampling import Rerun, reruns
from olas_core.stopping import StepObserver, StoppingRule, never
from olas_core.watch import Cancelled
from olas_planner.base.formatting import counted, money
from olas_planner.base.table import Entry, Field, Style, Table
from olas_planner.report.evidence.offers import (
    cautioned_table,
    history_of,
    offer_places,
    thin_data_flag,
)
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

TITLE = "Firmness of the plan"
FIRM = 0.7
"""A recommendation flips if it is chosen again in fewer than this share of the reruns."""

_MOST_RERUNS, _FEWEST_RERUNS = 40, 10
_OFFERS_ESTIMATED = 6000
"""In all reruns together, where that leaves enough of them."""


@dataclass(frozen=True)
class Stability:
    headline: str
    table: Table
    """A row per component, the flagged ones first."""
    components: tuple[int, ...]
    """The index of each row's."""


def _varying_offers(study: Study) -> dict[tuple[int, int], int]:
    """The history of each (component, offer) whose lead time rests on deliveries."""
    return {
        (part, offer): index
        for part, offer in offer_places(study)
        if (history := history_of(study, part, offer)) and history.deliveries
        if (index := study.facts[part][offer].history) is not None
    }


def check_stability(
    study: Study,
    plan: Plan,
    stop: StoppingRule = never,
    on_step: StepObserver | None = None,
    *,
    most_offers: float = math.inf,
) -> Stability:
    """Raises ``Cancelled`` once stopped: a few reruns would flag at random.

    With more than ``most_offers`` to redraw, only thin data is flagged.
    """

    def heed_stop(*_: int) -> None:
        if stop():
            raise Cancelled

    varying = _varying_offers(study)
    runs: list[Rerun] = []
    note = "No lead time rests on deliveries, so there is nothing to redraw."
    if len(varying) > most_offers:
        note = (
            "Only thin data is flagged here. To see which choices flip as well, open Firmness on "
            "the Evidence page and export again."
        )
    elif varying:
        count = min(max(_OFFERS_ESTIMATED // len(varying), _FEWEST_RERUNS), _MOST_RERUNS)
        period_days = study.calendar.period_days
        estimator = Estimator(study.histories, study.estimation, period_days, heed_stop)
        for run in islice(reruns(study.problem, plan, estimator, varying, stop=stop), count):
            runs.append(run)
            if on_step:
                on_step(len(runs), count)
        heed_stop()
        note = (
            f"The plan was made again {len(runs)} times, each from a random redraw of your past "
            "deliveries. An offer that flips won narrowly, or by luck."
        )
    unsorted = [_row(study, plan, part, runs) for part in range(len(plan))]
    order = sorted(range(len(plan)), key=lambda part: not unsorted[part][-1])
    rows = [unsorted[part] for part in order]
    unit = study.calendar.unit()
    fields = (
        Field(Name.COMPONENT),
        Field("Recommended"),
        Field("Deliveries", Style.NUMBER, "Of the recommended offer."),
        Field("Chosen again", Style.PERCENT, "The share of reruns that pick the same offer."),
        Field("Chosen instead", help="The offer that the other reruns pick most often."),
        Field(f"Planned ({unit})", Style.COUNT),
        Field("Lowest in reruns", Style.COUNT, "Of the planned lead times with this offer."),
        Field("Highest in reruns", Style.COUNT, "Of the planned lead times with this offer."),
        Field("Caution", help=f"Flips: chosen again in fewer than {FIRM:.0%} of the reruns."),
    )
    flagged = [at for at, row in enumerate(rows) if row[-1]]
    table = cautioned_table(TITLE, fields, rows, note, flagged)
    return Stability(_headline(study, len(flagged), runs), table, tuple(order))


def _row(study: Study, plan: Plan, index: int, runs: list[Rerun]) -> tuple[Entry, ...]:
    part, (chosen, planned) = study.problem.components[index], plan[index]
    names = [", ".join(filter(None, (offer.supplier, offer.policy))) for offer in part.offers]
    choices = [run.plan[index] for run in runs]
    lead_times = [each.planned_lead_time for each in choices if each.offer == chosen]
    rivals = Counter(each.offer for each in choices if each.offer != chosen)
    alone = sum(map(part.allows, part.offers)) == 1
    kept = len(lead_times) / len(runs) if runs and not alone else None
    history = history_of(study, index, chosen)
    if history and len(history.counts) < 2:
        # Every redraw of one lead time is the same, which would pass for firmness.
        lead_times = []
    flips = kept is not None and kept < FIRM
    cautions = thin_data_flag(study, index, chosen), "Flips" if flips else ""
    return (
        part.name,
        names[chosen],
        history.deliveries if history else None,
        "only offer" if alone else kept,
        names[rivals.most_common(1)[0][0]] if rivals else "",
        planned,
        min(lead_times, default=None),
        max(lead_times, default=None),
        "; ".join(filter(None, cautions)),
    )


def _headline(study: Study, flagged: int, runs: list[Rerun]) -> str:
    parts = len(study.problem.components)
    doubt = "thin data or a close call"
    if flagged:
        verb = "rests" if flagged == 1 else "rest"
        text = f"{flagged:,} of {counted(parts, 'recommendation')} {verb} on {doubt}."
    else:
        text = f"No recommendation rests on {doubt}." if runs else "Nothing is flagged."
    if runs and (saving := median(run.saving for run in runs)):
        amount = money(saving, study.currency)
        text += f" In a typical rerun, changing the plan would save {amount} a product."
    return text
