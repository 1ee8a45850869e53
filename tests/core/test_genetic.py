import itertools
from dataclasses import replace

import numpy as np
import pytest

from olas_core import GeneticSettings, Problem, evaluate, instances, solve
from olas_core.cost import best_on_time_probability, unavoidable_cost
from olas_core.genetic_settings import VARIANTS
from olas_core.solver import evolution
from olas_core.solver.descent import Descent
from olas_core.solver.first_box import most_risks
from olas_core.solver.genetic import GeneticAlgorithm
from olas_core.solver.heuristics import clone_plans
from olas_core.solver.packing import pack
from olas_core.solver.run import Run
from olas_core.solver.shortlist import shortlist
from olas_core.stopping import never
from tests.core.enumeration import best_by_enumeration, choices, small_family, small_problem


def search(problem, variant="memetic", generations=100, **arguments):
    settings = GeneticSettings(variant=variant, generations=generations)
    return solve(problem, method="ga", genetic=settings, **arguments)


def random_population(problem, size=20):
    packed = pack(problem)
    options, run = packed.options, Run(packed, 0.0, never, None)
    descent = Descent(options, shortlist(options, most_risks(options)), never)
    settings = GeneticSettings(variant="plain", population=size, generations=0)
    algorithm = GeneticAlgorithm(run, descent, settings, seed=1)
    algorithm.search(None, 1)
    return options, algorithm._population


def living(population):
    return population.slots[: len(population.slots) // 2]


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_variant_finds_small_optima(variant):
    rng = np.random.default_rng(1)
    for _ in range(20):
        problem = small_problem(rng)
        result = search(problem, variant, 300)
        assert result.cost.total == pytest.approx(best_by_enumeration(problem)[0])
        assert result.lower_bound <= result.cost.total


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_same_seed_gives_the_same_run(variant):
    def means(seed):
        result = search(instances.market(20, 1), variant, 30, seed=seed)
        return result.plan, [point.mean_cost for point in result.history]

    assert means(5) == means(5) != means(6)


def test_the_variants_differ():
    problem = instances.market(6, 1)
    runs = {tuple(p.mean_cost for p in search(problem, v, 300).history) for v in VARIANTS}
    assert len(runs) == len(VARIANTS)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_observer_sees_every_generation_and_the_best_is_never_lost(variant):
    seen = []
    result = search(instances.lumpy(15, 2), variant, 73, observer=seen.append)
    assert (result.ending, result.generations) == ("generations", 73)
    assert tuple(seen) == result.history
    assert [point.step for point in seen] == list(range(74))
    assert all(b.best_cost <= a.best_cost for a, b in itertools.pairwise(seen))
    assert all(p.lower_bound <= p.best_cost <= p.mean_cost + 1e-9 for p in seen)
    assert seen[-1].best_cost == pytest.approx(result.cost.total)


def test_a_stopped_search_returns_its_best_plan():
    seen = []
    result = search(
        instances.market(30, 1), "plain", 1000, observer=seen.append, stop=lambda: len(seen) > 25
    )
    assert result.ending == "stopped"
    assert 25 <= result.generations < 40
    assert result.cost.total == pytest.approx(seen[-1].best_cost)


def test_the_search_keeps_to_an_on_time_target():
    rng = np.random.default_rng(2)
    for variant in VARIANTS * 6:
        problem = small_problem(rng, parts=4, backlog=0.2)
        target = 0.9 * best_on_time_probability(problem)
        result = search(replace(problem, on_time_target=target), variant, 20)
        assert result.cost.on_time_probability >= target - 1e-11


def test_costs_kept_step_by_step_match_the_formula():
    rng = np.random.default_rng(3)
    for turn in range(40):
        problem = small_problem(rng, parts=6, offers=3, longest=8)
        if turn % 2:
            problem = small_family(rng, problem)
        if turn % 3 == 0:
            problem = replace(problem, orders="dedicated", shared_delays=rng.random())
        options, population = random_population(problem)
        rates = evolution.Rates(crossover=0.9, mutation=0.6, perturbation=True)
        evolution.evolve(options, population, rates, 0, np.empty((40, 2)))
        assert sorted(population.slots) == list(range(40))
        for slot in living(population):
            plan = pack(problem).decode(population.genes[slot])
            total = population.cost[slot] + unavoidable_cost(problem)
            assert total == pytest.approx(evaluate(problem, plan).total)
            assert all(c in choices(p) for c, p in zip(plan, problem.components, strict=True))


@pytest.mark.parametrize("cut", [1, 3, 7])
def test_crossover_cuts_offer_and_lead_time_at_one_place(cut):
    problem = instances.market(8, 1)
    options, population = random_population(problem)
    evolution.cross(options, population, 0, 20, cut)
    mother, father, *children = (
        pack(problem).decode(population.genes[slot]) for slot in population.slots[[0, 1, 20, 21]]
    )
    assert set(children) == {mother[:cut] + father[cut:], father[:cut] + mother[cut:]}


def test_half_of_the_mutations_are_swaps():
    options, population = random_population(instances.market(200, 1))
    changed = []
    for _ in range(2000):
        evolution.randomise(options, population, 0)
        before = population.genes[0].copy()
        evolution.mutate(options, population, 0)
        changed.append(int((population.genes[0] != before).sum()))
    assert max(changed) == 2
    assert changed.count(2) / 2000 == pytest.approx(0.5, abs=0.04)


@pytest.mark.parametrize(("alike", "left"), [(79, 79), (80, 8), (100, 10)])
def test_perturbation_replaces_nine_tenths_once_four_fifths_share_a_cost(alike, left):
    options, population = random_population(instances.market(30, 1), size=100)
    best = population.genes[population.slots[0]].copy()
    for slot in population.slots[:alike].tolist():
        population.genes[slot] = best
        evolution.recost(options, population, slot)
    evolution.perturb(options, population)
    assert (population.genes[living(population)] == best).all(axis=1).sum() == left


@pytest.mark.parametrize(("stalled", "share"), [(49, 0.1), (50, 0.5)])
def test_mutation_rises_after_fifty_generations_without_a_gain(stalled, share):
    options, population = random_population(instances.market(30, 1), size=2000)
    before = population.genes[:2000].copy()
    rates = evolution.Rates(crossover=0.0, mutation=0.1, perturbation=False)
    evolution.evolve(options, population, rates, stalled, np.empty((1, 2)))
    mutated = (population.genes[:2000] != before).any(axis=1).mean()
    assert mutated == pytest.approx(share, rel=0.2)


def test_the_heuristic_solves_an_assembly_of_clones():
    rng = np.random.default_rng(4)
    for _ in range(40):
        single = small_problem(rng, parts=1, offers=3)
        clones = Problem(single.components * 3, single.backlog_cost)
        packed = pack(clones)
        plan = packed.decode(next(clone_plans(packed)))
        assert evaluate(clones, plan).total == pytest.approx(best_by_enumeration(clones)[0])
