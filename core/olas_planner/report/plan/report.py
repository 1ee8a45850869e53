"""Everything that is said about a plan, for the window, the command line and the export."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from olas_core import Result, who_hurts
from olas_core.analysis.resolving import Solved
from olas_core.stopping import StoppingRule, never
from olas_core.strategies import Strategy, decomposition_bound
from olas_planner.base.faults import Fault
from olas_planner.base.table import Entry, Table
from olas_planner.edits.in_use import has_supplies
from olas_planner.evidence.requotes import worth_a_new_quote
from olas_planner.evidence.seen import within_history
from olas_planner.report.plan.backlog_cost import promise_warnings
from olas_planner.report.plan.changes import changes_table
from olas_planner.report.plan.costs import (
    comparison_table,
    cost_split_table,
    delay_table,
    rival_notes,
    search_warnings,
)
from olas_planner.report.plan.lines import PlanLine, plan_lines
from olas_planner.report.plan.offers import (
    buffers_table,
    dormant_table,
    landed_table,
    requote_warnings,
    within_history_table,
)
from olas_planner.report.plan.orders import mrp_table, policies_table, schedule_table
from olas_planner.report.plan.products import products_table, supplier_risk_table, where_used_table
from olas_planner.report.plan.records import (
    columns_table,
    left_out_table,
    run_details_table,
    warnings_table,
)
from olas_planner.report.plan.summary import (
    KeyFigure,
    caveat,
    date_warnings,
    headline,
    key_figures,
    tail_warnings,
    within_history_sentence,
)
from olas_planner.report.purchase_orders import PurchaseOrder, purchase_order
from olas_planner.study.study import Study


@dataclass(frozen=True)
class PlanReport:
    study: Study
    result: Result
    strategies: tuple[Strategy, ...]
    today: date
    lines: tuple[PlanLine, ...]
    """One per component, as are the rows of ``policies`` and ``mrp``."""
    headline: str
    caveat: str
    warnings: tuple[Fault, ...]
    """The plan's own, then the study's."""
    key_figures: tuple[KeyFigure, ...]
    policies: Table
    schedule: Table
    mrp: Table
    comparison: Table
    cost_split: Table
    delay: Table
    run_details: Table
    left_out: Table
    decomposition_bound: float
    within_history: Solved | None
    """None unless the plan goes beyond what has been seen."""
    within_history_sentence: str
    details: tuple[Table, ...]
    """On products, landed costs, dormant offers and the like, where the study has them."""
    is_superseded: bool = False
    """It was read from the workbook, and the data now gives another."""

    @cached_property
    def suggested_share(self) -> float | None:
        """For Shared delays, where history shows clear sharing and the setting is blank."""
        return self.study.suggested_share()

    @property
    def purchase_orders(self) -> list[PurchaseOrder]:
        return [
            purchase_order(
                self.study, at, choice.offer, each.quantity, each.release, each.requested
            )
            for at, (choice, line) in enumerate(zip(self.result.plan, self.lines, strict=True))
            for each in line.orders
        ]

    @property
    def plan_sheets(self) -> tuple[Table, ...]:
        """What a planner acts on."""
        return tuple(each for each in (self.policies, self.schedule, self.mrp) if each.rows)

    @property
    def sheets(self) -> tuple[Table, ...]:
        """Those, and the other tables that have rows."""
        costs = (self.comparison, self.cost_split, self.delay)
        uses = self.study.document.imports
        is_foreign = any(
            each.header != each.used_as for use in uses if use.read_as for each in use.columns
        )
        columns = [columns_table(uses)] if is_foreign else []
        records = (self.run_details, warnings_table(self.warnings), self.left_out, *columns)
        return (
            *self.plan_sheets,
            *self.details,
            *(each for each in (*costs, *records) if each.rows),
        )


def plan_report(
    study: Study,
    result: Result,
    strategies: Sequence[Strategy],
    *,
    today: date,
    run: Mapping[str, Entry],
    stop: StoppingRule = never,
) -> PlanReport:
    """``run`` holds the solver's options, such as method and seed, for the run details."""
    current = next((each for each in strategies if each.kind == "current"), None)
    lines = plan_lines(study, result.plan, current.plan if current else None)
    within = within_history(study, result.plan, stop) if any(e.seen for e in lines) else None
    requotes = worth_a_new_quote(study, result.plan, stop)
    sentence = within_history_sentence(study, result, lines, within)
    details = (
        changes_table(study, lines),
        *_risk_tables(study, result),
        landed_table(study, result.plan),
        buffers_table(study, lines),
        *([within_history_table(study, lines, within, sentence)] if within else []),
        dormant_table(study, result.plan, requotes),
    )
    bound = decomposition_bound(study.problem)
    return PlanReport(
        study=study,
        result=result,
        strategies=tuple(strategies),
        today=today,
        lines=lines,
        headline=headline(study, result, lines, current),
        caveat=" ".join((caveat(study, lines, current), *rival_notes(study, result, strategies))),
        warnings=(
            *search_warnings(study, result, strategies),
            *_netting_warnings(study),
            *date_warnings(study, lines, today),
            *promise_warnings(study, estimated=any(line.seen for line in lines)),
            *tail_warnings(study, lines),
            *requote_warnings(study, requotes),
            *study.warnings,
        ),
        key_figures=tuple(key_figures(study, result, lines, current)),
        policies=policies_table(study, lines, today),
        schedule=schedule_table(study, lines, today),
        mrp=mrp_table(study, lines),
        comparison=comparison_table(study, result, strategies, within, bound),
        cost_split=cost_split_table(study, result.cost, current.cost if current else None),
        delay=delay_table(study, result),
        run_details=run_details_table(study, result, today, run),
        left_out=left_out_table(study),
        decomposition_bound=bound,
        within_history=within,
        within_history_sentence=sentence,
        details=tuple(table for table in details if table.rows),
    )


def _netting_warnings(study: Study) -> Iterator[Fault]:
    if has_supplies(study.document):
        cause = "The order schedule leaves out what is in stock or on order."
        option = "On the command line, that is olas replan."
        yield Fault(cause, "Place orders from This week.", severity="warning", option=option)


def _risk_tables(study: Study, result: Result) -> Iterator[Table]:
    problem = study.problem
    if not (problem.products or problem.shared_delays):
        return
    blame = who_hurts(problem, result.plan)
    if len(problem.products) > 1:
        yield products_table(study, result, blame)
    if problem.products:
        yield where_used_table(study, result, blame)
    if problem.shared_delays:
        yield supplier_risk_table(study, blame)
