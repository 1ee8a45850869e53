"""Promised against achieved, in words and a table."""

from __future__ import annotations

from olas_planner.base.formatting import counted, percent
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.evidence.backtest import METHODS, Backtest

TITLE, KITS_TITLE = "Backtest", "Backtest of kits"


def backtest_headline(found: Backtest) -> str:
    told = [score for score in found.scores if score.promise <= 0.95][-1]
    return (
        f"Of {counted(told.orders, 'later order')} planned to be {told.promise:.0%} safe, "
        f"{percent(told.achieved[0])} arrived in time with the predictive estimate and "
        f"{percent(told.achieved[1])} with the histogram."
    )


def backtest_table(found: Backtest, unit: str) -> Table:
    cost = f"Per order, in {unit} of stock. Lateness is weighed as heavily as the promise implies."
    fields = (
        Field("Promised", Style.PERCENT, "Each order is planned to be this safe."),
        Field("Orders scored", Style.COUNT, "Orders too recent to be judged are left out."),
        *(Field(f"In time: {method}", Style.PERCENT) for method in METHODS),
        *(Field(f"Planned {unit}: {each}", Style.NUMBER, "The mean.") for each in METHODS),
        *(Field(f"Cost of misses: {method}", Style.NUMBER, cost) for method in METHODS),
    )
    rows: list[list[Entry | Marked]] = [
        [promise, orders, *achieved, *(round(each, 1) for each in planned), *_least_marked(costs)]
        for promise, orders, achieved, planned, costs in found.scores
    ]
    note = (
        f"Orders placed from {found.start} on, each planned only from the deliveries and open "
        "orders known before it. These are single orders: an assembly needs all its parts at once."
    )
    return build_table(TITLE, fields, rows, note)


def kits_table(found: Backtest, unit: str) -> Table:
    fields = (
        Field("Aim", Style.PERCENT, "Each kit is planned to be complete in time with this chance."),
        Field("Delays"),
        Field("Kits scored", Style.COUNT),
        Field("Promised", Style.PERCENT),
        Field("Achieved", Style.PERCENT),
        Field(f"Planned {unit}", Style.NUMBER, "The mean."),
    )
    rows = (
        (
            aim,
            f"Shared, {share:.0%}" if share else "Independent",
            kits,
            promised,
            achieved,
            round(planned, 1),
        )
        for aim, share, kits, promised, achieved, planned in found.kits
    )
    note = "Whole assemblies: each kit is the parts that you ordered in one later week."
    if not found.kits:
        note += " Too few weeks have orders of three or more parts."
    return build_table(KITS_TITLE, fields, rows, note)


def _least_marked(costs: tuple[float, ...]) -> list[Marked]:
    shown = [round(cost, 1) for cost in costs]
    return [Marked(cost, "best" if cost < max(shown) else None) for cost in shown]
