"""Everything that is said about a plan, for the window, the command line and the export."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from olas_core import Result
from olas_core.strategies import Strategy, decomposition_bound
from olas_planner.base.faults import Fault
from olas_planner.base.table import Entry, Table
from olas_planner.report.plan.costs import (
    comparison_table,
    cost_split_table,
    delay_table,
    rival_notes,
    search_warnings,
)
from olas_planner.report.plan.lines import PlanLine, plan_lines
from olas_planner.report.plan.orders import mrp_table, policies_table, schedule_table
from olas_planner.report.plan.records import left_out_table, run_details_table, warnings_table
from olas_planner.report.plan.summary import (
    KeyFigure,
    caveat,
    date_warnings,
    headline,
    key_figures,
    tail_warnings,
)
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

    @property
    def plan_sheets(self) -> tuple[Table, ...]:
        """What a planner acts on."""
        return tuple(each for each in (self.policies, self.schedule, self.mrp) if each.rows)

    @property
    def sheets(self) -> tuple[Table, ...]:
        """Those, and the other tables that have rows."""
        costs = (self.comparison, self.cost_split, self.delay)
        records = (self.run_details, warnings_table(self.warnings), self.left_out)
        return (*self.plan_sheets, *(each for each in (*costs, *records) if each.rows))


def plan_report(
    study: Study,
    result: Result,
    strategies: Sequence[Strategy],
    *,
    today: date,
    run: Mapping[str, Entry],
) -> PlanReport:
    """``run`` holds the solver's options, such as method and seed, for the run details."""
    lines = plan_lines(study, result.plan)
    current = next((each for each in strategies if each.kind == "current"), None)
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
            *date_warnings(study, lines, today),
            *tail_warnings(study, lines),
            *study.warnings,
        ),
        key_figures=tuple(key_figures(study, result, lines, current)),
        policies=policies_table(study, lines, today),
        schedule=schedule_table(study, lines, today),
        mrp=mrp_table(study, lines),
        comparison=comparison_table(study, result, strategies, bound),
        cost_split=cost_split_table(study, result.cost, current.cost if current else None),
        delay=delay_table(study, result),
        run_details=run_details_table(study, result, today, run),
        left_out=left_out_table(study),
        decomposition_bound=bound,
    )
