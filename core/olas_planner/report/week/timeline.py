"""The builds and their orders as spans of days."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

from olas_planner.base.formatting import number, percent
from olas_planner.replanning.week import Action, Build, Week
from olas_planner.report.week.builds import promise
from olas_planner.report.week.orders import forecast
from olas_planner.study.study import Study


class Span(NamedTuple):
    kind: Literal["build", "open", "now", "later"]
    label: str
    start: date
    usual: date
    """When it has arrived half of the time; for a build, its due date."""
    late: date
    """And 9 times in 10."""
    due: date
    text: str


def timeline_rows(week: Week) -> list[tuple[Build, Action | None]]:
    """Each build, then the lots that it waits for, riskiest first."""
    return list(_rows(week))


def _rows(week: Week) -> Iterator[tuple[Build, Action | None]]:
    for build in week.builds:
        yield build, None
        awaited = (each for each in build.actions if each.kind != "stock")
        yield from ((build, each) for each in sorted(awaited, key=lambda each: each.chance))


def span_of(study: Study, build: Build, action: Action | None) -> Span:
    if action is None:
        name = f"{number(build.quantity)} × {build.product if len(study.made) > 1 else 'product'}"
        chance = percent(build.on_time_probability)
        text, late = f"{name}\nDue {build.due}\nOn time {chance}", promise(study, build, 0.9)
        return Span("build", f"▸ {name}: {chance}", build.due, build.due, late, build.due, text)
    part, order = study.problem.components[action.lot.part], action.lot.order
    text = (
        f"{number(action.quantity)} × {part.name} from {action.supplier}\n"
        f"Needed {action.lot.need}\nIn time {percent(action.chance)}"
    )
    if order and not action.release:
        usual, late = (forecast(study, order, chance) for chance in (0.5, 0.9))
        return Span("open", part.name, study.today, usual, late, action.lot.need, text)
    start, lead_time = action.release or study.today, part.offers[action.offer or 0].lead_time
    usual, late = (
        study.calendar.arrival_date(start, lead_time.quantile(chance), action.supplier)
        for chance in (0.5, 0.9)
    )
    kind: Literal["now", "later"] = "now" if action.is_now else "later"
    return Span(kind, part.name, start, usual, late, action.lot.need, text)
