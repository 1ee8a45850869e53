"""Weekly replanning against classic MRP: `python -m tests.benchmarks.replanning [PART...]`.

A year is played on synthetic suppliers. Both sides meet the same lead time for the same part,
supplier and week. MRP orders each build's parts a quoted lead time plus a safety time ahead. In its
favour, it gets the best safety time and the best way to pick suppliers for each year, in hindsight.
"""

import statistics
import sys
import time
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from itertools import product

import numpy as np

from olas_core import instances, solve
from olas_planner.planning import RunOptions, make_week
from olas_planner.replanning.marking import with_built, with_placed, with_received
from olas_planner.study.build import build_study
from tests.benchmarks.commands import market_document
from tests.benchmarks.targets import report
from tests.planner.study.documents import TODAY, bare_offer, chances, document

PARTS, WEEKS, FIRST_DUE, YEARS = 12, 52, 84, 10
DUE = [FIRST_DUE + 7 * week for week in range(WEEKS)]


class Year:
    """Days count from the first Monday. One product is due each week."""

    def __init__(self, seed):
        self.problem = instances.market(PARTS, seed, offers=3, backlog_ratio=20)
        self.parts = self.problem.components
        self._luck = np.random.default_rng(seed).random((PARTS, 3, 2 * WEEKS))

    def arrival(self, part, offer, day):
        lead_time = self.parts[part].offers[offer].lead_time
        return day + lead_time.quantile(self._luck[part, offer, day // 7])

    def score(self, orders):
        """(avoidable cost per product, whether each build was on time) of (part, offer, day).

        Builds take whatever has come, in turn. A spare unit is paid for and held to the end.
        """
        arrivals, cost = defaultdict(list), 0.0
        for part, offer, day in orders:
            arrivals[part].append(self.arrival(part, offer, day))
            cost += self.parts[part].offers[offer].price
        turns = [sorted(arrivals[part]) for part in range(PARTS)]
        built = [max(due, *(days[n] for days in turns)) for n, due in enumerate(DUE)]
        for part, days in zip(self.parts, turns, strict=True):
            used = [*built, *[built[-1]] * (len(days) - WEEKS)]
            cost += part.holding_cost * sum(max(0, b - a) for a, b in zip(days, used, strict=True))
            cost -= WEEKS * min(offer.price for offer in part.offers)
        cost += self.problem.backlog_cost * (sum(built) - sum(DUE))
        return cost / WEEKS, [day == due for day, due in zip(built, DUE, strict=True)]


def mrp_orders(year, offers, safety):
    for (part, offer), due in product(enumerate(offers), DUE):
        ahead = year.parts[part].offers[offer].lead_time.quantile(0.5) + safety
        yield part, offer, max(0, due - ahead)


def mrp(year):
    """The quote is the true median. Suppliers are the cheapest, the quickest, or our own choice."""
    ways = [
        [min(range(3), key=lambda at, part=part: key(part.offers[at])) for part in year.parts]
        for key in (lambda offer: offer.price, lambda offer: offer.lead_time.mean)
    ]
    ways.append([choice.offer for choice in solve(year.problem, method="exact").plan])
    return min(year.score(mrp_orders(year, way, days)) for way in ways for days in range(50))


def replanned(year):
    """Also the chance that each build was given four weeks ahead. Orders go out on their date."""
    pairs = [(part.name, offer) for part in year.parts for offer in part.offers]
    held = document(
        {"backlog_cost": year.problem.backlog_cost},
        components=[{"component": e.name, "holding_cost": e.holding_cost} for e in year.parts],
        offers=[bare_offer(name, each.supplier, each.price) for name, each in pairs],
        lead_times=[r for n, e in pairs for r in chances(dict(e.lead_time.items()), n, e.supplier)],
        demand=[{"due_date": TODAY + timedelta(due), "quantity": 1} for due in DUE],
    )
    orders, promised = [], {}

    def week_on(day):
        return make_week(build_study(held, today=TODAY + timedelta(day)), RunOptions("exact")).week

    for day in range(0, DUE[-1] + 1, 7):
        week = week_on(day)
        came = {
            each: each.quantity
            for each in week.open_orders
            if year.arrival(each.part, each.offer, (each.ordered - TODAY).days) <= day
        }
        held = with_received(week.study, came).document
        while True:
            week = week_on(day)
            first = week.builds[0]
            is_ready = all(each.lot.source == "stock" for each in first.actions)
            if not (is_ready and first.due <= week.study.today and week.builds[1:]):
                break
            held = with_built(week.study, first).document
        for build in week.builds:
            if build.due == week.study.today + timedelta(28):
                promised[day + 28] = build.on_time_probability
        for order in week.to_release:
            orders.append((order.lot.part, order.offer, (order.release - TODAY).days))
            held = with_placed(
                replace(week.study, document=held, today=order.release), [order]
            ).document
    return *year.score(orders), [promised[due] for due in DUE]


def against_mrp():
    rows = []
    for year in map(Year, range(YEARS)):
        (ours, kept, promised), (theirs, punctual) = replanned(year), mrp(year)
        rows.append((ours, theirs, *map(statistics.mean, (kept, punctual, promised))))
    ours, theirs, kept, punctual, promised = map(statistics.mean, zip(*rows, strict=True))
    wins = sum(row[0] < row[1] for row in rows)
    yield (
        f"avoidable cost {ours:.2f} against {theirs:.2f}, {ours / theirs:.2f} times; lower in "
        f"{wins} of {YEARS} years; on time {kept:.1%} against {punctual:.1%}",
        ours < theirs,
    )
    yield f"promised {promised:.1%} four weeks ahead, achieved {kept:.1%}", kept > promised - 0.05


def speed():
    rng, today = np.random.default_rng(0), {"today": TODAY}
    demand = [
        {"due_date": TODAY + timedelta(7 * week), "quantity": int(rng.integers(50, 150))}
        for week in range(1, 53)
    ]
    names = [f"P{at:05}" for at in range(1000)]
    offers = market_document(1000, today).tables["Offers"].column("Supplier")[::4]
    held = market_document(
        1000,
        today,
        demand=demand,
        stock_list=[{"component": name, "stock": int(rng.integers(0, 200))} for name in names],
        open_orders=[
            {
                "component": name,
                "supplier": supplier,
                "order_date": TODAY - timedelta(age),
                "quantity": 100,
            }
            for name, supplier in zip(names, offers, strict=True)
            for age in (2, 9)
        ],
    )
    study, started = build_study(held), time.perf_counter()
    found = make_week(study, RunOptions("exact"))
    rows, seconds = sum(len(each.rows) for each in found.sheets), time.perf_counter() - started
    proved = all(build.result.optimal for build in found.week.builds)
    yield f"1,000 parts and 52 due dates: {seconds:.1f} s, {rows:,} rows", proved and seconds < 10


if __name__ == "__main__":
    sys.exit(report((against_mrp, speed), sys.argv[1:]))
