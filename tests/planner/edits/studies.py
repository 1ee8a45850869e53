"""One small product, known from a price list or from its deliveries alone."""

from olas_core import solve
from olas_planner.study.build import build_study
from tests.planner.study.documents import TODAY, delivery, offer, study_of


def listed(settings=None, **sheets):
    offers = [
        offer("Gear", "Acme", 10, longest=20),
        offer("Gear", "Bolt", 10.5, policy="standard"),
        offer("Gear", "Bolt", 12, policy="express", longest=5),
        offer("Shaft", "Acme", 30),
        offer("Shaft", "Bolt", 31, longest=6),
        offer("Seal", "Acme", 2),
    ]
    return study_of(settings, **{"offers": offers} | sheets)


def delivered():
    pairs = (("Gear", "Acme", 10), ("Gear", "Bolt", 11), ("Shaft", "Acme", 30))
    return study_of(
        deliveries=[
            delivery(
                4 + (price * week * week) % 7 + week % 3, 7 * week, part, supplier, price=price
            )
            for part, supplier, price in pairs
            for week in range(12)
        ]
    )


def rebuilt(edit):
    return build_study(edit.document, today=TODAY)


def best(study):
    return solve(study.problem, method="exact")


def allowed(study):
    return [[part.allows(each) for each in part.offers] for part in study.problem.components]


def offers_of(study):
    """All that a solver sees of each offer, but for its rule."""
    return {
        (part.name, each.supplier, each.policy): (
            part.holding_cost,
            each.price,
            each.switching_cost,
            [(periods, round(chance, 11)) for periods, chance in each.lead_time.items()],
        )
        for part in study.problem.components
        for each in part.offers
    }
