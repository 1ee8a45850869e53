"""The steps of a run under shared delays."""

from __future__ import annotations

import math

import numpy as np

from olas_core.compiling import Indices
from olas_core.genetic_settings import GeneticSettings
from olas_core.solver.first_box import most_risks
from olas_core.solver.genetic import GeneticAlgorithm
from olas_core.solver.heuristics import safest_plan
from olas_core.solver.options import Options
from olas_core.solver.proof import find_good_plan, quick_proof
from olas_core.solver.run import Run
from olas_core.solver.sharing.bound import lighter_options
from olas_core.solver.sharing.descent import SharedDescent
from olas_core.solver.sharing.enumeration import MOST_PARTS, enumerate_plans

_SIDE_NODES = 50
"""For the proofs of independent parts, which only give a start and a bound."""
_MOST_NODES = 300_000
_PATIENCE = 40


def search_shared(
    run: Run,
    genetic: GeneticSettings | None,
    seed: int,
    hint: Indices | None,
    *,
    prove: bool,
    node_limit: int | None,
) -> None:
    options = run.options
    live = _all_options(options)
    descent = SharedDescent(options, live, run.stopped)
    # Parts that are late independently may miss a target that they meet together.
    unlimited = np.full_like(options.risk_limit, math.inf)
    apart = options._replace(shared=0.0, risk_limit=unlimited, has_target=False)
    start = quick_proof(run, apart, _SIDE_NODES).best
    if prove:
        lighter = lighter_options(options, live, start, most_risks(options), run.stopped)
        relaxed = quick_proof(run, lighter, _SIDE_NODES)
        run.bound = max(run.bound, min(relaxed.bound, relaxed.cutoff))
    if genetic is not None:
        search = GeneticAlgorithm(run, descent, genetic, seed)
        search.search(start if hint is None else hint, _PATIENCE if prove else math.inf)
    if not prove and run.best_cost < math.inf:
        return
    for genes in (start, safest_plan(options)):
        run.consider(genes)
    find_good_plan(run, descent, hint)
    run.report("proof", 0, run.best_cost)
    for genes in (run.best, relaxed.best) if prove and hint is None else (run.best,):
        run.consider(descent.regroup(genes))
    if prove and len(options.holding) <= MOST_PARTS and not (run.proved or run.stopped()):
        best, most = run.best.copy(), _MOST_NODES if node_limit is None else node_limit
        run.nodes = enumerate_plans(options, best, run.cutoff, most)
        run.consider(best)
        run.bound = math.inf if run.nodes < most else run.bound
    run.report("proof", max(1, run.nodes), run.best_cost)


def _all_options(options: Options) -> Indices:
    positions = np.arange(len(options.cost), dtype=np.int32)
    return positions[positions <= options.last[options.offer]]
