"""The genetic operators and one generation of the paper's algorithm, compiled.

Every individual carries its S, so a child is costed from the genes in which its parents differ.
Under shared delays S is no sum, and ``evolve`` costs every new plan afresh. That call stays out of
the operators, where its mere presence costs every other problem a third more time.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from olas_core.compiling import Floats, Indices, inlined_kernel, kernel
from olas_core.solver.options import Options, add_option, add_risks, cost_of_delays, excess_risk

RandomState: TypeAlias = NDArray[np.uint64]
_Wide: TypeAlias = int | np.int64
"""Callers widen their 32-bit numbers, or the kernel would be compiled once more for those."""

STALL_GENERATIONS = 50
STALLED_MUTATION = 0.5
_SAME_COST = 1e-10
"""Costs that are updated step by step differ by rounding even where the plans are equal."""


class Population(NamedTuple):
    """Twice as many slots as individuals: the rest hold a generation's children."""

    genes: Indices
    """(slots, components)"""
    risks: Floats
    """(slots, products, horizon)"""
    option_cost: Floats
    cost: Floats
    fitness: Floats
    """The cost, and a penalty if the plan misses the on-time target."""
    slots: Indices
    """The living individuals' slots, then the free ones."""
    random: RandomState
    penalty: float


class Rates(NamedTuple):
    crossover: float
    mutation: float
    perturbation: bool


@kernel
def draw(random: RandomState, below: _Wide) -> int:
    """A whole number from 0 to ``below`` − 1. SplitMix64, so that a seed means the same plan on
    every system and library version."""
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = random[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(((bits >> np.uint64(32)) * np.uint64(below)) >> np.uint64(32)))


@kernel
def _happens(random: RandomState, probability: float) -> bool:
    return draw(random, 1 << 30) < probability * (1 << 30)


@kernel
def recost(options: Options, population: Population, slot: _Wide) -> None:
    """Cost an individual from its genes."""
    population.option_cost[slot] = add_risks(
        options, population.genes[slot], population.risks[slot]
    )
    _score(options, population, slot)


@inlined_kernel
def _score(options: Options, population: Population, slot: _Wide) -> None:
    risks = population.risks[slot]
    cost = population.option_cost[slot] + cost_of_delays(options, risks)
    population.cost[slot] = population.fitness[slot] = cost
    excess = excess_risk(options, risks)
    if excess > 0:
        population.fitness[slot] += population.penalty * (1 + excess)


@kernel
def randomise(options: Options, population: Population, slot: _Wide) -> None:
    """Give every component a random offer and a random planned lead time."""
    genes, random = population.genes[slot], population.random
    offers, first, last = options.offers, options.first, options.last
    for component in range(len(genes)):
        offer = offers[component] + draw(
            random, np.int64(offers[component + 1] - offers[component])
        )
        genes[component] = first[offer] + draw(random, np.int64(last[offer] - first[offer] + 1))
    recost(options, population, slot)


@inlined_kernel
def cross(options: Options, population: Population, pair: int, free: int, cut: int) -> bool:
    """Breed ``slots[pair]`` and ``slots[pair + 1]`` into ``slots[free]`` and the next.

    Returns whether the children differ from their parents.
    """
    slots, risks = population.slots, population.risks
    mother, father, one, other = slots[pair], slots[pair + 1], slots[free], slots[free + 1]
    hers, his = population.genes[mother], population.genes[father]
    genes, other_genes = population.genes[one], population.genes[other]
    for component in range(len(genes)):
        genes[component], other_genes[component] = hers[component], his[component]
    change, cost_change, differ = risks[one], 0.0, False
    change.fill(0.0)
    # Exchanging either side of the cut gives the same two children, so take the shorter.
    begin, end = (0, cut) if 2 * cut < len(genes) else (cut, len(genes))
    for component in range(begin, end):
        old, new = hers[component], his[component]
        if old != new:
            genes[component], other_genes[component], differ = new, old, True
            cost_change += options.cost[new] - options.cost[old]
            _exchange(options, component, old, new, change)
    for product in range(len(change)):
        for k in range(options.horizon):
            risks[other, product, k] = risks[father, product, k] - change[product, k]
        for k in range(options.horizon):
            change[product, k] += risks[mother, product, k]
    population.option_cost[one] = population.option_cost[mother] + cost_change
    population.option_cost[other] = population.option_cost[father] - cost_change
    if differ:
        _score(options, population, np.int64(one))
        _score(options, population, np.int64(other))
    else:  # Copies of their parents, as many children are once the population has converged.
        cost, fitness = population.cost, population.fitness
        cost[one], fitness[one] = cost[mother], fitness[mother]
        cost[other], fitness[other] = cost[father], fitness[father]
    return differ


@inlined_kernel
def mutate(options: Options, population: Population, slot: _Wide) -> None:
    """A new offer (a quarter of the time), a new lead time (a quarter), or a swap of two genes."""
    genes, random, offers = population.genes[slot], population.random, options.offers
    component, kind = draw(random, len(genes)), draw(random, np.int64(4))
    offer = options.offer[genes[component]]
    rank, planned = offer - offers[component], genes[component] - options.origin[offer]
    if kind == 0:
        rank = draw(random, np.int64(offers[component + 1] - offers[component]))
    elif kind == 1:
        planned = -1
    else:
        partner = draw(random, len(genes))
        offer = options.offer[genes[partner]]
        theirs = offer - offers[partner], genes[partner] - options.origin[offer]
        _set_gene(options, population, slot, partner, rank, planned)
        rank, planned = theirs
    _set_gene(options, population, slot, component, rank, planned)
    _score(options, population, slot)


@inlined_kernel
def _set_gene(
    options: Options, population: Population, slot: _Wide, component: int, rank: int, planned: int
) -> None:
    """Repairs what does not suit the component: its last offer, or a random lead time."""
    offer = min(options.offers[component] + rank, options.offers[component + 1] - 1)
    first, last = options.first[offer], options.last[offer]
    old, new = population.genes[slot, component], options.origin[offer] + planned
    if not first <= new <= last:
        new = first + draw(population.random, np.int64(last - first + 1))
    population.genes[slot, component] = new
    population.option_cost[slot] += options.cost[new] - options.cost[old]
    _exchange(options, component, old, population.genes[slot, component], population.risks[slot])


@inlined_kernel
def _exchange(options: Options, component: int, old: int, new: int, risks: Floats) -> None:
    if options.shared == 0:
        add_option(options, component, old, -1.0, risks)
        add_option(options, component, new, 1.0, risks)


@kernel
def _rank(slots: Indices, fitness: Floats) -> None:
    """Shell sort, best first. NumPy's sort would add seconds to the first launch's compiling."""
    gap = len(slots)
    while gap > 1:
        gap = gap // 3 + 1
        for index in range(gap, len(slots)):
            slot, place = slots[index], index
            while place >= gap and fitness[slots[place - gap]] > fitness[slot]:
                slots[place] = slots[place - gap]
                place -= gap
            slots[place] = slot


@kernel
def perturb(options: Options, population: Population) -> None:
    """If 80% of the ranked individuals share one cost, replace 90% of those by random plans."""
    slots, fitness, size = population.slots, population.fitness, len(population.slots) // 2
    begin = 0
    for end in range(1, size + 1):
        shared = fitness[slots[begin]]
        if end < size and fitness[slots[end]] - shared <= _SAME_COST * abs(shared):
            continue
        if 5 * (end - begin) >= 4 * size:
            for index in range(end - 9 * (end - begin) // 10, end):
                randomise(options, population, np.int64(slots[index]))
        begin = end


@kernel
def evolve(
    options: Options, population: Population, rates: Rates, stalled: int, record: Floats
) -> int:
    """Breed one generation per row of ``record``, and note its best fitness and mean cost there.

    ``slots[0]`` is the best individual before and after. Takes and returns the number of
    generations since the last gain.
    """
    slots, fitness, random = population.slots, population.fitness, population.random
    size, components = len(slots) // 2, population.genes.shape[1]
    for generation in range(len(record)):
        before = fitness[slots[0]]
        for index in range(size - 1, 0, -1):
            other = draw(random, index + 1)
            slots[index], slots[other] = slots[other], slots[index]
        free = size
        for pair in range(0, size - 1, 2):
            if components > 1 and _happens(random, rates.crossover):
                is_new = cross(options, population, pair, free, 1 + draw(random, components - 1))
                if is_new and options.shared > 0:
                    recost(options, population, np.int64(slots[free]))
                    recost(options, population, np.int64(slots[free + 1]))
                free += 2
        _rank(slots[:free], fitness)
        if rates.perturbation:
            perturb(options, population)
        mutation = STALLED_MUTATION if stalled >= STALL_GENERATIONS else rates.mutation
        best, total = 0, population.cost[slots[0]]
        for index in range(1, size):  # The best is spared, so it is never lost.
            if _happens(random, mutation):
                mutate(options, population, np.int64(slots[index]))
                if options.shared > 0:
                    recost(options, population, np.int64(slots[index]))
            total += population.cost[slots[index]]
            if fitness[slots[index]] < fitness[slots[best]]:
                best = index
        slots[0], slots[best] = slots[best], slots[0]
        stalled = 0 if fitness[slots[0]] < before - _SAME_COST * abs(before) else stalled + 1
        record[generation, 0], record[generation, 1] = fitness[slots[0]], total / size
    return stalled
