"""What an export carries beside the plan: evidence, scenarios and the negotiation answers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from olas_core import TimeLimit
from olas_core.watch import Watch
from olas_planner.base.table import Field, Table
from olas_planner.report.evidence.sheets import evidence_sheets
from olas_planner.report.negotiation.questions import Negotiation
from olas_planner.report.plan.report import PlanReport
from olas_planner.report.scenarios import scenario_sheets

PATIENCE_SECONDS = 10.0
"""For each of the three. They solve the problem many times over, which can take minutes."""


def analysis_tables(
    report: PlanReport,
    watch: Watch,
    known: Sequence[Table] = (),
    seconds: float = PATIENCE_SECONDS,
) -> list[Table]:
    """``known`` tables were worked out in full before, and win over those of the same title.

    What is cut short, by ``watch`` or after ``seconds``, is named in a last table.
    """
    study, result = report.study, report.result
    unused = {table.title: table for table in known}

    def evidence(watch: Watch) -> Sequence[Table]:
        watch.announce("Weighing the evidence")
        return evidence_sheets(study, result, watch, without=tuple(unused))

    groups: dict[str, Callable[[Watch], Sequence[Table]]] = {
        "Evidence": evidence,
        "Scenarios": partial(scenario_sheets, study),
        "Negotiate": Negotiation(study, result.plan).all_sheets,
    }
    found: list[list[Table]] = []
    unfinished = []
    for page, work in groups.items():
        stop = _Patience(watch.stop, seconds)
        found.append([unused.pop(each.title, each) for each in work(Watch(stop, watch.show))])
        if stop.ran_out:
            unfinished.append(page)
    found[0] += unused.values()
    tables = [table for group in found for table in group]
    return [*tables, _unfinished_table(unfinished)] if unfinished else tables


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
        note="These were stopped so as not to hold up the export. The plan itself is complete. "
        "On the command line, olas negotiate with -o gives scenarios and negotiation in full.",
    )
