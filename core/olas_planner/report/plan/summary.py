"""A plan in a sentence and a few figures, with what to bear in mind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from olas_core import Result
from olas_core.analysis.resolving import Solved
from olas_core.strategies import Strategy
from olas_planner.base.faults import Fault, Spot
from olas_planner.base.formatting import counted, listed, money, percent
from olas_planner.base.table import Entry, Style
from olas_planner.report.plan.costs import broken_rule, difference
from olas_planner.report.plan.lines import PlanLine, mean_delay, on_time_chance
from olas_planner.study.names import name_key
from olas_planner.study.records import text_of
from olas_planner.study.study import Study
from olas_planner.workbook.column import Name
from olas_planner.workbook.sheets import CLOSURES, DEMAND, OFFERS, SETTINGS

_FAR_BEYOND = 1.5


class KeyFigure(NamedTuple):
    label: str
    value: Entry
    style: Style
    note: str
    """A few words under the figure, with its unit."""


def headline(
    study: Study, result: Result, lines: Sequence[PlanLine], current: Strategy | None
) -> str:
    chance = on_time_chance(study, result.plan, result.cost)
    quotes = sum(line.chance is None for line in lines)
    service = "is on time"
    if not isinstance(chance, str):
        in_words = percent(chance).replace(">", "over").replace("<", "under")
        service += f" with a chance of {in_words}"
    if quotes:
        service += (
            f" only if {counted(quotes, 'untested quote')} {'holds' if quotes == 1 else 'hold'}"
        )
    elif current and current.plan != result.plan:
        today = on_time_chance(study, current.plan, current.cost)
        service += "" if isinstance(today, str) else f" (today {percent(today)})"
    return (
        f"This plan {_cost_clause(study, result, current)} and {service}. {_proof(study, result)}"
    )


def _cost_clause(study: Study, result: Result, current: Strategy | None) -> str:
    if current is None:
        return f"costs {money(result.cost.total, study.currency)} per product"
    saving = difference(current.cost.total, result.cost.total)
    if saving == 0:
        return "costs the same as today's"
    amount = money(abs(saving), study.currency)
    share = f" ({percent(abs(saving) / current.cost.total)})" if current.cost.total else ""
    if saving > 0:
        return f"saves {amount} per product{share} against today's"
    broken = broken_rule(study, current)
    return f"costs {amount} per product{share} more than today's" + (
        broken and f", which {broken},"
    )


def _proof(study: Study, result: Result) -> str:
    rival = "plan that meets the on-time target" if study.problem.has_target else "plan"
    if result.optimal:
        return f"It is proved optimal: no cheaper {rival} exists for these lead-time distributions."
    gap = money(max(0.0, result.cost.total - result.lower_bound), study.currency)
    verdict = "the best plan found" if study.problem.shared_delays else "not proved optimal"
    return (
        f"It is {verdict}: another {rival} could save at most {gap} per product, "
        f"{percent(result.gap)} of the avoidable cost."
    )


def caveat(study: Study, lines: Sequence[PlanLine], current: Strategy | None) -> str:
    sentences = ["Costs are expected values, and parts are taken to be late independently."]
    if share := study.problem.shared_delays:
        together = f"one supplier's parts are late together {share:.0%} of the time"
        sentences = [f"Costs are expected values, and {together}."]
    if len(study.problem.products) > 1:
        sentences.append("Figures are means over the products, by volume.")
    if quotes := [line.component.name for line in lines if line.chance is None]:
        sentences.append(
            f"The reliability of {listed(quotes)} is unknown: the quote is taken as certain, so "
            "the true chance of being on time is lower."
        )
    if thin := sum(bool(line.caution) and line.chance is not None for line in lines):
        sentences.append(f"There is little history behind {counted(thin, 'recommendation')}.")
    if study.estimation == "histogram" and any(history.counts for history in study.histories):
        sentences.append("The histogram allows for no delay beyond those seen, so it flatters.")
    parts = study.problem.components
    if current and (unknown := sum(p.current_offer is None and len(p.offers) > 1 for p in parts)):
        sentences.append(f"Today's plan assumes the cheapest offer for {counted(unknown, 'part')}.")
    if current and (unknown := sum(part.current_lead_time is None for part in parts)):
        sentences.append(
            f"Today's plan assumes no safety time for {counted(unknown, 'part')} without a "
            "Current planned lead time."
        )
    return " ".join(sentences)


def key_figures(
    study: Study, result: Result, lines: Sequence[PlanLine], current: Strategy | None
) -> Iterator[KeyFigure]:
    cost = result.cost
    per_product = f"{study.currency} per product".strip()
    yield KeyFigure("Expected cost", cost.total, Style.MONEY, per_product)
    if current:
        saving, note = difference(current.cost.total, cost.total), per_product
        if study.quantity:
            note += (
                f"; {money(abs(saving) * study.quantity)} on {counted(study.quantity, 'product')}"
            )
        label = "Saving against today" if saving >= 0 else "Extra cost against today"
        yield KeyFigure(label, abs(saving), Style.MONEY, note)
    note = "all parts there when due"
    if any(line.chance is None for line in lines):
        note = "at best: some parts have only a quote"
    elif target := study.problem.on_time_target:
        note = f"target {percent(target)}"
    yield KeyFigure("On time", on_time_chance(study, result.plan, cost), Style.PERCENT, note)
    if current:
        switches = sum(line.changes_supplier for line in lines)
        policies = sum(line.changes_policy for line in lines)
        note = f"of {counted(len(lines), 'part')}"
        note += f"; {counted(policies, 'policy change')}" if policies else ""
        yield KeyFigure("Supplier changes", switches, Style.COUNT, note)
    else:
        yield KeyFigure(
            "Mean delay", mean_delay(study, result.plan, cost), Style.NUMBER, study.calendar.unit()
        )
    if study.demand:
        first = min(line.releases[0] for line in lines if line.releases)
        yield KeyFigure("First release", first, Style.DATE, f"for {study.demand[0].due_date}")


def within_history_sentence(
    study: Study, result: Result, lines: Sequence[PlanLine], within: Solved | None
) -> str:
    """What it would mean to do without the buffers that rest on the assumed tail."""
    if within is None:
        return ""
    extra = difference(within.total, result.cost.total)
    chance = percent(within.cost.on_time_probability).replace(">", "over").replace("<", "under")
    beyond = sum(line.seen is not None for line in lines)
    return (
        f"{counted(beyond, 'part is', 'parts are')} ordered further ahead than any order of "
        f"{'it' if beyond == 1 else 'theirs'} has taken. The best plan within history costs "
        f"{money(abs(extra), study.currency)} {'less' if extra < 0 else 'more'} per product, and "
        f"is on time with a chance of {chance}."
    )


def tail_warnings(study: Study, lines: Sequence[PlanLine]) -> Iterator[Fault]:
    """Where the plan guards against delays far longer than any of the part's or its supplier's."""
    far = [e.component.name for e in lines if e.seen and e.planned > _FAR_BEYOND * max(e.seen)]
    if far:
        yield Fault(
            f"The planned lead time of {counted(len(far), 'part')} is far beyond the slowest order "
            f"of the part and of its supplier: {listed(far)}. The table Long buffers says why.",
            f"Check the Backlog cost, or set a {Name.LONGEST_PLANNED_LEAD_TIME}.",
            severity="warning",
            spot=Spot(SETTINGS.name),
        )


def date_warnings(study: Study, lines: Sequence[PlanLine], today: date) -> Iterator[Fault]:
    """What only the plan's release dates reveal."""
    if not study.demand:
        return
    first_due = study.demand[0].due_date
    if first_due < today:
        yield _past_due_date(study, first_due)
    elif late := [line.component.name for line in lines if line.is_overdue(today)]:
        yield Fault(
            f"The release date of {counted(len(late), 'part')} is in the past: {listed(late)}.",
            "Replan from today, with your stock and open orders: This week, or olas replan.",
            severity="warning",
            spot=Spot(SETTINGS.name),
        )
    offers = study.document.table(OFFERS)
    starts, ends = offers.column(Name.VALID_FROM), offers.column(Name.VALID_TO)
    lapsing = [
        (row, line.component.name)
        for line in lines
        if (row := line.facts.row) is not None and line.releases
        if (isinstance(start := starts[row], date) and line.releases[0] < start)
        or (isinstance(end := ends[row], date) and line.releases[-1] > end)
    ]
    if lapsing:
        names = listed([name for _, name in lapsing])
        cause = f"An order of {names} is released outside the validity of its price."
        yield offers.fault(lapsing[0][0], Name.PRICE, cause, "Have the price confirmed.", "warning")
    yield from _spanned_closures(study, lines)


def _spanned_closures(study: Study, lines: Sequence[PlanLine]) -> Iterator[Fault]:
    if study.calendar.closures_stretch or study.calendar.period == "working day":
        return
    spanning = [
        line.component.name
        for line in lines
        if any(
            name_key(supplier) == name_key(line.offer.supplier)
            and first <= one.due
            and one.release < last
            for first, last, supplier in study.calendar.closures
            for one in line.orders
        )
    ]
    if spanning:
        yield Fault(
            f"The lead time of {listed(spanning)} runs on through a closure of its supplier.",
            f"Set {Name.FORMAT_VERSION} to 2, in which a closure stretches the lead time.",
            severity="warning",
            spot=Spot(CLOSURES.name),
        )


def _past_due_date(study: Study, due: date) -> Fault:
    table, column = study.document.table(DEMAND), Name.DUE_DATE
    if due in table.column(column):
        row = table.column(column).index(due)
    else:
        table, column = study.document.table(SETTINGS), Name.VALUE
        row = [name_key(text_of(name)) for name in table.column(Name.SETTING)].index("due date")
    cause = f"The due date {due} is in the past, and so are its release dates."
    return table.fault(row, column, cause, "Enter a coming one.", "warning")
