"""Time the negotiation answers on a synthetic market: ``python -m tests.benchmarks.negotiation``.

Exits with 1 unless all break-even prices of 100 components with 4 offers are exact within 5 s,
with holding costs stated and with holding costs that follow the cheapest price.
"""

import sys
import time
from dataclasses import replace
from functools import partial

from olas_core import Choice, solve
from olas_core.analysis.break_even import PricedHolding, rank_offers
from olas_core.analysis.frontier import service_frontier
from olas_core.analysis.guarantee import every_promise, value_guarantees
from olas_core.analysis.replacement import rank_replacements
from olas_core.analysis.sensitivity import backlog_sensitivity
from olas_core.instances import market

TARGET_SECONDS = 5.0


def timed(name, work):
    started, processor = time.perf_counter(), time.process_time()
    answer = work()
    seconds = time.perf_counter() - started
    print(f"{name:<50}{seconds:7.2f} s   (processor {time.process_time() - processor:.2f} s)")
    return answer, seconds


def main():
    solve(market(2, 0), method="exact")
    met = True
    priced = dict.fromkeys(range(100), PricedHolding(0.25 / 365, range(4)))
    for seed in range(3):
        problem = market(100, seed)
        parts = [
            replace(part, holding_cost=0.25 / 365 * min(offer.price for offer in part.offers))
            for part in problem.components
        ]
        problem = replace(problem, components=tuple(parts))
        for name, holding in (("stated", None), ("priced", priced)):
            work = partial(rank_offers, problem, priced_holding=holding)
            ranking, seconds = timed(f"400 break-even prices, seed {seed}, {name} holding", work)
            exact = all(each.exact for part in ranking.break_evens for each in part)
            met &= exact and seconds <= TARGET_SECONDS
    problem = market(100, 0)
    promises = {(0, 0): every_promise(problem.components[0].offers[0])}
    timed("one guarantee curve", lambda: value_guarantees(problem, promises))
    timed("range of the backlog cost", lambda: backlog_sensitivity(problem))
    timed("replacements", lambda: rank_replacements(problem, (Choice(0, 30),) * 100))
    timed("cost against service", lambda: service_frontier(problem))
    print(f"Break-even prices exact within {TARGET_SECONDS:.0f} s:", "yes" if met else "NO")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
