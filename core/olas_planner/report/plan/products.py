"""Tables of a plan for several products, or with shared delays: who puts what at risk."""

from __future__ import annotations

from olas_core import Result
from olas_core.analysis.blame import Blame
from olas_planner.base.formatting import percent, with_unit
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.report.plan.lines import mean_delay, on_time_chance
from olas_planner.report.plan.orders import COMPONENT, SUPPLIER
from olas_planner.report.plan.summary import KeyFigure
from olas_planner.study.names import name_key
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name

PRODUCT = Field(Name.PRODUCT, key=True)
_MAIN_RISK = 0.25
"""The share of a product's delay from which a part is highlighted."""


def products_table(study: Study, result: Result, blame: Blame) -> Table:
    problem, rows = study.problem, []
    for assembly, cost, delays in zip(
        problem.assemblies, result.cost.by_assembly, blame.delays, strict=True
    ):
        worst = assembly.components[delays.index(max(delays))]
        rows.append(
            (
                *(assembly.name, assembly.share, len(assembly.components), cost.total),
                on_time_chance(study, result.plan, cost, assembly),
                assembly.on_time_target,
                *(cost.purchase, cost.holding, cost.backlog),
                mean_delay(study, result.plan, cost, assembly),
                problem.components[worst].name if max(delays) else None,
            )
        )
    fields = (
        PRODUCT,
        Field("Share of volume", Style.PERCENT),
        Field("Bought parts", Style.COUNT),
        Field(with_unit("Total", study.currency), Style.MONEY, "Expected cost of one."),
        Field("On time", Style.PERCENT, "The chance that all its parts are there when due."),
        Field("Target", Style.PERCENT),
        *(Field(name, Style.MONEY) for name in ("Purchase", "Holding", "Backlog")),
        Field(f"Mean delay ({study.calendar.unit()})", Style.NUMBER),
        Field("Main risk", help="The part that causes most of its delay."),
    )
    note = "Each product under the plan. The plan's cost is their mean by volume."
    return build_table("Cost by product", fields, rows, note)


def where_used_table(study: Study, result: Result, blame: Blame) -> Table:
    parts, plan = study.problem.components, result.plan
    rows: list[tuple[int, tuple[Entry | Marked, ...]]] = []
    for assembly, made, delays in zip(
        study.problem.assemblies, study.made, blame.delays, strict=True
    ):
        for at, quantity, delay in zip(
            assembly.components, assembly.quantities, delays, strict=True
        ):
            part, share = parts[at], delay / sum(delays) if delay else 0.0
            names = (part.name, assembly.name, part.offers[plan[at].offer].supplier)
            offset = made.uses[name_key(part.name)].offset or None
            risk = Marked(share, "warning" if share >= _MAIN_RISK else None)
            rows.append((at, (*names, quantity, offset, delay, risk)))
    unit = study.calendar.unit()
    fields = (
        *(COMPONENT, PRODUCT, SUPPLIER),
        Field(Name.QUANTITY, Style.NUMBER, "In one product, over all its sub-assemblies."),
        Field(f"Offset ({unit})", Style.COUNT, "How long before the due date it is needed."),
        Field(f"Delay caused ({unit})", Style.NUMBER, "Its part of the product's mean delay."),
        Field("Share of the delay", Style.PERCENT),
    )
    note = "Where each part is used, and how much of each product's delay it causes."
    return build_table("Where used", fields, (r for _, r in sorted(rows, key=lambda r: r[0])), note)


def supplier_risk_table(study: Study, blame: Blame) -> Table:
    delay = blame.cost.expected_delay
    rows = (
        (
            one.supplier,
            len(one.components),
            one.delay,
            one.delay / delay if delay else None,
            one.cost,
        )
        for one in sorted(blame.suppliers, key=lambda one: -one.delay)
    )
    fields = (
        Field(Name.SUPPLIER, key=True),
        Field("Parts", Style.COUNT),
        Field(f"Delay caused ({study.calendar.unit()})", Style.NUMBER),
        Field("Share of the delay", Style.PERCENT),
        Field(with_unit("Cost of its lateness", study.currency), Style.MONEY, "Stock and delay."),
    )
    note = "Each supplier's part in the product's delay, given that its parts are late together."
    return build_table("Risk by supplier", fields, rows, note)


def product_figures(study: Study, result: Result, product: int) -> tuple[KeyFigure, ...]:
    assembly, cost = study.problem.assemblies[product], result.cost.by_assembly[product]
    target = assembly.on_time_target
    note = f"target {percent(target)}" if target else "all its parts there when due"
    delay = mean_delay(study, result.plan, cost, assembly)
    return (
        KeyFigure(
            "Expected cost", cost.total, Style.MONEY, f"{study.currency} per product".strip()
        ),
        KeyFigure(
            "On time", on_time_chance(study, result.plan, cost, assembly), Style.PERCENT, note
        ),
        KeyFigure("Mean delay", delay, Style.NUMBER, study.calendar.unit()),
        KeyFigure("Bought parts", len(assembly.components), Style.COUNT, ""),
    )


def of_product(study: Study, table: Table, product: int) -> Table:
    """Just the rows about this product, or else about its parts."""
    assembly, headers = study.problem.assemblies[product], [each.header for each in table.fields]
    parts = {study.problem.components[at].name for at in assembly.components}
    for header, wanted in ((Name.PRODUCT, {assembly.name}), (Name.COMPONENT, parts)):
        if header in headers:
            at = headers.index(header)
            return table.only([row for row, cells in enumerate(table.rows) if cells[at] in wanted])
    return table
