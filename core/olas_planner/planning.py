"""One run, from a study to its report. The window and the command line both make it this way."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from olas_core import Plan, TimeLimit, evaluate, solve
from olas_core.compiling import interpreted, loads_from_cache
from olas_core.cost import unavoidable_cost
from olas_core.genetic_settings import GeneticSettings
from olas_core.result import Observer
from olas_core.solving import prepare
from olas_core.stopping import StoppingRule, never
from olas_core.strategies import compare_strategies
from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.formatting import money
from olas_planner.base.table import Entry
from olas_planner.replanning.replan import plan_week
from olas_planner.report.plan.changes import stored_plan
from olas_planner.report.plan.costs import difference
from olas_planner.report.plan.report import PlanReport, plan_report
from olas_planner.report.week.report import WeekReport
from olas_planner.study.study import Study

_INTERPRETED_SECONDS, _MOST_INTERPRETED = 4.0, 20_000
_METHODS = {"auto": "Genetic algorithm, then proof", "ga": "Genetic algorithm", "exact": "Proof"}


@dataclass(frozen=True)
class RunOptions:
    """The keywords of ``olas_core.solve``."""

    method: Literal["auto", "ga", "exact"] = "auto"
    genetic: GeneticSettings = field(default_factory=GeneticSettings)
    seed: int = 0
    start: Plan | None = None
    node_limit: int | None = None

    def details(self) -> dict[str, Entry]:
        """The options that had an effect, as the run details list them."""
        details: dict[str, Entry] = {"Method": f"{_METHODS[self.method]} ({self.method})"}
        if self.method == "exact":
            return details
        return details | {
            "Variant": self.genetic.variant,
            # As text, since a thousands separator would spoil it.
            "Seed": str(self.seed),
            "Population": self.genetic.population,
            "Most generations": self.genetic.generations,
            "Crossover rate": self.genetic.crossover,
            "Mutation rate": self.genetic.mutation,
        }


def make_week(
    study: Study, options: RunOptions, watch: Watch = UNWATCHED, observer: Observer | None = None
) -> WeekReport:
    """Raises ``InputError``. After a stop, each build has the first plan that is found for it."""
    keywords = vars(replace(options, start=None))
    return WeekReport(
        plan_week(
            study,
            partial(solve, **keywords, stop=watch.stop, observer=observer),
            Watch(show=watch.show),
        )
    )


def reopened_plan(study: Study, stop: StoppingRule = never) -> PlanReport | None:
    """The plan that the workbook holds, on the data as it is now. None if it no longer fits."""
    if (stored := stored_plan(study)) is None:
        return None
    best = make_plan(study, RunOptions("exact", start=stored), stop)
    cost = evaluate(study.problem, stored)
    extra = difference(cost.total, best.result.cost.total)
    if extra == 0 and best.result.plan == stored:
        return best
    gap = max(0.0, extra) / ((cost.total - unavoidable_cost(study.problem)) or 1.0)
    result = replace(best.result, plan=stored, cost=cost, gap=gap, ending="stopped")
    report = plan_report(
        study, result, best.strategies, today=study.today, run={"Method": "Read from the workbook"}
    )
    saving = money(extra, study.currency)
    news = f"A new run saves {saving} per product." if extra > 0 else "A new run gives another."
    headline = f"This is the plan that was saved in the workbook. {news}"
    return replace(report, headline=headline, is_superseded=True)


def make_plan(
    study: Study, options: RunOptions, stop: StoppingRule = never, observer: Observer | None = None
) -> PlanReport:
    """Solve, compare and report. A stopped run reports its best plan."""
    is_ready = partial(loads_from_cache, partial(prepare, with_search=options.method != "exact"))
    is_early = _is_small(study, options) and not is_ready()
    report = interpreted_plan(study, options, stop, observer) if is_early else None
    return report or _plan(study, options, stop, observer)


def interpreted_plan(
    study: Study, options: RunOptions, stop: StoppingRule = never, observer: Observer | None = None
) -> PlanReport | None:
    """For use before the solver is compiled. None unless that gives the plan within seconds."""
    if not _is_small(study, options):
        return None
    out_of_time = TimeLimit(_INTERPRETED_SECONDS)
    # Where compiled code goes on with an infinity, Python raises.
    with interpreted(), suppress(ArithmeticError, ValueError):
        report = _plan(study, options, lambda: out_of_time() or stop(), observer)
        return None if out_of_time() and not stop() else report
    return None


def _is_small(study: Study, options: RunOptions) -> bool:
    problem = study.problem
    lead_times = [offer.lead_time for part in problem.components for offer in part.offers]
    size = sum(each.longest - each.shortest + 1 for each in lead_times) * len(problem.assemblies)
    return options.method != "ga" and not problem.shared_delays and size <= _MOST_INTERPRETED


def _plan(
    study: Study, options: RunOptions, stop: StoppingRule, observer: Observer | None
) -> PlanReport:
    result = solve(study.problem, **vars(options), stop=stop, observer=observer)
    strategies = compare_strategies(study.problem, stop)
    return plan_report(
        study, result, strategies, today=study.today, run=options.details(), stop=stop
    )
