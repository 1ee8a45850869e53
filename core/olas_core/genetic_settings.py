"""The parameters of the genetic algorithm. The defaults are the paper's."""

from __future__ import annotations

from dataclasses import dataclass

VARIANTS = ("plain", "perturbation", "heuristic", "paper", "memetic")
"""``paper`` has both the heuristic start and the perturbation; ``memetic`` adds a descent."""


@dataclass(frozen=True, kw_only=True)
class GeneticSettings:
    variant: str = "memetic"
    population: int = 100
    generations: int = 1000
    crossover: float = 0.9
    """The chance that a pair has children."""
    mutation: float = 0.1
    """The chance that an individual mutates."""

    def __post_init__(self) -> None:
        if self.variant not in VARIANTS:
            raise ValueError(f"the variant must be one of {VARIANTS}, not {self.variant!r}")
        if self.population < 2:
            raise ValueError("a population needs at least 2 individuals")
        if self.generations < 0:
            raise ValueError("the number of generations must not be negative")
        if not (0 <= self.crossover <= 1 and 0 <= self.mutation <= 1):
            raise ValueError("the crossover and mutation rates must be from 0 to 1")
