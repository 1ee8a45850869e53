"""Each build's prospects, and the balance of each part."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date

from olas_planner.base.formatting import with_unit
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.replanning.week import Build, Week
from olas_planner.report.plan.orders import COMPONENT, DESCRIPTION, DUE, QUANTITY
from olas_planner.report.week.orders import chance_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

SAFE = 0.9
"""Below this chance of being on time, a build without a target of its own is at risk."""


def is_at_risk(build: Build) -> bool:
    return build.on_time_probability < (build.target or SAFE) - 1e-9


def promise(study: Study, build: Build, probability: float) -> date:
    """The day by which all parts are there with this chance."""
    return study.calendar.arrival_date(max(build.due, study.today), build.delay_within(probability))


def builds_table(title: str, week: Week) -> Table:
    study = week.study

    def row(build: Build) -> tuple[Entry | Marked, ...]:
        weakest, chance, result = build.weakest, build.on_time_probability, build.result
        is_unknown = chance == 1 and any(chance_of(study, a) == "unknown" for a in build.actions)
        status = "Overdue" if build.overdue else "At risk" if is_at_risk(build) else ""
        return (
            *(build.due, build.product if len(study.made) > 1 else None, build.quantity),
            "unknown" if is_unknown else chance,
            Marked(status, "warning" if status else None),
            *(promise(study, build, 0.9), promise(study, build, 0.95)),
            weakest and study.problem.components[weakest.lot.part].name,
            weakest and weakest.supplier,
            "unknown" if is_unknown else build.expected_delay,
            result.cost.total,
            None if result.optimal else result.cost.total - result.lower_bound,
        )

    fields = (
        *(DUE, Field(Name.PRODUCT, key=True), QUANTITY),
        Field("Chance on time", Style.PERCENT, "If the orders are released as advised."),
        Field("Status"),
        Field("Promise at 90%", Style.DATE, "All parts are there by then 9 times in 10."),
        Field("Promise at 95%", Style.DATE, "All parts are there by then 19 times in 20."),
        Field("Most likely held up by"),
        Field("From"),
        Field(f"Mean delay ({study.calendar.unit()})", Style.NUMBER),
        Field(
            with_unit("Cost per product", study.currency),
            Style.MONEY,
            "New orders, holding and backlog. What is in stock or on order is paid for.",
        ),
        Field("Not proved: may be less by", Style.MONEY),
    )
    note = f"A build is at risk below its on-time target, or without one, below {SAFE:.0%}."
    return build_table(title, fields, map(row, week.builds), note)


def balance_table(title: str, week: Week) -> Table:
    headers = ("Needed", "In stock", "On order", "To order", "Surplus")
    fields = (COMPONENT, DESCRIPTION, *(Field(header, Style.NUMBER) for header in headers))
    parts = zip(week.study.problem.components, week.study.descriptions, week.balances, strict=True)
    rows: Iterator[list[Entry]] = (
        [part.name, text, *[round(n, 9) for n in units]] for part, text, units in parts
    )
    note = "Units over all builds: needed = in stock + on order + to order − surplus."
    return build_table(title, fields, rows, note)
