"""Would the estimates have kept their promises? Fitted on earlier orders, scored on later ones."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from olas_core.estimation import Method, estimate
from olas_core.history import History
from olas_core.stopping import StepObserver, StoppingRule, never
from olas_core.watch import Cancelled
from olas_planner.base.formatting import counted, percent
from olas_planner.base.table import Field, Style, Table
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.study import Order, Study

TITLE = "Backtest"
PROMISES = (0.5, 0.8, 0.9, 0.95, 0.99)
FEWEST_SCORED = 20

_METHODS: tuple[Method, ...] = ("predictive", "histogram")
_STARTS = (0.4, 0.6, 0.8)
"""The estimates are made afresh once these shares of all orders have been placed."""


class Score(NamedTuple):
    """Each pair is (predictive, histogram)."""

    promise: float
    orders: int
    achieved: tuple[float, ...]
    planned: tuple[float, ...]
    """The mean planned lead time."""
    cost: tuple[float, ...]
    """Per order, where a period early costs 1 and a period late promise / (1 − promise)."""


@dataclass(frozen=True)
class Backtest:
    headline: str
    scores: tuple[Score, ...]
    table: Table


class _Trial(NamedTuple):
    promise: float
    planned: tuple[int, ...]
    """By method."""
    taken: int


def backtest(
    study: Study, stop: StoppingRule = never, on_step: StepObserver | None = None
) -> Backtest | None:
    """None if too few orders can be scored. Raises ``Cancelled`` once stopped."""
    placed = sorted(order.ordered for order in study.orders)
    if len(placed) < FEWEST_SCORED or study.history_as_of is None:
        return None
    starts = sorted({placed[int(share * len(placed))] for share in _STARTS})
    offers = defaultdict(list)
    for order in study.orders:
        offers[order.component, order.supplier, order.policy].append(order)
    trials = defaultdict(list)
    for done, span in enumerate(pairwise([*starts, date.max])):
        if on_step:
            on_step(done, len(starts))
        for trial in _trials(study, list(offers.values()), span, study.history_as_of, stop):
            trials[trial.promise].append(trial)
    scores = tuple(
        _score(promise, trials[promise])
        for promise in PROMISES
        if len(trials[promise]) >= FEWEST_SCORED
    )
    if not scores:
        return None
    told = [score for score in scores if score.promise <= 0.95][-1]
    headline = (
        f"Of {counted(told.orders, 'later order')} planned to be {told.promise:.0%} safe, "
        f"{percent(told.achieved[0])} arrived in time with the predictive estimate and "
        f"{percent(told.achieved[1])} with the histogram."
    )
    return Backtest(headline, scores, _table(scores, starts[0], study.calendar.unit()))


def known_before(day: date, since: date, orders: Sequence[Order], calendar: Calendar) -> History:
    """One offer's history on the eve of ``day``. The quote may be hindsight, so is left out."""
    placed = [order for order in orders if since <= order.ordered < day]
    counts = Counter(order.periods for order in placed if order.received and order.received < day)
    waiting = [order.ordered for order in placed if not order.received or order.received >= day]
    component, supplier, policy = orders[0][:3]
    ages = calendar.lead_times(waiting, [day - timedelta(1)] * len(waiting), supplier)
    return History(
        component, supplier, policy=policy, counts=tuple(counts.items()), open_ages=tuple(ages)
    )


def _trials(
    study: Study, offers: list[list[Order]], span: tuple[date, date], end: date, stop: StoppingRule
) -> Iterator[_Trial]:
    """The orders placed within ``span``, against what was known at its start."""

    def heed_stop(*_: int) -> None:
        if stop():
            raise Cancelled

    calendar, (start, until) = study.calendar, span
    since = date.fromordinal(max(start.toordinal() - (end - study.history_start).days, 1))
    if study.history_start == date.min:
        since = date.min
    histories: list[History] = []
    later = {}
    for orders in offers:
        heed_stop()
        history = known_before(start, since, orders, calendar)
        placed = [order for order in orders if start <= order.ordered < until]
        # The histogram has nothing to say without a delivery, so neither method is scored there.
        if history.deliveries and placed:
            later[len(histories)] = placed
        if history.deliveries or history.open_ages:
            histories.append(history)
    wanted, days = list(later), calendar.period_days
    fitted = [
        estimate(histories, method, wanted=wanted, period_days=days, on_step=heed_stop)
        for method in _METHODS
    ]
    for orders, *lead_times in zip(later.values(), *fitted, strict=True):
        heed_stop()
        placed_on = [order.ordered for order in orders]
        elapsed = calendar.lead_times(placed_on, [end] * len(orders), orders[0].supplier)
        for promise in PROMISES:
            planned = tuple(lead_time.quantile(promise) for lead_time in lead_times)
            for order, waited in zip(orders, elapsed, strict=True):
                # Scoring a recent order only if it has arrived would count just the quick ones.
                if waited > max(planned):
                    yield _Trial(promise, planned, order.periods)


def _score(promise: float, trials: list[_Trial]) -> Score:
    penalty = promise / (1 - promise)
    achieved, planned, cost = [], [], []
    for method in range(len(_METHODS)):
        late = [trial.taken - trial.planned[method] for trial in trials]
        achieved.append(fmean(periods <= 0 for periods in late))
        planned.append(fmean(trial.planned[method] for trial in trials))
        cost.append(fmean(max(penalty * periods, -periods) for periods in late))
    return Score(promise, len(trials), tuple(achieved), tuple(planned), tuple(cost))


def _table(scores: Sequence[Score], start: date, unit: str) -> Table:
    cost = f"Per order, in {unit} of stock. Lateness is weighed as heavily as the promise implies."
    fields = (
        Field("Promised", Style.PERCENT, "Each order is planned to be this safe."),
        Field("Orders scored", Style.COUNT, "Orders too recent to be judged are left out."),
        *(Field(f"In time: {method}", Style.PERCENT) for method in _METHODS),
        *(Field(f"Planned {unit}: {each}", Style.NUMBER, "The mean.") for each in _METHODS),
        *(Field(f"Cost of misses: {method}", Style.NUMBER, cost) for method in _METHODS),
    )
    rows = tuple(
        (promise, orders, *achieved, *(round(each, 1) for each in (*planned, *costs)))
        for promise, orders, achieved, planned, costs in scores
    )
    return Table(
        TITLE,
        fields,
        rows,
        note=f"Orders placed from {start} on, each planned only from the deliveries and open "
        "orders known before it. These are single orders: an assembly needs all its parts at once.",
        marks=tuple(
            (at, len(fields) - 2 + (row[-1] < row[-2]), "best")
            for at, row in enumerate(rows)
            if row[-1] != row[-2]
        ),
    )
