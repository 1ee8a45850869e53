"""Weekly replanning against classic MRP: `python -m tests.benchmarks.replanning [PART...]`.

Years are played on synthetic suppliers. Both sides meet the same lead time for the same part,
supplier and week. MRP orders each build's parts a quoted lead time plus a safety time ahead. In its
favour, the quote is the true median, and its safety time is the best for the very years played.
"""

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
from tests.core.delivery_families import assembly, mixed
from tests.planner.study.documents import TODAY, bare_offer, chances, document

PARTS, WEEKS, FIRST_DUE, ASSEMBLIES, YEARS = 12, 52, 84, 4, 5
MARKETS = {
    "suppliers of six kinds": lambda seed: assembly(
        mixed, np.random.default_rng(seed), parts=PARTS
    ),
    "suppliers much alike": lambda seed: instances.market(PARTS, seed, backlog_ratio=20),
}


class Year:
    """Days count from the first Monday. One product is due every so many weeks."""

    def __init__(self, problem, luck, weeks):
        self.problem = problem
        self.parts = self.problem.components
        self._luck = np.random.default_rng(luck).random((PARTS, 4, 3 * WEEKS))
        self.due = [FIRST_DUE + 7 * week for week in range(0, WEEKS, weeks)]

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
        built = [max(due, *(days[n] for days in turns)) for n, due in enumerate(self.due)]
        for part, days in zip(self.parts, turns, strict=True):
            used = [*built, *[built[-1]] * (len(days) - len(built))]
            cost += part.holding_cost * sum(max(0, b - a) for a, b in zip(days, used, strict=True))
            cost -= len(built) * min(offer.price for offer in part.offers)
        cost += self.problem.backlog_cost * (sum(built) - sum(self.due))
        return cost / len(built), [day == due for day, due in zip(built, self.due, strict=True)]


def mrp_orders(year, offers, safety):
    for (part, offer), due in product(enumerate(offers), year.due):
        ahead = year.parts[part].offers[offer].lead_time.quantile(0.5) + safety
        yield part, offer, max(0, due - ahead)


def mrp(years, offers):
    """(cost, share on time) at the safety time that costs least over these years."""

    def played(safety):
        scores = [year.score(mrp_orders(year, offers, safety)) for year in years]
        return np.mean([(cost, np.mean(kept)) for cost, kept in scores], axis=0).tolist()

    return min(map(played, range(70)))


def replanned(year):
    """Also the chance that each build was given four weeks ahead. Orders go out on their date."""
    pairs = [(part.name, offer) for part in year.parts for offer in part.offers]
    held = document(
        {"backlog_cost": year.problem.backlog_cost},
        components=[{"component": e.name, "holding_cost": e.holding_cost} for e in year.parts],
        offers=[bare_offer(name, each.supplier, each.price) for name, each in pairs],
        lead_times=[r for n, e in pairs for r in chances(dict(e.lead_time.items()), n, e.supplier)],
        demand=[{"due_date": TODAY + timedelta(due), "quantity": 1} for due in year.due],
    )
    orders, promised = [], {}

    def week_on(day):
        return make_week(build_study(held, today=TODAY + timedelta(day)), RunOptions("exact")).week

    for day in range(0, year.due[-1] + 1, 7):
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
    return *year.score(orders), [promised[due] for due in year.due]


def against_mrp():
    """MRP buys from the cheapest or the quickest supplier, whichever does better; or from ours."""
    for (name, make), weeks in product(MARKETS.items(), (4, 1)):
        rows = []
        for seed in range(ASSEMBLIES):
            years = [Year(make(seed), (seed, luck), weeks) for luck in range(YEARS)]
            usual = (
                [part.offers.index(min(part.offers, key=key)) for part in years[0].parts]
                for key in (lambda offer: offer.price, lambda offer: offer.lead_time.mean)
            )
            chosen = [choice.offer for choice in solve(years[0].problem, method="exact").plan]
            ours = np.mean([list(map(np.mean, replanned(year))) for year in years], axis=0)
            rows.append((*ours, *min(mrp(years, way) for way in usual), *mrp(years, chosen)))
        cost, kept, promised, classic, punctual, advised, its = np.mean(rows, axis=0)
        yield (
            f"{name}, a build every {weeks} weeks: cost {cost:.2f}, on time {kept:.1%}, promised "
            f"{promised:.1%}; MRP {classic:.2f}, {punctual:.1%}; with our suppliers {advised:.2f}, "
            f"{its:.1%}",
            cost < classic and kept > promised - 0.05,
        )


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
