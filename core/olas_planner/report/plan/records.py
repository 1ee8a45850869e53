"""The record of a run: how it was made, and which rows it did not use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date

from olas_core import Result
from olas_core.cost import unavoidable_cost
from olas_planner.base.faults import Fault
from olas_planner.base.formatting import money, percent
from olas_planner.base.table import Entry, Field, Marked, Table, build_table
from olas_planner.base.version import __version__
from olas_planner.report.plan.costs import difference
from olas_planner.study.study import Study
from olas_planner.workbook.import_record import TableUse

REMEDY = Field("Remedy")
WARNINGS = "Warnings"
_ENDINGS = {
    "proved": "Proved optimal for these lead-time distributions",
    "generations": "The search ran its course; not proved optimal",
    "stopped": "Stopped early; not proved optimal",
    "effort": "The proof reached its limit of effort; not proved optimal",
}


def run_details_table(study: Study, result: Result, today: date, run: Mapping[str, Entry]) -> Table:
    problem, rows, currency = study.problem, study.delivery_rows, study.currency
    avoidable = difference(result.cost.total, unavoidable_cost(problem))
    details: dict[str, Entry] = {
        "Product": study.product,
        "Planned on": today,
        "Program": f"OLAS Planner {__version__}",
        "Input": ", ".join(study.document.files),
        "Outcome": _outcome(study, result),
        "Expected cost per product": money(result.cost.total, currency),
        "Lower bound": money(result.lower_bound, currency),
        "Avoidable cost (total less the cheapest prices)": money(avoidable, currency),
        "Gap, as a share of avoidable cost": percent(result.gap),
        **run,
        "Generations": result.generations,
        "Proof nodes": result.nodes,
        "Solver time (seconds)": result.seconds,
        "Components": len(problem.components),
        "Offers": sum(len(part.offers) for part in problem.components),
        "Period": study.calendar.period,
        "Orders": problem.orders,
        "Backlog cost per product and period": money(problem.backlog_cost, currency),
        "On-time target": percent(problem.on_time_target) if problem.on_time_target else None,
        "Products": len(problem.products) or None,
        "Shared delays": percent(problem.shared_delays) if problem.shared_delays else None,
        "Estimation": study.estimation if study.histories else None,
    }
    if rows.total:
        details |= {
            "Delivery rows": rows.total,
            "Usable delivery rows": rows.usable,
            **{f"Rows left out: {reason}": count for reason, count in rows.reasons},
            "Past orders (split deliveries as one)": len(study.orders),
            "Open orders": sum(order.received is None for order in study.orders),
            "History from": None if study.history_start == date.min else study.history_start,
            "History as of": study.history_as_of,
        }
    filled = tuple((name, value) for name, value in details.items() if value not in (None, ""))
    note = "How the plan was found, and how far from the optimum it can be."
    return Table("Run details", (Field("Item", key=True), Field("Value")), filled, note=note)


def _outcome(study: Study, result: Result) -> str:
    if study.problem.shared_delays and not result.optimal:
        return "The best plan found under shared delays, within the gap below"
    return _ENDINGS[result.ending]


def left_out_table(study: Study) -> Table:
    fields = (Field("File"), Field("Sheet"), Field("Cell"), Field("Cause"), REMEDY)
    rows = tuple((f.file, f.sheet, f.cell, f.cause, f.remedy) for f in study.left_out)
    return Table("Rows left out", fields, rows, note="Rows of Deliveries that were not used.")


def columns_table(uses: Sequence[TableUse]) -> Table:
    fields = (
        *(Field(name, key=True) for name in ("File", "Sheet", "Column")),
        *map(Field, ("Header", "Read as", "Caution")),
    )
    rows = (
        (
            *(table.file, table.sheet, each.column, each.header),
            f"{table.read_as}: {each.used_as}" if each.used_as else "Not used",
            Marked(each.doubt and f"It {each.doubt}.", "warning" if each.doubt else None),
        )
        for table in uses
        for each in table.columns
        if table.read_as
    )
    return build_table("Columns read", fields, rows, "What each column of your files was read as.")


def warnings_table(warnings: Sequence[Fault]) -> Table:
    fields = (Field("Warning", key=True), Field("What to do"), Field("Where"))
    rows = ((each.cause, each.remedy, each.place) for each in warnings)
    return build_table(WARNINGS, fields, rows, "What to check before you act on the plan.")
