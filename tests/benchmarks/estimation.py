"""Do the promises of plans made from little history come true?

python -m tests.benchmarks.estimation [synthetic] [scms] [speed] [informed]
                                      [--deliveries N...] [--seeds N] [--first-seed N]
"""

import argparse
import csv
import random
import time
from collections import defaultdict
from datetime import date, datetime
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from olas_core import evaluate, solve, warm_up
from olas_core.estimation import estimate
from olas_core.estimation.learning import learn_prior
from olas_core.history import History
from olas_planner import read
from olas_planner.evidence.backtest import replay
from olas_planner.evidence.firmness import redrawn_plans
from olas_planner.report.evidence.offers import offers_table
from olas_planner.report.evidence.scorecard import scorecard_table
from olas_planner.report.evidence.simulation import simulate_plan
from olas_planner.study.build import build_study
from tests.benchmarks.informed_estimate import informed_estimates
from tests.core.delivery_families import FAMILIES, assembly, believing, draw_histories, lumpy, mixed
from tests.planner.study.documents import delivery, document

METHODS = ("predictive", "histogram")
TARGETS = {5: (15, 2), 12: (5, 0.8)}
"""By deliveries per offer: the most points that the promise may be off, and the most excess %."""
SCMS = Path(__file__).parents[3] / "shared" / "data" / "SCMS_original.csv"


def trial(family, linked, deliveries, seed, estimators):
    """For each estimator: promised and true on-time probability, and cost over full knowledge."""
    rng = np.random.default_rng([seed, FAMILIES.index(family), linked])
    truth = assembly(family, rng, linked=linked)
    best = solve(truth, method="exact").cost.total
    histories = draw_histories(truth, deliveries, rng)
    for estimator in estimators:
        result = solve(believing(truth, estimator(histories)), method="exact")
        real = evaluate(truth, result.plan)
        yield result.cost.on_time_probability, real.on_time_probability, real.total / best - 1


def scores(family, linked, deliveries, seeds, estimators):
    """In percent: the means over the seeds and their standard errors, each (estimator, figure)."""
    trials = 100 * np.array([list(trial(family, linked, deliveries, s, estimators)) for s in seeds])
    return trials.mean(axis=0), trials.std(axis=0, ddof=1) / len(seeds) ** 0.5


def synthetic(seeds, sizes):
    estimators = [partial(estimate, method=method) for method in METHODS]
    for linked in (False, True):
        print("\nTwelve suppliers, with quotes" if linked else "\nDeliveries alone")
        print("| deliveries | family | promised | true | excess cost | target | histogram |")
        for deliveries, family in product(sizes, FAMILIES):
            means, errors = scores(family, linked, deliveries, seeds, estimators)
            (promised, true, excess), (_, raw_true, raw_excess) = means
            verdict = ""
            if target := TARGETS.get(deliveries):
                missed = [abs(promised - true) > target[0], excess > target[1]]
                misses = " and ".join(np.array(["promise", "cost"])[missed])
                verdict = f"**{misses} missed**" if misses else "met"
            print(
                f"| {deliveries} | {family.__name__} | {promised:.1f} "
                f"| {true:.1f} ± {errors[0, 1]:.1f} | {excess:.2f} ± {errors[0, 2]:.2f} "
                f"| {verdict} | {raw_true:.1f}, {raw_excess:.1f} |",
                flush=True,
            )


def informed(seeds, sizes):
    """The hardest families, on the same assemblies as "Deliveries alone"."""
    print("\n| deliveries | family | excess cost of an estimate that is told the generator |")
    for deliveries, family in product(sizes, (lumpy, mixed)):
        told = partial(informed_estimates, family)
        means, errors = scores(family, False, deliveries, seeds, [told])
        figure = f"{means[0, 2]:.2f} ± {errors[0, 2]:.2f}"
        print(f"| {deliveries} | {family.__name__} | {figure} |", flush=True)


def scms_orders():
    """(ordered, received) by item and vendor."""
    orders = defaultdict(list)
    with SCMS.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            if row["PO Sent to Vendor Date"][0].isdigit():
                ordered = datetime.strptime(row["PO Sent to Vendor Date"], "%m/%d/%y").date()
                received = datetime.strptime(row["Delivered to Client Date"], "%d-%b-%y").date()
                if received >= ordered:
                    orders[row["Item Description"], row["Vendor"]].append((ordered, received))
    return orders


def known_before(day, offer, orders):
    counts = tuple(((end - start).days, 1) for start, end in orders if end < day)
    open_ages = tuple((day - start).days for start, end in orders if start < day <= end)
    return History(*offer, counts=counts, open_ages=open_ages)


def scms():
    """Newsvendor cost at the 95% quantile: a day early costs 1, a day late 19."""
    orders, savings = scms_orders(), []
    print("\n| year | orders | covered | cost | histogram: covered | cost | saving |")
    for year in range(2010, 2015):
        day = date(year, 1, 1)
        known = {offer: each for offer, each in orders.items() if min(each)[0] < day}
        histories = [known_before(day, *each) for each in known.items()]
        # The histogram has nothing to say of an offer without deliveries, so neither is scored.
        wanted = [index for index, history in enumerate(histories) if history.deliveries]
        later = [
            [(end - start).days for start, end in each if start.year == year]
            for each in known.values()
        ]
        found = []
        for method in METHODS:
            fitted = zip(wanted, estimate(histories, method, wanted=wanted), strict=True)
            late = np.array([took - one.quantile(0.95) for i, one in fitted for took in later[i]])
            found.append((np.mean(late <= 0), np.mean(np.maximum(19 * late, -late))))
        savings.append(1 - found[0][1] / found[1][1])
        figures = " | ".join(f"{covered:.1%} | {cost:.0f}" for covered, cost in found)
        print(f"| {year} | {len(late)} | {figures} | {savings[-1]:.1%} |")
    print(f"Mean saving over the five years: {np.mean(savings):.1%}")


def scms_tails():
    """Of all later orders, how many outlast the far quantiles, with and without thinned tails."""
    orders = scms_orders()
    print("\n| tails | orders | beyond 99% | expected | beyond 99.9% | expected | mean 99.9% |")
    for thin in (False, True):
        rows = []
        for year in range(2009, 2016):
            day = date(year, 1, 1)
            known = {offer: each for offer, each in orders.items() if min(each)[0] < day}
            histories = [known_before(day, *each) for each in known.items()]
            for one, own in zip(estimate(histories, thin_tails=thin), known.values(), strict=True):
                far = one.quantile(0.99), one.quantile(0.999)
                rows += [((end - start).days, *far) for start, end in own if start.year == year]
        took, far, farthest = np.array(rows).T
        counts = f"{sum(took > far)} | {len(took) / 100:.1f} | {sum(took > farthest)}"
        name = "thinned" if thin else "as in format 1"
        print(
            f"| {name} | {len(took)} | {counts} | {len(took) / 1e3:.1f} | {farthest.mean():.0f} |"
        )


def scms_kits():
    study = read(SCMS, settings={"Backlog cost": 50, "Annual holding rate": 0.25})
    print("\n| aim | share | kits | promised | achieved | planned |")
    for aim, share, kits, promised, achieved, planned in replay(study).kits:
        chances = f"{promised:.1%} | {achieved:.1%}"
        print(f"| {aim:.0%} | {share:.0%} | {kits} | {chances} | {planned:.0f} |")


def large_document(parts, deliveries):
    """Four offers a part from forty suppliers, over three years."""
    draw = random.Random(parts)
    lines = []
    for row in range(deliveries):
        part, rank = divmod(row % (4 * parts), 4)
        took = 5 + part % 30 + int(draw.gammavariate(2, 1 + rank))
        names = f"Part {part}", f"Supplier {(part + rank) % 40}"
        lines.append(delivery(took, draw.randrange(-500, 600), *names, price=10 - rank / 10))
    return document({"period": "working day", "backlog_cost": parts / 10}, deliveries=lines)


def speed():
    def timed(work, *args):
        start = time.process_time()
        answer = work(*args)
        seconds.append(f"{time.process_time() - start:.1f}")
        return answer

    warm_up()
    print("\nProcessor seconds")
    print("| parts | deliveries | estimate | offers | scorecard | backtest | firmness | simulate |")
    for parts, deliveries in ((30, 1_500), (1_000, 20_000), (1_000, 200_000)):
        study, seconds = build_study(large_document(parts, deliveries)), []
        result = solve(study.problem, method="exact")
        learn_prior.cache_clear()
        timed(estimate, study.histories)
        timed(offers_table, study, result.plan)
        timed(scorecard_table, study)
        timed(replay, study)
        timed(redrawn_plans, study, result.plan)
        timed(simulate_plan, study, result)
        print(f"| {parts:,} | {deliveries:,} | {' | '.join(seconds)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["synthetic", "scms", "speed"])
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=5000, help="0 to 99 served for tuning")
    parser.add_argument("--deliveries", type=int, nargs="+", default=[12, 5])
    args = parser.parse_args()
    seeds = range(args.first_seed, args.first_seed + args.seeds)
    if "synthetic" in args.parts:
        synthetic(seeds, args.deliveries)
    if "informed" in args.parts:
        informed(seeds, args.deliveries)
    if "scms" in args.parts:
        for part in (scms, scms_tails, scms_kits):
            part() if SCMS.is_file() else print(f"\n{SCMS.name} is absent.")
    if "speed" in args.parts:
        speed()


if __name__ == "__main__":
    main()
