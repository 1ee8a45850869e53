"""A plan against the one that the workbook held before: what changed, and why."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from olas_core import Choice, Component, Offer, Plan
from olas_planner.base.formatting import money, percent
from olas_planner.base.table import Entry, Field, Style, Table, build_table
from olas_planner.report.plan.lines import PlanLine
from olas_planner.report.plan.orders import COMPONENT
from olas_planner.study.names import name_key
from olas_planner.study.study import Study
from olas_planner.workbook.origin import StoredLine

if TYPE_CHECKING:
    from olas_planner.report.plan.report import PlanReport

TITLE = "What changed"


def stored_lines(report: PlanReport) -> tuple[StoredLine, ...]:
    return tuple(
        StoredLine(
            e.component.name, e.offer.supplier, e.offer.policy, e.planned, e.offer.price, e.chance
        )
        for e in report.lines
    )


def stored_plan(study: Study) -> Plan | None:
    """None unless the workbook holds a choice for every part, and all those offers still exist."""
    stored = {name_key(line.component): line for line in study.document.origin.plan}
    choices = []
    for part in study.problem.components:
        line = stored.get(name_key(part.name))
        if line is None or (offer := _offer_of(line, part)) is None:
            return None
        choices.append(Choice(part.offers.index(offer), line.planned))
    return tuple(choices)


def changes_table(study: Study, lines: Sequence[PlanLine]) -> Table:
    """Without rows where the workbook held no plan, or the same."""
    stored = {name_key(line.component): line for line in study.document.origin.plan}
    rows: list[tuple[Entry, ...]] = []
    for line in lines if stored else ():
        old, now = stored.pop(name_key(line.component.name), None), _named(line.offer)
        if old is None:
            rows.append((line.component.name, None, now, None, line.planned, "It is a new part."))
        elif why := _why(old, line):
            rows.append((line.component.name, _named(old), now, old.planned, line.planned, why))
    gone = "It is no longer needed."
    rows += [(old.component, _named(old), None, old.planned, None, gone) for old in stored.values()]
    unit = study.calendar.unit()
    fields = (
        *(COMPONENT, Field("Supplier before"), Field("Supplier now")),
        *(Field(f"Planned {when} ({unit})", Style.COUNT) for when in ("before", "now")),
        Field("Why"),
    )
    return build_table(TITLE, fields, rows, "This plan against the one that the workbook held.")


def _why(old: StoredLine, line: PlanLine) -> str:
    """Empty if nothing changed."""
    part, offer = line.component, _offer_of(old, line.component)
    if offer is None:
        return f"{_named(old)} no longer offers it."
    moved = old.price is not None and not math.isclose(old.price, offer.price)
    price = f"Its price went from {money(old.price or 0)} to {money(offer.price)}." if moved else ""
    if offer is line.offer and old.planned == line.planned:
        return price
    limit, chance = offer.max_planned_lead_time, offer.lead_time.probability_within(old.planned)
    reasons = [
        f"{_named(old)} is now ruled out." * offer.excluded,
        price.replace("Its price", f"The price of {_named(old)}"),
        "The lead time is pinned." * (part.pinned_lead_time not in (None, old.planned)),
        f"It can be ordered at most {limit} ahead." * (limit is not None and limit < old.planned),
    ]
    if old.chance is not None and not math.isclose(
        1 - old.chance, 1 - chance, rel_tol=0.05, abs_tol=1e-5
    ):
        reasons.append(
            f"The old lead time is now {percent(chance)} safe, and was {percent(old.chance)}."
        )
    if any(reasons):
        return " ".join(filter(None, reasons))
    if offer is not line.offer:
        return f"{_named(line.offer)}, at {money(line.offer.price)}, now costs less all told."
    return "Other parts or the costs of stock and lateness have changed."


def _offer_of(line: StoredLine, part: Component) -> Offer | None:
    return next(
        (one for one in part.offers if name_key(_named(one)) == name_key(_named(line))), None
    )


def _named(offer: Offer | StoredLine) -> str:
    return offer.supplier + (offer.policy and f" ({offer.policy})")
