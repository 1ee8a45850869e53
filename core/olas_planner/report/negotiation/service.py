"""Cost against service."""

from __future__ import annotations

from olas_core.analysis.frontier import Frontier, FrontierPoint
from olas_core.analysis.variations import changed_offers
from olas_planner.base.formatting import counted, money, percent
from olas_planner.base.table import Field, Marked, Style, build_table
from olas_planner.report.negotiation.answer import (
    ON_TIME,
    TOTAL,
    Answer,
    per_product,
    settled,
)
from olas_planner.study.study import Study

_FIELDS = (
    Field("On-time target", Style.PERCENT),
    ON_TIME,
    TOTAL,
    Field("Extra cost", Style.MONEY, "Per product, above the cheapest plan."),
    Field("Offers changed", Style.COUNT, "Against the cheapest plan."),
    Field("Not proved: may be less by", Style.MONEY, "The gap to the lower bound, per product."),
)
_NOTE = "The cheapest plan for each target."
_WORTH_QUOTING = (0.95, 0.99, 0.999)
_MOST_FROM_HISTORY = 0.999


def highest_credible_target(study: Study) -> float:
    """An estimated lead time ends only because its far tail is cut off, so 100% is not on offer."""
    given = all(each.source in ("stated", "three-point") for part in study.facts for each in part)
    return 1.0 if given else _MOST_FROM_HISTORY


def service_answer(study: Study, frontier: Frontier) -> Answer[Frontier]:
    cheapest, own = frontier.points[0].solved, own_point(study, frontier)
    rows = (
        (
            point.target or "none",
            _chance(point),
            Marked(point.solved.total, "best" if point is own else None),
            extra_cost(frontier, point),
            len(changed_offers(cheapest.plan, point.solved.plan)),
            None if point.solved.proved else point.solved.doubt,
        )
        for point in frontier.points
    )
    several = len(study.problem.products) > 1
    note = _NOTE + " It holds for each product; the chance is that of the worst." * several
    table = build_table("Cost against service", _FIELDS, rows, note)
    exact = all(point.solved.proved for point in frontier.points)
    return Answer(frontier, _headline(study, frontier, own), (table,), frontier.complete, exact)


def _chance(point: FrontierPoint) -> float:
    """Of the product that fares worst, since a target holds for each."""
    return min(each.on_time_probability for each in point.solved.cost.by_assembly)


def own_point(study: Study, frontier: Frontier) -> FrontierPoint:
    """The point of the workbook's target, or the cheapest plan if no target binds."""
    target = study.problem.on_time_target
    return next((each for each in frontier.points if each.target == target), frontier.points[0])


def extra_cost(frontier: Frontier, point: FrontierPoint) -> float:
    return settled(point.solved.total - frontier.points[0].solved.total, point.solved.total)


def point_sentence(study: Study, frontier: Frontier, point: FrontierPoint) -> str:
    chance = percent(_chance(point))
    moved = len(changed_offers(frontier.points[0].solved.plan, point.solved.plan))
    how = f"another offer for {counted(moved, 'part')}" if moved else "the same suppliers"
    cost = money(extra_cost(frontier, point), study.currency)
    return f"{chance} on time costs {cost} more per product, with {how}."


def _headline(study: Study, frontier: Frontier, own: FrontierPoint) -> str:
    cheapest = _chance(frontier.points[0])
    sentences = [f"The cheapest plan has a {percent(cheapest)} chance of being on time."]
    quoted = next((each for each in frontier.points if each.target in _WORTH_QUOTING), None)
    if own.target:
        cost = per_product(study, extra_cost(frontier, own))
        sentences.append(f"Your target of {percent(own.target)} adds {cost}.")
    elif (target := study.problem.on_time_target) and target <= cheapest:
        sentences.append(f"That already meets your target of {percent(target)}.")
    elif quoted and quoted.target:
        cost = per_product(study, extra_cost(frontier, quoted))
        sentences.append(f"Reaching {percent(quoted.target)} adds {cost}.")
    if cheapest == 1:
        sentences.append("No target would cost anything.")
    elif frontier.best_reachable < 1:
        sentences.append(f"No plan can do better than {percent(frontier.best_reachable)}.")
    return " ".join(sentences)
