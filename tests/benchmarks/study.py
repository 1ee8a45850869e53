"""How checking a document scales, and what an edit costs once deliveries have been read.

python -m tests.benchmarks.study
"""

import random
import time

from olas_desktop.study.build import build_study
from tests.desktop.study.documents import chances, delivery, document, offer


def seconds(given):
    start = time.process_time()
    build_study(given)
    return time.process_time() - start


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
    print(f"{'processor seconds':<48}{'first':>8}{'after an edit':>15}")
    for label, make in (
        ("20,000 deliveries, histogram", lambda: deliveries(20_000, "histogram")),
        ("200,000 deliveries, histogram", lambda: deliveries(200_000, "histogram")),
        ("200,001 deliveries, predictive", lambda: deliveries(200_001, "predictive")),
        ("1,000 components, 80,000 probabilities", lambda: offers(1_000)),
        ("10,000 components, 800,000 probabilities", lambda: offers(10_000)),
    ):
        given = make()
        first, again = seconds(given), seconds(given.with_setting("Backlog cost", 20.0))
        print(f"{label:<48}{first:>8.2f}{again:>15.2f}")


if __name__ == "__main__":
    main()
