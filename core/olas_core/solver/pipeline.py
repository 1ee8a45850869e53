"""Wires packing, search and proof together, and turns their state into a result."""

from __future__ import annotations

import math
import time

from olas_core.compiling import Indices, is_interpreting
from olas_core.cost import best_on_time_probabilities, evaluate
from olas_core.genetic_settings import GeneticSettings
from olas_core.problem import Plan, Problem
from olas_core.result import Ending, Observer, Result
from olas_core.solver.box import Box
from olas_core.solver.descent import Descent
from olas_core.solver.first_box import most_risks
from olas_core.solver.genetic import GeneticAlgorithm
from olas_core.solver.heuristics import decomposition, safest_plan
from olas_core.solver.options import Options, cost_of
from olas_core.solver.packing import pack
from olas_core.solver.proof import BranchAndBound, find_good_plan
from olas_core.solver.run import Run
from olas_core.solver.shared_search import search_shared
from olas_core.solver.shortlist import shortlist
from olas_core.stopping import StoppingRule, never

_MOST_NODES = 20_000
_INTERPRETED_PATIENCE = 3
_FAMILY_EFFORT, _LEAST_NODES = 10_000_000, 200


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
    packed = pack(problem)
    options = packed.options
    if options.has_target and cost_of(options, safest_plan(options)) == math.inf:
        raise ValueError(_out_of_reach(problem))
    hint = None if start is None else packed.encode(start)
    run = Run(packed, started, stop, observer)
    run.bound = max(0.0, decomposition(packed)[0])
    search = search_shared if options.shared else _search
    search(run, genetic, seed, hint, prove=prove, node_limit=node_limit)

    plan = packed.decode(run.best)
    cost = evaluate(problem, plan)
    lower_bound = min(run.lower_bound, cost.total)
    gap = cost.total - lower_bound
    unproved: Ending = "stopped" if run.was_stopped else "effort" if prove else "generations"
    return Result(
        plan=plan,
        cost=cost,
        lower_bound=lower_bound,
        gap=0.0 if run.proved or not gap else gap / max(gap, cost.total - packed.unavoidable),
        ending="proved" if run.proved else unproved,
        seconds=time.perf_counter() - started,
        generations=run.generations,
        nodes=run.nodes,
        history=tuple(run.history),
    )


def _search(
    run: Run,
    genetic: GeneticSettings | None,
    seed: int,
    hint: Indices | None,
    *,
    prove: bool,
    node_limit: int | None,
) -> None:
    options, high = run.options, most_risks(run.options)
    descent = Descent(options, shortlist(options, high), run.stopped)
    if genetic is not None:
        patience = _patience(options) if prove else math.inf
        GeneticAlgorithm(run, descent, genetic, seed).search(hint, patience)
    if prove or run.best_cost == math.inf:
        find_good_plan(run, descent, hint)
    if prove:
        limit = default_node_limit(options) if node_limit is None else node_limit
        BranchAndBound(run, descent, Box.below(options, high)).prove(limit)


def default_node_limit(options: Options) -> float:
    """An on-time target makes the problem a knapsack, and several products multiply each other's
    open questions. In both, the last millionth can take for ever."""
    if len(options.delay_cost) > 1:
        return min(_MOST_NODES, max(_LEAST_NODES, _FAMILY_EFFORT // len(options.users)))
    return _MOST_NODES if options.has_target else math.inf


def _patience(options: Options) -> int:
    """Generations without a gain after which the search hands over to the proof.

    With thousands of parts, or many products, a generation is slow and its few mutations hardly
    ever gain.
    """
    if is_interpreting.get():
        return _INTERPRETED_PATIENCE
    return min(100, max(20, 200_000 // (len(options.users) * len(options.delay_cost))))


def _out_of_reach(problem: Problem) -> str:
    pairs = zip(problem.assemblies, best_on_time_probabilities(problem), strict=True)
    product, best = min(pairs, key=lambda pair: pair[1] - (pair[0].on_time_target or -1))
    whose = f" for {product.name}" if problem.products else ""
    return (
        f"no plan meets the on-time target of {product.on_time_target}{whose}; "
        f"the best reachable is {best}"
    )
