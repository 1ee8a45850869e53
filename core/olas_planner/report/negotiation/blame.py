"""Who hurts, today and in the best plan."""

from __future__ import annotations

from dataclasses import dataclass

from olas_core.analysis.blame import Blame, Share, who_hurts
from olas_core.analysis.resolving import Solved
from olas_core.strategies import current_plan
from olas_planner.base.formatting import percent
from olas_planner.base.table import Entry, Field, Style, Table, build_table
from olas_planner.report.negotiation.answer import (
    OFFER_FIELDS,
    SUPPLIER,
    Answer,
    offer_cells,
    per_product,
    settled,
)
from olas_planner.study.study import Study

_FIGURES = (
    Field("Share of delay", Style.PERCENT, "Of the product's expected delay."),
    Field("Cost of unreliability", Style.MONEY, "Buffer stock plus lateness, per product."),
    Field("Share of cost", Style.PERCENT, "Of the plan's holding and backlog cost."),
    Field("Buffer stock", Style.MONEY, "Holding the part when it arrives before the due date."),
    Field("Lateness", Style.MONEY, "Its share of the backlog, and of other parts waiting for it."),
)
_NOTE = "What unreliable lead times cost per product {}. The parts missing share a late period."


@dataclass(frozen=True)
class PlanBlame:
    name: str
    blame: Blame
    headline: str
    suppliers: Table
    parts: Table
    part_order: tuple[Share, ...]
    """The share behind each row of ``parts``."""


def blame_answer(study: Study, best: Solved, *, complete: bool) -> Answer[tuple[PlanBlame, ...]]:
    """Today's plan first, where there is one."""
    plans = [
        _plan_blame(study, name, when, who_hurts(study.problem, plan))
        for name, when, plan in (
            ("Today's plan", "today", current_plan(study.problem)),
            ("Best plan", "in the best plan", best.plan),
        )
        if plan is not None
    ]
    tables = tuple(table for plan in plans for table in (plan.suppliers, plan.parts))
    return Answer(tuple(plans), plans[0].headline, tables, complete, best.proved)


def _plan_blame(study: Study, name: str, when: str, blame: Blame) -> PlanBlame:
    order = tuple(sorted(blame.components, key=lambda share: -share.cost))
    suppliers = build_table(
        f"Who hurts {when}",
        (SUPPLIER, Field("Parts", Style.COUNT), *_FIGURES),
        ((each.supplier, len(each.components), *_figures(blame, each)) for each in blame.suppliers),
        _NOTE.format(when),
    )
    parts = build_table(
        f"What hurts {when}",
        (*OFFER_FIELDS, *_FIGURES),
        (
            (*offer_cells(study, index, blame.plan[index].offer), *_figures(blame, share))
            for share in order
            for index in share.components
        ),
        _NOTE.format(when),
    )
    return PlanBlame(name, blame, _headline(study, when, blame), suppliers, parts, order)


def delay_share(blame: Blame, share: Share) -> float:
    return _share_of(share.delay, blame.cost.expected_delay)


def _share_of(part: float, whole: float) -> float:
    return min(1.0, round(part / whole, 12)) if whole > 1e-12 else 0.0


def _figures(blame: Blame, share: Share) -> tuple[Entry, ...]:
    cost_share = _share_of(share.cost, blame.cost_of_unreliability)
    return delay_share(blame, share), share.cost, cost_share, share.buffer_cost, share.delay_cost


def _headline(study: Study, when: str, blame: Blame) -> str:
    total, worst = settled(blame.cost_of_unreliability, blame.cost.total), blame.suppliers[0]
    if not total:
        return f"Lead times cost nothing in stock or lateness {when}."
    delay = delay_share(blame, worst)
    return (
        f"Unreliable lead times cost {per_product(study, total)} {when}. {worst.supplier} hurts "
        f"most, with {percent(_share_of(worst.cost, total))} of that cost"
        + (f" and {percent(delay)} of the delay." if delay else ".")
    )
