"""Scenarios in words, and side by side."""

from __future__ import annotations

from dataclasses import dataclass, field

from olas_core import Plan
from olas_core.watch import Watch
from olas_planner.base.formatting import counted, format_entry, listed, money
from olas_planner.base.table import Entry, Field, Marked, Style, Table, build_table
from olas_planner.report.negotiation.answer import (
    COMPONENT,
    DESCRIPTION,
    ON_TIME,
    TOTAL,
    Answer,
    offer_label,
    per_product,
    periods,
    settled,
)
from olas_planner.scenarios.sheet import Change, Line, Scenario, read_scenarios
from olas_planner.scenarios.variants import Comparison, Variant, compare_scenarios
from olas_planner.study.study import Study
from olas_planner.workbook.column import Kind, Name
from olas_planner.workbook.value_text import value_text
from olas_planner.workbook.what_ifs import EXTRA_LEAD_TIME, PRICE_CHANGE, RATE_CHANGE

TITLES = ("Scenarios compared", "Scenarios by part")

BASE = "Current data"
REMARK = Field("Remark")
CHANGES = Field("What changes")
_FIELDS = (
    Field(Name.SCENARIO),
    TOTAL,
    Field("Difference", Style.MONEY, "From the best plan for the current data."),
    Field("Purchase", Style.MONEY),
    Field("Holding", Style.MONEY),
    Field("Backlog", Style.MONEY),
    ON_TIME,
    Field("Offers changed", Style.COUNT, "Parts bought under another offer."),
    REMARK,
    CHANGES,
)


@dataclass(frozen=True)
class _Choice:
    offer: tuple[str, str]
    planned_lead_time: int
    label: str = field(compare=False)


def scenario_name(scenario: Scenario) -> str:
    return scenario.name or "(no name)"


def line_text(study: Study, line: Line) -> str:
    """Empty for a row that only names its scenario."""
    if line.fault:
        return f"Cell {line.fault.cell}: {line.fault.cause}"
    return change_text(study, line.change) if line.change else ""


def change_text(study: Study, change: Change) -> str:
    """Such as ``Prices of Acme for A-12 rise by 5%``."""
    column, value = change.column, change.value
    whom = " ".join(filter(None, (change.supplier, change.policy and f"({change.policy})")))
    part = change.component and f" for {change.component}"
    scope = f"{whom and f' of {whom}'}{part}{change.currency and f' in {change.currency}'}"
    amount = value if isinstance(value, float | int) else 0.0
    if column is PRICE_CHANGE:
        way = "fall" if amount < 0 else "rise"
        return f"Prices{scope} {way} by {value_text(abs(amount), Kind.SHARE)}"
    if column is RATE_CHANGE:
        way, name = "falls" if amount < 0 else "rises", change.currency or "Every other currency"
        return f"{name} {way} by {value_text(abs(amount), Kind.SHARE)}"
    if column is EXTRA_LEAD_TIME:
        time = f"{abs(amount):g} {study.calendar.unit(abs(amount))}"
        return f"Deliveries{scope} take {time} {'less' if amount < 0 else 'longer'}"
    if value is None:
        return f"{column.name}{scope} is cleared"
    if column.name == Name.RULE:
        return f"{whom if change.supplier else f'The policy {change.policy}'} is {value}{part}"
    if column.kind is Kind.NUMBER:
        return f"{column.name}{scope} is {format_entry(amount, Style.NUMBER)}"
    unit = f" {study.calendar.unit(amount)}" if column.kind is Kind.PERIODS else ""
    return f"{column.name}{scope} is {value_text(value, column.kind)}{unit}"


def scenario_sheets(study: Study, watch: Watch) -> tuple[Table, ...]:
    """For an export; none if there are no scenarios."""
    return scenarios_answer(study, watch).sheets if read_scenarios(study.document) else ()


def scenarios_answer(study: Study, watch: Watch, start: Plan | None = None) -> Answer[Comparison]:
    watch.announce("Solving the scenarios")
    comparison = compare_scenarios(study, watch, start=start)
    base = comparison.base
    solved = [(scenario_name(s), v) for s, v in comparison.scenarios if isinstance(v, Variant)]
    exact = all(variant.solved.proved for _, variant in [(BASE, base), *solved])
    tables = (_figures_table(comparison), _parts_table(base, solved))
    return Answer(comparison, _headline(comparison, solved), tables, comparison.complete, exact)


def _figures_table(comparison: Comparison) -> Table:
    base = comparison.base
    rows: list[tuple[Entry | Marked, ...]] = [(BASE, *_figures(base, base), "")]
    for scenario, variant in comparison.scenarios:
        changes = "; ".join(filter(None, (line_text(base.study, each) for each in scenario.lines)))
        if isinstance(variant, Variant):
            rows.append((scenario_name(scenario), *_figures(base, variant), changes))
        else:
            remark = Marked(f"No plan. {variant[0]}", "warning")
            rows.append((scenario_name(scenario), *[None] * 7, remark, changes))
    note = "The best plan under each scenario, with its expected costs per product."
    return build_table(TITLES[0], _FIELDS, rows, note)


def _figures(base: Variant, variant: Variant) -> tuple[Entry, ...]:
    cost, before = variant.solved.cost, _choices(base)
    after = _choices(variant)
    moved = sum(before[part].offer != after[part].offer for part in before.keys() & after.keys())
    doubt = f"Not proved: the best plan may cost {money(variant.solved.doubt)} less."
    return (
        cost.total,
        None if variant is base else _difference(base, variant),
        cost.purchase,
        cost.holding,
        cost.backlog,
        cost.on_time_probability,
        None if variant is base else moved,
        " ".join((*variant.notes, *[doubt] * (not variant.solved.proved))),
    )


def _difference(base: Variant, variant: Variant) -> float:
    return settled(variant.solved.total - base.solved.total, base.solved.total)


def _choices(variant: Variant) -> dict[str, _Choice]:
    """By name, since a scenario can change which offers there are."""
    return {
        part.name: _Choice(
            (part.offers[offer].supplier, part.offers[offer].policy),
            planned,
            offer_label(part, offer),
        )
        for part, (offer, planned) in zip(
            variant.study.problem.components, variant.solved.plan, strict=True
        )
    }


def _parts_table(base: Variant, solved: list[tuple[str, Variant]]) -> Table:
    study, before = base.study, _choices(base)
    after = [_choices(variant) for _, variant in solved]
    fields = [Field(name, help=f"The best plan under the scenario {name}.") for name, _ in solved]

    def text(choice: _Choice) -> str:
        return f"{choice.label}: {periods(study, choice.planned_lead_time)}"

    def moved(part: str) -> list[bool]:
        return [part in each and each[part].offer != before[part].offer for each in after]

    differing = [
        (part, description)
        for part, description in zip(before, study.descriptions, strict=True)
        if any(each.get(part) != before[part] for each in after)
    ]
    rows: list[tuple[Entry | Marked, ...]] = []
    for part, description in sorted(differing, key=lambda pair: not any(moved(pair[0]))):
        cells: list[Entry | Marked] = []
        for each, is_moved in zip(after, moved(part), strict=True):
            now = each.get(part)
            if now is None or now == before[part]:
                cells.append("same" if now else "not planned")
            elif is_moved:
                cells.append(Marked(text(now), "changed"))
            else:
                cells.append(periods(study, now.planned_lead_time))
        rows.append((part, description, text(before[part]), *cells))
    note = "Supplier and planned lead time of each part that differs. A new supplier is named."
    note = note if rows else "Every part keeps its supplier and its planned lead time."
    all_fields = (COMPONENT, DESCRIPTION, Field(BASE), *fields)
    return build_table(TITLES[1], all_fields, rows, note)


def _headline(comparison: Comparison, solved: list[tuple[str, Variant]]) -> str:
    base = comparison.base

    def effect(name: str, variant: Variant) -> str:
        change = _difference(base, variant)
        if not change:
            return f"“{name}” costs the same as the current data."
        amount = per_product(base.study, abs(change))
        return f"“{name}” {'adds' if change > 0 else 'saves'} {amount}."

    ranked = sorted(solved, key=lambda pair: pair[1].solved.total)
    sentences = [effect(*pair) for pair in (ranked[:1] + ranked[1:][-1:])]
    if failed := [scenario_name(s) for s, v in comparison.scenarios if not isinstance(v, Variant)]:
        sentences.append(f"No plan for {counted(len(failed), 'scenario')}: {listed(failed)}.")
    return " ".join(sentences) or "Scenarios side by side"
