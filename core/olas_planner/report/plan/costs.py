"""What a plan costs: against other ways to plan, by kind of cost, and as a delay."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from olas_core import Evaluation, Plan, Result
from olas_core.analysis.resolving import Solved
from olas_core.strategies import Strategy
from olas_planner.base.faults import Fault
from olas_planner.base.formatting import money, with_unit
from olas_planner.base.table import Entry, Field, Style, Table, build_table
from olas_planner.report.plan.lines import mean_delay, on_time_chance, surest_chance
from olas_planner.study.study import Study

MEANING = Field("What it is")
EXTRA = Field("Above recommended", Style.MONEY)
CHANCE = Field("Chance", Style.PERCENT, "Of exactly this delay.")
_STRATEGIES = {
    "current": ("Today's plan", "Your current suppliers and planned lead times."),
    "quoted": ("Cheapest, as quoted", "The cheapest supplier, at its quoted (or mean) lead time."),
    "buffered": ("Cheapest, each buffered", "Each part buffered as if no other could be late."),
    "risk_taking": ("No price premium", "Risk-taking: cheapest offers, at the best lead times."),
    "risk_avoiding": ("Most reliable", "Risk-avoiding: steadiest offers, at the best lead times."),
}
_NEGLIGIBLE_DELAY = 1e-4
"""The table ends where all longer delays together are less likely than this."""


def difference(total: float, other: float) -> float:
    """``total − other``, and exactly 0 where they differ by rounding alone."""
    return 0.0 if abs(total - other) <= 1e-11 * abs(total) else total - other


def comparison_table(
    study: Study,
    result: Result,
    strategies: Sequence[Strategy],
    within: Solved | None,
    bound: float,
) -> Table:
    """The recommendation, a row per strategy, and the decomposition bound."""

    def row(name: str, plan: Plan, cost: Evaluation, meaning: str) -> tuple[Entry, ...]:
        extra = difference(cost.total, result.cost.total)
        parts = (cost.purchase, cost.holding, cost.backlog)
        chance = on_time_chance(study, plan, cost)
        return (name, cost.total, extra, chance, *parts, mean_delay(study, plan, cost), meaning)

    meaning = "The least expected cost." if result.optimal else "The best plan found."
    rows = [row("Recommended", result.plan, result.cost, meaning)]
    if within:
        meaning = "No part is ordered further ahead than its slowest order has taken."
        rows.append(row("Within history", within.plan, within.cost, meaning))
    for strategy in strategies:
        name, meaning = _STRATEGIES[strategy.kind]
        meaning = f"{meaning} {_remark(study, strategy)}".rstrip()
        rows.append(row(name, strategy.plan, strategy.cost, meaning))
    meaning = "Not a plan: a quick bound that no plan can beat, from each part on its own."
    below = difference(bound, result.cost.total)
    rows.append(("Decomposition bound", bound, below, *[None] * 5, meaning))
    fields = (
        Field("Plan", key=True),
        Field(with_unit("Total", study.currency), Style.MONEY, "Expected cost per product."),
        EXTRA,
        Field("On time", Style.PERCENT, "The chance that every part is there by the due date."),
        Field("Purchase", Style.MONEY, "Prices and switching costs."),
        Field("Holding", Style.MONEY, "Parts waiting for the due date or for a late part."),
        Field("Backlog", Style.MONEY, "The product being late."),
        Field(f"Mean delay ({study.calendar.unit()})", Style.NUMBER),
        MEANING,
    )
    note = "Expected cost per product of the recommendation and of other ways to plan."
    table = Table("Comparison", fields, tuple(rows), note=note)
    beaten = _cheaper_rivals(study, result, strategies)
    return table if beaten else replace(table, marks=((0, 1, "best"),))


def rival_notes(study: Study, result: Result, strategies: Sequence[Strategy]) -> Iterator[str]:
    """Why a plan that looks cheaper in the comparison is not the recommendation."""
    for strategy in strategies:
        broken = broken_rule(study, strategy)
        if broken and difference(strategy.cost.total, result.cost.total) < 0:
            yield f"“{_STRATEGIES[strategy.kind][0]}” costs less, but {broken}."


def search_warnings(
    study: Study, result: Result, strategies: Sequence[Strategy]
) -> Iterator[Fault]:
    """A search that ended without a proof can lose to a simple rule."""
    if rivals := _cheaper_rivals(study, result, strategies):
        best = min(rivals, key=lambda strategy: strategy.cost.total)
        saving = money(result.cost.total - best.cost.total, study.currency)
        yield Fault(
            f"“{_STRATEGIES[best.kind][0]}” costs {saving} per product less than the plan found.",
            "Run again with the proof, and let it finish.",
            severity="warning",
        )


def _cheaper_rivals(study: Study, result: Result, strategies: Sequence[Strategy]) -> list[Strategy]:
    return [
        strategy
        for strategy in (() if result.optimal else strategies)
        if difference(strategy.cost.total, result.cost.total) < 0
        and not broken_rule(study, strategy)
    ]


def _remark(study: Study, strategy: Strategy) -> str:
    if not strategy.proved:
        return "The search was stopped early."
    broken = broken_rule(study, strategy)
    return f"It {broken}." if broken else ""


def broken_rule(study: Study, strategy: Strategy) -> str:
    """Why the solver may not pick this plan, as the end of a sentence; empty if it may."""
    problem = study.problem
    for part, facts, (index, planned) in zip(
        problem.components, study.parts, strategy.plan, strict=True
    ):
        offer = part.offers[index]
        if offer.excluded:
            return f"uses an offer of {part.name} that is ruled out"
        if part.pinned_lead_time not in (None, planned):
            return f"departs from the pinned lead time of {part.name}"
        if facts.longest_planned is not None and planned > facts.longest_planned:
            return f"goes beyond the longest planned lead time of {part.name}"
        if offer.max_planned_lead_time is not None and planned > offer.max_planned_lead_time:
            return f"releases {part.name} before the earliest release date"
    pairs = zip(problem.assemblies, strategy.cost.by_assembly, strict=True)
    missed = any(cost.on_time_probability < (one.on_time_target or 0) - 1e-9 for one, cost in pairs)
    return "misses the on-time target" if missed else ""


def cost_split_table(study: Study, cost: Evaluation, current: Evaluation | None) -> Table:
    """The last row is the total."""

    def split(each: Evaluation) -> dict[str, float]:
        return {
            "Purchase": each.purchase - each.switching,
            "Switching": each.switching,
            "Holding": each.holding,
            "Backlog": each.backlog,
            "Total": each.total,
        }

    fields = (
        Field("Cost", key=True),
        Field(with_unit("Per product", study.currency), Style.MONEY),
        Field("Share", Style.PERCENT),
        Field(with_unit("All products", study.currency), Style.MONEY),
        Field("Today, per product", Style.MONEY),
        Field("Saving per product", Style.MONEY),
    )
    today = split(current) if current else {}
    rows = (
        (
            *(name, amount, amount / cost.total if cost.total else None),
            amount * study.quantity if study.quantity else None,
            *((today[name], difference(today[name], amount)) if today else (None, None)),
        )
        for name, amount in split(cost).items()
        if name != "Switching" or amount
    )
    note = "The expected cost by kind: holding is for parts that wait, backlog for a late product."
    return build_table("Cost split", fields, rows, note)


def delay_table(study: Study, result: Result) -> Table:
    """Row k is a delay of k periods."""
    chances = list(result.cost.delay_probabilities)
    beyond = list(accumulate(reversed([*chances[1:], 0.0])))[::-1]
    last = next(delay for delay, rest in enumerate(beyond) if rest < _NEGLIGIBLE_DELAY)
    most = surest_chance(study, result.plan)
    rows = [(k, min(chances[k], most), max(0.0, min(1 - beyond[k], most))) for k in range(last + 1)]
    fields = (
        Field(f"Delay ({study.calendar.unit()})", Style.COUNT, "0 is on time.", key=True),
        CHANCE,
        Field("Chance of no more", Style.PERCENT, "Of this delay or a shorter one."),
    )
    note = "How late the product will be, under the recommended plan."
    if isinstance(on_time_chance(study, result.plan, result.cost), str):
        rows, note = [], "Only quotes are known, so nothing can be said of the delay."
    elif beyond[last]:
        note += f" Longer delays together have a chance under {_NEGLIGIBLE_DELAY:.2%}."
    return Table("Delay", fields, tuple(rows), note=note)
