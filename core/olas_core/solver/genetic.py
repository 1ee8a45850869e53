"""The genetic algorithm: its starting population, and the loop around the compiled generations."""

from __future__ import annotations

import heapq
import itertools

import numpy as np

from olas_core.compiling import Indices
from olas_core.genetic_settings import GeneticSettings
from olas_core.solver.descent import Descent
from olas_core.solver.evolution import Population, Rates, draw, evolve, randomise, recost
from olas_core.solver.heuristics import clone_plans, safest_plan
from olas_core.solver.options import cost_of
from olas_core.solver.run import Run
from olas_core.solver.sharing.descent import SharedDescent

_DESCENT_INTERVAL = 10
"""Generations between two descents of the memetic variant."""
_GENES_PER_CALL = 2_000_000
"""Bred before control returns to the stopping rule."""


class GeneticAlgorithm:
    def __init__(self, run: Run, descent: Descent, settings: GeneticSettings, seed: int) -> None:
        options, slots = run.options, 2 * settings.population
        self._run, self._options, self._descent, self._settings = run, options, descent, settings
        self._population = Population(
            genes=np.empty((slots, len(options.holding)), np.int32),
            risks=np.empty((slots, len(options.delay_cost), options.horizon)),
            option_cost=np.empty(slots),
            cost=np.empty(slots),
            fitness=np.empty(slots),
            slots=np.arange(slots, dtype=np.int32),
            random=np.array([seed % 2**64], dtype=np.uint64),
            # Enough to rank every plan that misses the target behind one that meets it.
            penalty=2 * cost_of(options, safest_plan(options)) + float(options.delay_cost.sum()),
        )

    def search(self, start: Indices | None, patience: float) -> None:
        """Breed until the last generation, a proof, a stop, or ``patience`` without a gain."""
        run, settings, population = self._run, self._settings, self._population
        if not self._populate(start):
            return
        perturbs = settings.variant in ("perturbation", "paper", "memetic")
        rates = Rates(float(settings.crossover), float(settings.mutation), perturbs)
        batch = max(1, min(_DESCENT_INTERVAL, _GENES_PER_CALL // population.genes.size))
        stalled, next_descent = 0, batch
        while run.generations < settings.generations and stalled < patience:
            if run.proved or run.stopped():
                break
            if settings.variant == "memetic" and run.generations >= next_descent:
                stalled *= not self._descend(first=next_descent == batch)
                next_descent += _DESCENT_INTERVAL
            record = np.empty((min(batch, settings.generations - run.generations), 2))
            best_so_far = run.best_cost
            stalled = evolve(self._options, population, rates, stalled, record)
            run.consider(population.genes[population.slots[0]])
            for best, mean in record.tolist():
                run.generations += 1
                best_so_far = max(run.best_cost, min(best_so_far, best))
                run.report("search", run.generations, best_so_far, mean)

    def _populate(self, start: Indices | None) -> bool:
        """90% random plans and 10% the best heuristic ones. False if stopped before that."""
        run, options, population = self._run, self._options, self._population
        size = self._settings.population
        seeds = [] if start is None else [start]
        if options.has_target:
            seeds.append(safest_plan(options))
        if self._settings.variant in ("heuristic", "paper", "memetic"):
            plans = itertools.takewhile(lambda _: not run.stopped(), clone_plans(run.packed))
            seeds += heapq.nsmallest(max(1, size // 10), plans, lambda one: cost_of(options, one))
        for slot in range(size):
            if run.stopped():
                return False
            if slot < len(seeds):
                population.genes[slot] = seeds[slot]
                recost(options, population, slot)
            else:
                randomise(options, population, slot)
        population.slots[:size] = np.argsort(population.fitness[:size], kind="stable")
        run.consider(population.genes[population.slots[0]])
        run.report("search", 0, run.best_cost, float(population.cost[:size].mean()))
        return True

    def _descend(self, *, first: bool) -> bool:
        """Replace one individual by a local optimum. True if that is the best plan so far."""
        run, options, population = self._run, self._options, self._population
        slots = population.slots
        place = 1 + draw(population.random, self._settings.population - 1)
        slot = int(slots[place])
        if first and options.has_target:
            genes = self._descent.reach_target(run.best)
        else:
            # Most individuals are near the best plan; a random one may find another valley.
            if not first and draw(population.random, 2):
                self._leave_the_valley(slot)
            origin = run.best if first else population.genes[slot]
            genes = self._descent.descend(origin)
        population.genes[slot] = genes
        recost(options, population, slot)
        before = run.cutoff
        if run.consider(genes):
            slots[0], slots[place] = slots[place], slots[0]
        return run.best_cost < before

    def _leave_the_valley(self, slot: int) -> None:
        if isinstance(self._descent, SharedDescent):
            kicked = self._descent.kicked(self._run.best, self._population.random)
            self._population.genes[slot] = kicked
        else:
            randomise(self._options, self._population, slot)
