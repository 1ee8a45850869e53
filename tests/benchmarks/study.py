"""How checking a document scales, and what an edit costs once deliveries have been read.

python -m tests.benchmarks.study
"""

import random
import time
from functools import partial
from itertools import pairwise

from olas_planner.study.build import build_study
from tests.planner.study.documents import chances, delivery, document, offer


def measure(given):
    """Processor seconds in all, and the most that pass between two chances to cancel."""
    marks = [time.process_time()]
    build_study(given, lambda *_: marks.append(time.process_time()))
    marks.append(time.process_time())
    return marks[-1] - marks[0], max(b - a for a, b in pairwise(marks))


def deliveries(rows, estimation):
    draw = random.Random(rows)
    lines = [
        delivery(
            10 + int(draw.gammavariate(2, 5)),
            draw.randrange(600),
            f"Part {row % 500}",
            f"Supplier {row % 500 % 40 + draw.randrange(4)}",
            order=f"PO-{row}",
        )
        for row in range(rows)
    ]
    return document({"period": "working day", "estimation": estimation}, deliveries=lines)


def offers(parts):
    names = [
        (f"Bearing housing {part}", f"Firm {part}-{s}") for part in range(parts) for s in range(4)
    ]
    weights = dict.fromkeys(range(5, 25), 0.05)
    return document(
        offers=[offer(*name) for name in names],
        lead_times=[row for name in names for row in chances(weights, *name)],
    )


def main():
    print(
        f"{'processor seconds':<40}{'first':>8}{'× smaller':>11}{'edited':>8}{'longest step':>14}"
    )
    for label, make, size in (
        ("{:,} deliveries, histogram", partial(deliveries, estimation="histogram"), 200_000),
        ("{:,} deliveries, predictive", partial(deliveries, estimation="predictive"), 200_000),
        ("{:,} components, 80 chances each", offers, 10_000),
    ):
        smaller = None
        for count in (size // 10, size):
            given = make(count)
            first, step = measure(given)
            edited, _ = measure(given.with_setting("Backlog cost", 20.0))
            growth = f"{first / smaller:.1f}" if smaller else ""
            print(f"{label.format(count):<40}{first:>8.2f}{growth:>11}{edited:>8.2f}{step:>14.2f}")
            smaller = first


if __name__ == "__main__":
    main()
