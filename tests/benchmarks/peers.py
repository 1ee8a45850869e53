"""The same problem handed to SCIP and to pymoo. Both need the `benchmark` extra."""

import math
import time

import numpy as np

from olas_core import Choice, evaluate


def _options(part):
    """(choice, cost, F from the planned lead time on) of each option."""
    for index, offer in enumerate(part.offers):
        lead_time = offer.lead_time
        within = [lead_time.probability_within(t) for t in range(lead_time.longest)]
        for planned in range(lead_time.shortest, lead_time.longest + 1):
            cost = offer.price + part.holding_cost * (planned - lead_time.mean)
            yield Choice(index, planned), cost, within[planned:]


def scip(problem, time_limit=600):
    """(seconds to solve, seconds to build, total, proved) on the logarithmic form.

    In SCIP's favour: building the model is timed apart, with one product it is told that
    S_0 ≤ ln(H/b), and it may stop at a gap of 1e-6 of the total.
    """
    from pyscipopt import Model, exp, quicksum

    begun = time.perf_counter()
    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": 1e-6, "limits/time": time_limit})
    parts = problem.components
    rates = [
        each.backlog_cost
        + sum(
            parts[at].holding_cost * n
            for at, n in zip(each.components, each.quantities, strict=True)
        )
        for each in problem.assemblies
    ]
    most = math.inf if problem.products else math.log(rates[0] / problem.backlog_cost)
    picks, terms = [], []
    for part in parts:
        own, risks = {}, {}
        for choice, cost, within in _options(part):
            if within and -math.log(within[0]) > most:
                continue
            own[choice] = model.addVar(vtype="B", obj=cost * part.quantity)
            for k, chance in enumerate(within):
                risks.setdefault(k, []).append(-math.log(chance) * own[choice])
        model.addCons(quicksum(own.values()) == 1)
        picks.append(own)
        terms.append(risks)
    for each, rate in zip(problem.assemblies, rates, strict=True):
        for k in {k for at in each.components for k in terms[at]}:
            risk = model.addVar(ub=None if problem.products else most)
            late = model.addVar(ub=1, obj=rate * each.share)
            model.addCons(
                risk == quicksum(t for at in each.components for t in terms[at].get(k, ()))
            )
            model.addCons(late >= 1 - exp(-risk))
    started = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - started
    plan = tuple(max(own, key=lambda choice: model.getVal(own[choice])) for own in picks)
    proved = model.getStatus() in ("optimal", "gaplimit")
    return seconds, started - begun, evaluate(problem, plan).total, proved


def pymoo_ga(problem, population=100, generations=1000):
    """(seconds, total) of pymoo's integer GA, with the whole population costed in one call."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling
    from pymoo.optimize import minimize

    per_part = [list(_options(part)) for part in problem.components]
    flat = [option for own in per_part for option in own]
    sizes = np.array([len(own) for own in per_part])
    starts = np.cumsum(sizes) - sizes
    costs = np.array([cost for _, cost, _ in flat])
    chances = np.ones((len(flat), max(len(within) for _, _, within in flat)))
    for row, (_, _, within) in zip(chances, flat, strict=True):
        row[: len(within)] = within
    rate = problem.backlog_cost + sum(part.holding_cost for part in problem.components)

    class Assembly(Problem):
        def _evaluate(self, genes, out, *args, **kwargs):
            picked = starts + genes.astype(int)
            delay = (1 - chances[picked].prod(axis=1)).sum(axis=1)
            out["F"] = costs[picked].sum(axis=1) + rate * delay

    algorithm = GA(
        pop_size=population,
        sampling=IntegerRandomSampling(),
        crossover=SBX(prob=0.9, eta=3.0, vtype=float, repair=RoundingRepair()),
        mutation=PM(eta=3.0, vtype=float, repair=RoundingRepair()),
    )
    assembly = Assembly(n_var=len(sizes), n_obj=1, xl=0, xu=sizes - 1, vtype=int)
    started = time.perf_counter()
    found = minimize(assembly, algorithm, ("n_gen", generations), seed=1)
    return time.perf_counter() - started, float(found.F[0])
