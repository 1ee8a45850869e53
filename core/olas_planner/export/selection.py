"""Which result sheets a workbook gets, and working out those that are not at hand."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from enum import Flag, auto

from olas_core import TimeLimit
from olas_core.watch import Watch
from olas_planner.base.faults import InputError
from olas_planner.base.table import Field, Table
from olas_planner.planning import RunOptions, make_plan, make_week
from olas_planner.report.evidence import sheets as evidence
from olas_planner.report.negotiation import questions
from olas_planner.report.plan import changes
from olas_planner.report.plan.records import WARNINGS, warnings_table
from olas_planner.report.plan.report import PlanReport
from olas_planner.report.scenarios import TITLES as SCENARIO_TITLES
from olas_planner.report.scenarios import scenario_sheets
from olas_planner.report.week import report as week
from olas_planner.study.study import Study
from olas_planner.workbook.results import POLICIES, SUMMARY

PATIENCE_SECONDS = 10.0
"""For each analysis. They solve the problem many times over, which can take minutes."""


class Sheets(Flag):
    WEEK = auto()
    PLAN = auto()
    """The summary, the recommended policies, the order schedule and the MRP parameters."""
    DETAILS = auto()
    EVIDENCE = auto()
    SCENARIOS = auto()
    NEGOTIATION = auto()


NONE = Sheets(0)
ALL_OF_THE_PLAN = ~Sheets.WEEK
_TITLES = {
    Sheets.WEEK: week.TITLES,
    Sheets.PLAN: (SUMMARY, POLICIES),
    Sheets.EVIDENCE: evidence.TITLES,
    Sheets.SCENARIOS: SCENARIO_TITLES,
    Sheets.NEGOTIATION: questions.TITLES,
}
_PAGES = {
    Sheets.WEEK: "This week",
    Sheets.EVIDENCE: "Evidence",
    Sheets.SCENARIOS: "Scenarios",
    Sheets.NEGOTIATION: "Negotiate",
}


@dataclass(frozen=True)
class Selection:
    study: Study
    wanted: Sheets
    plan: PlanReport | None = None
    week: week.WeekReport | None = None
    known: Sequence[Table] = ()
    """Analyses that were worked out in full before. They win over those of the same title."""
    seconds: float = PATIENCE_SECONDS

    def worked_out(
        self, watch: Watch, held: Collection[str] | None = None
    ) -> tuple[PlanReport | None, list[Table]]:
        """The plan, if there is to be a summary, and the tables.

        ``held`` has the titles that a workbook holds already: none of them may stay stale. What is
        cut short, by ``watch`` or after ``seconds``, is named in a last table.
        """
        titles = set(held or ())
        needed = self.wanted | Sheets(sum(g.value for g, own in _TITLES.items() if titles & {*own}))
        found: dict[Sheets, Sequence[Table]] = {}
        unfinished, plan, current = [], None, None
        if Sheets.WEEK in needed:
            try:
                current = self.week or make_week(self.study, RunOptions("exact"), watch)
                found[Sheets.WEEK] = current.sheets
            except InputError:
                unfinished.append(_PAGES[Sheets.WEEK])
        if needed & ALL_OF_THE_PLAN:
            plan = self.plan or make_plan(self.study, RunOptions("exact"), watch.stop)
            news = [t for t in plan.details if t.title == changes.TITLE and held is not None]
            found[Sheets.PLAN] = (*plan.plan_sheets, *news)
            found[Sheets.DETAILS] = plan.sheets
            for group, work in self._analyses(plan).items():
                if group in needed:
                    stop = _Patience(watch.stop, self.seconds)
                    found[group] = self._with_known(group, work(Watch(stop, watch.show)))
                    unfinished += [_PAGES[group]] * stop.ran_out
        tables = {
            table.title: table
            for group, own in found.items()
            for table in own
            if group in self.wanted or table.title in titles
        }
        if plan and current and WARNINGS in tables:
            both = dict.fromkeys((*current.week.warnings, *plan.warnings))
            tables[WARNINGS] = warnings_table(list(both))
        last = [_unfinished_table(unfinished)] if unfinished else []
        return plan if Sheets.PLAN in needed else None, [*tables.values(), *last]

    def _analyses(self, plan: PlanReport) -> dict[Sheets, Callable[[Watch], Sequence[Table]]]:
        study, known = self.study, [table.title for table in self.known]

        def weighed(watch: Watch) -> Sequence[Table]:
            watch.announce("Weighing the evidence")
            return evidence.evidence_sheets(study, plan.result, watch, without=known)

        def scenarios(watch: Watch) -> Sequence[Table]:
            return () if SCENARIO_TITLES[0] in known else scenario_sheets(study, watch)

        def answers(watch: Watch) -> Sequence[Table]:
            negotiation = questions.Negotiation(study, plan.result.plan)
            return () if questions.TITLES[0] in known else negotiation.all_sheets(watch)

        return {Sheets.EVIDENCE: weighed, Sheets.SCENARIOS: scenarios, Sheets.NEGOTIATION: answers}

    def _with_known(self, group: Sheets, tables: Sequence[Table]) -> list[Table]:
        known = (table for table in self.known if table.title in _TITLES[group])
        return list({table.title: table for table in (*tables, *known)}.values())


class _Patience:
    """A stopping rule that remembers whether it has ever said stop."""

    def __init__(self, stop: Callable[[], bool], seconds: float) -> None:
        self._rules = stop, TimeLimit(seconds)
        self.ran_out = False

    def __call__(self) -> bool:
        self.ran_out = self.ran_out or any(rule() for rule in self._rules)
        return self.ran_out


def _unfinished_table(pages: Sequence[str]) -> Table:
    remedy = "Let the {} page work out what you need, and export again."
    return Table(
        "Not finished",
        (Field("Analysis"), Field("To get all of it")),
        tuple((page, remedy.format(page)) for page in pages),
        note="These could not be finished without holding up the export. The rest is complete. "
        "On the command line, olas negotiate with -o gives scenarios and negotiation in full.",
    )
