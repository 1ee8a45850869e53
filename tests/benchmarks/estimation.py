"""Do the promises of plans made from little history come true?

python -m tests.benchmarks.estimation [synthetic] [scms] [speed] [--seeds N] [--first-seed N]
"""

import argparse
import csv
import time
from collections import defaultdict
from datetime import date, datetime
from pathlib import Path

import numpy as np

from olas_core import evaluate, solve
from olas_core.estimation import estimate
from olas_core.history import History
from tests.core.delivery_families import FAMILIES, assembly, believing, draw_histories, gamma

METHODS = ("predictive", "histogram")
TARGETS = {5: (0.15, 0.02), 12: (0.05, 0.008), 30: None}
"""By deliveries per offer: the most that the promise may be off, and the most excess cost."""
SCMS = Path(__file__).parents[3] / "shared" / "data" / "SCMS_original.csv"


def trial(family, linked, deliveries, seed):
    """For each method: promised and true on-time probability, and cost over full knowledge."""
    rng = np.random.default_rng([seed, FAMILIES.index(family), linked])
    truth = assembly(family, rng, linked=linked)
    best = solve(truth, method="exact").cost.total
    histories = draw_histories(truth, deliveries, rng)
    for method in METHODS:
        result = solve(believing(truth, estimate(histories, method)), method="exact")
        real = evaluate(truth, result.plan)
        yield result.cost.on_time_probability, real.on_time_probability, real.total / best - 1


def synthetic(seeds):
    for linked in (False, True):
        print("\nTwelve suppliers, with quotes" if linked else "\nDeliveries alone")
        print("| family | deliveries | promised | true | excess cost | target | histogram |")
        for deliveries, target in TARGETS.items():
            for family in FAMILIES:
                trials = [list(trial(family, linked, deliveries, seed)) for seed in seeds]
                (promised, true, excess), raw = np.mean(trials, axis=0)
                verdict = ""
                if target:
                    missed = [abs(promised - true) > target[0], excess > target[1]]
                    misses = " and ".join(np.array(["promise", "cost"])[missed])
                    verdict = f"**{misses} missed**" if misses else "met"
                print(
                    f"| {family.__name__} | {deliveries} | {promised:.1%} | {true:.1%} "
                    f"| {excess:.2%} | {verdict} | {raw[0]:.0%} / {raw[1]:.1%}, {raw[2]:.1%} |",
                    flush=True,
                )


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
    for year in range(2010, 2014):
        histories = [known_before(date(year, 1, 1), *each) for each in orders.items()]
        # The histogram has nothing to say of an offer without deliveries, so neither is scored.
        wanted = [index for index, history in enumerate(histories) if history.deliveries]
        later = [
            [(end - start).days for start, end in each if start.year == year]
            for each in orders.values()
        ]
        scores = []
        for method in METHODS:
            fitted = zip(wanted, estimate(histories, method, wanted=wanted), strict=True)
            late = np.array([took - one.quantile(0.95) for i, one in fitted for took in later[i]])
            scores.append((np.mean(late <= 0), np.mean(np.maximum(19 * late, -late))))
        savings.append(1 - scores[0][1] / scores[1][1])
        figures = " | ".join(f"{covered:.1%} | {cost:.0f}" for covered, cost in scores)
        print(f"| {year} | {len(late)} | {figures} | {savings[-1]:.1%} |")
    print(f"Mean saving {np.mean(savings):.1%}; the target is 30%.")


def speed():
    print("\n| offers with 12 deliveries | seconds |")
    for parts in (30, 1000, 10000):
        rng = np.random.default_rng(parts)
        histories = draw_histories(assembly(gamma, rng, parts=parts, linked=True), 12, rng)
        start = time.process_time()
        estimate(histories)
        print(f"| {len(histories):,} | {time.process_time() - start:.1f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["synthetic", "scms", "speed"])
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=1000, help="0 to 99 served for tuning")
    args = parser.parse_args()
    if "synthetic" in args.parts:
        synthetic(range(args.first_seed, args.first_seed + args.seeds))
    if "scms" in args.parts:
        scms() if SCMS.is_file() else print(f"\n{SCMS.name} is absent.")
    if "speed" in args.parts:
        speed()


if __name__ == "__main__":
    main()
