"""Would the estimates have kept their promises? Fitted on earlier orders, scored on later ones."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from olas_core.estimation import Method, estimate
from olas_core.history import History
from olas_core.watch import UNWATCHED, Watch, watched
from olas_planner.evidence.kits import KitScore, KitTrial, Later, kit_scores, kit_trials
from olas_planner.study.calendar.periods import Calendar
from olas_planner.study.deliveries.past_order import Order
from olas_planner.study.deliveries.sharing import sharing_in
from olas_planner.study.study import Study

PROMISES = (0.5, 0.8, 0.9, 0.95, 0.99)
FEWEST_SCORED = 20

METHODS: tuple[Method, ...] = ("predictive", "histogram")
_ACTIVITY = "Replaying your deliveries"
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


class Backtest(NamedTuple):
    start: date
    """The first order date that is scored."""
    scores: tuple[Score, ...]
    kits: tuple[KitScore, ...]
    """Empty where too few weeks have orders of several parts."""


class _Trial(NamedTuple):
    promise: float
    planned: tuple[int, ...]
    """By method."""
    taken: int


def replay(study: Study, watch: Watch = UNWATCHED) -> Backtest | None:
    """None if too few orders can be scored. Raises ``Cancelled`` once stopped."""
    placed = sorted(order.ordered for order in study.orders)
    if len(placed) < FEWEST_SCORED or study.history_as_of is None:
        return None
    starts = sorted({placed[int(share * len(placed))] for share in _STARTS})
    offers = defaultdict(list)
    for order in study.orders:
        offers[order.component, order.supplier, order.policy].append(order)
    trials, kits = defaultdict(list), list[KitTrial]()
    for span in watched(list(pairwise([*starts, date.max])), _ACTIVITY, watch, 1):
        quiet = Watch(watch.stop)
        later = _later_orders(study, list(offers.values()), span, study.history_as_of, quiet)
        for trial in _trials(later, quiet):
            trials[trial.promise].append(trial)
        known = (order for order in study.orders if order.received and order.received < span[0])
        share = study.problem.shared_delays or sharing_in(known, date.min).share
        kits += kit_trials(later, share, quiet)
    scores = tuple(
        _score(promise, trials[promise])
        for promise in PROMISES
        if len(trials[promise]) >= FEWEST_SCORED
    )
    return Backtest(starts[0], scores, kit_scores(kits)) if scores else None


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


def _later_orders(
    study: Study, offers: list[list[Order]], span: tuple[date, date], end: date, watch: Watch
) -> list[Later]:
    """The orders placed within ``span``, with what was known at its start."""
    calendar, (start, until) = study.calendar, span
    since = date.fromordinal(max(study.history_start.toordinal() - (end - start).days, 1))
    histories: list[History] = []
    later = {}
    for orders in offers:
        watch(_ACTIVITY)
        history = known_before(start, since, orders, calendar)
        placed = [order for order in orders if start <= order.ordered < until]
        # The histogram has nothing to say without a delivery, so neither method is scored there.
        if history.deliveries and placed:
            later[len(histories)] = placed
        if history.deliveries or history.open_ages:
            histories.append(history)
    wanted, days = list(later), calendar.period_days
    fitted = [
        estimate(
            histories,
            method,
            wanted=wanted,
            period_days=days,
            thin_tails=study.thin_tails,
            watch=watch,
        )
        for method in METHODS
    ]
    found = []
    for orders, *lead_times in zip(later.values(), *fitted, strict=True):
        placed_on = [order.ordered for order in orders]
        elapsed = calendar.lead_times(placed_on, [end] * len(orders), orders[0].supplier)
        found.append(Later(orders, elapsed, lead_times))
    return found


def _trials(later: Sequence[Later], watch: Watch) -> Iterator[_Trial]:
    for orders, elapsed, lead_times in watched(later, _ACTIVITY, watch):
        for promise in PROMISES:
            planned = tuple(lead_time.quantile(promise) for lead_time in lead_times)
            for order, waited in zip(orders, elapsed, strict=True):
                # Scoring a recent order only if it has arrived would count just the quick ones.
                if waited > max(planned):
                    yield _Trial(promise, planned, order.periods)


def _score(promise: float, trials: list[_Trial]) -> Score:
    penalty = promise / (1 - promise)
    achieved, planned, cost = [], [], []
    for method in range(len(METHODS)):
        late = [trial.taken - trial.planned[method] for trial in trials]
        achieved.append(fmean(periods <= 0 for periods in late))
        planned.append(fmean(trial.planned[method] for trial in trials))
        cost.append(fmean(max(penalty * periods, -periods) for periods in late))
    return Score(promise, len(trials), tuple(achieved), tuple(planned), tuple(cost))
