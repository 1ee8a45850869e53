"""Wires packing, search and proof together, and turns their state into a result."""

from __future__ import annotations

import math
import time

from olas_core.compiling import Indices
from olas_core.cost import best_on_time_probability, evaluate
from olas_core.genetic_settings import GeneticSettings
from olas_core.problem import Plan, Problem
from olas_core.result import Ending, Observer, Result
from olas_core.solver.descent import descend, reach_target
from olas_core.solver.genetic import GeneticAlgorithm
from olas_core.solver.heuristics import cautious_plan, decomposition, safest_plan
from olas_core.solver.options import cost_of, decode, encode, pack
from olas_core.solver.proof import BranchAndBound
from olas_core.solver.run import Run
from olas_core.solver.shortlist import shortlist
from olas_core.stopping import StoppingRule, never

_TARGET_NODES = 20_000
"""An on-time target makes the problem a knapsack, whose last millionth can take for ever."""


def run_solvers(
    problem: Problem,
    genetic: GeneticSettings | None,
    *,
    prove: bool,
    seed: int = 0,
    start: Plan | None = None,
    node_limit: int | None = None,
    stop: StoppingRule = never,
    observer: Observer | None = None,
) -> Result:
    started = time.perf_counter()
    stop()  # Starts the clock of a time limit.
    options = pack(problem)
    has_target = options.risk_limit < math.inf
    if has_target and cost_of(options, safest_plan(options)) == math.inf:
        raise ValueError(
            f"no plan meets the on-time target of {problem.on_time_target}; "
            f"the best reachable is {best_on_time_probability(problem)}"
        )
    hint = None if start is None else encode(options, start)
    live = shortlist(options)
    run = Run(options, started, stop, observer)
    run.bound = max(0.0, decomposition(options)[0])

    if genetic is not None:
        patience = _patience(len(problem.components)) if prove else math.inf
        GeneticAlgorithm(run, live, genetic, seed).search(hint, patience)
    if prove or run.best_cost == math.inf:
        _find_good_plan(run, live, hint)
    if prove:
        default_limit = _TARGET_NODES if has_target else math.inf
        BranchAndBound(run, live).prove(default_limit if node_limit is None else node_limit)

    plan = decode(options, run.best)
    cost = evaluate(problem, plan)
    lower_bound = min(run.lower_bound, cost.total)
    gap = cost.total - lower_bound
    unproved: Ending = "stopped" if run.was_stopped else "effort" if prove else "generations"
    return Result(
        plan=plan,
        cost=cost,
        lower_bound=lower_bound,
        gap=0.0 if run.proved or not gap else gap / max(gap, cost.total - options.unavoidable),
        ending="proved" if run.proved else unproved,
        seconds=time.perf_counter() - started,
        generations=run.generations,
        nodes=run.nodes,
        history=tuple(run.history),
    )


def _patience(components: int) -> int:
    """Generations without a gain after which the search hands over to the proof.

    With thousands of parts, a generation is slow and its few mutations hardly ever gain.
    """
    return min(100, max(20, 200_000 // components))


def _find_good_plan(run: Run, live: Indices, hint: Indices | None) -> None:
    """The cheaper the plan that the proof starts with, the more options it can drop at once."""
    options = run.options
    run.consider(cautious_plan(options))
    if hint is not None:
        run.consider(hint)
    if options.risk_limit < math.inf:
        run.consider(safest_plan(options))
        run.consider(reach_target(options, live, run.best, run.stopped))
    run.consider(descend(options, live, run.best, run.stopped))
