"""The paper's tables 3 to 8 and figure 3, from trials, with the gap to the proved optimum added."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter
from statistics import fmean
from typing import TypeAlias

from olas_core.experiments import Trial
from olas_planner.base.table import Field, Style, Table

_Measure: TypeAlias = Callable[[Trial], float]

_SEARCH_TITLES = {
    "plain": "Table 3: plain",
    "perturbation": "Table 4: perturbation",
    "heuristic": "Table 5: heuristic",
    "paper": "Table 6: both",
    "memetic": "Added: memetic",
}
_PAPERS_VARIANTS = ("plain", "perturbation", "heuristic", "paper")
_FIGURE_GENERATIONS = (0, 10, 20, 50, 100, 200, 300, 500, 750, 1000, 1500, 2000, 3000, 5000)
_LONGEST_BAR = 50


def search_tables(trials: Sequence[Trial]) -> list[Table]:
    """Tables 3 to 6, and their like for the memetic variant."""
    return [
        _means(title, trials, "count", _search_columns(variant))
        for variant, title in _SEARCH_TITLES.items()
    ]


def bounds_table(trials: Sequence[Trial]) -> Table:
    columns: dict[str, _Measure] = {
        "Search over lower bound (%)": lambda t: _gap(_paper(t), t.lower_bound),
        "Upper bound over search (%)": lambda t: _gap(t.risk_taking, _paper(t)),
        "Optimum over lower bound (%)": lambda t: _gap(t.optimum, t.lower_bound),
        "Proof (ms)": lambda t: 1000 * t.proof_seconds,
    }
    return _means("Table 7: bounds", trials, "count", columns)


def behaviour_table(trials: Sequence[Trial]) -> Table:
    columns: dict[str, _Measure] = {
        "Risk-avoiding over search (%)": lambda t: _gap(t.risk_avoiding, _paper(t)),
        "Risk-taking over search (%)": lambda t: _gap(t.risk_taking, _paper(t)),
        "Risk-taking over risk-avoiding (%)": lambda t: _gap(t.risk_taking, t.risk_avoiding),
        "Search over optimum (%)": lambda t: _gap(_paper(t), t.optimum),
    }
    return _means("Table 8: behaviour", trials, "group", columns)


def convergence_figure(trial: Trial) -> Table:
    """Figure 3, with bars made of text."""
    search = trial.searches["paper"]
    last = len(search.costs) - 1
    shown = sorted({search.found_in, last, *(g for g in _FIGURE_GENERATIONS if g < last)})
    widest = _gap(search.costs[0], trial.optimum)
    rows = []
    for generation in shown:
        gap = _gap(search.costs[generation], trial.optimum)
        bar = "#" * round(_LONGEST_BAR * gap / widest) if widest > 0 else ""
        to_last = _gap(search.costs[generation], search.best)
        rows.append((generation, _fixed(to_last), _fixed(gap), bar))
    fields = (
        Field("Generation", Style.COUNT),
        Field("Over last generation (%)", Style.NUMBER),
        Field("Over optimum (%)", Style.NUMBER),
        Field(""),
    )
    return Table("Figure 3: convergence", fields, tuple(rows))


def _search_columns(variant: str) -> dict[str, _Measure]:
    def best(trial: Trial) -> float:
        return trial.searches[variant].best

    def best_known(trial: Trial) -> float:
        return min(trial.searches[each].best for each in _PAPERS_VARIANTS)

    return {
        "Generation of best plan": lambda t: t.searches[variant].found_in,
        "Start over end (%)": lambda t: _gap(t.searches[variant].costs[0], best(t)),
        "Over best known (%)": lambda t: _gap(best(t), best_known(t)),
        "Over optimum (%)": lambda t: _gap(best(t), t.optimum),
        "Time (ms)": lambda t: 1000 * t.searches[variant].seconds,
    }


def _means(title: str, trials: Sequence[Trial], by: str, columns: Mapping[str, _Measure]) -> Table:
    """A row for each value of the trials' attribute ``by``; for sizes, one more for them all."""
    key = attrgetter(by)
    families = {
        str(name): [t for t in trials if key(t) == name] for name in sorted(set(map(key, trials)))
    }
    if by == "count":
        families["All"] = list(trials)
    rows = tuple(
        (name, *(_fixed(fmean(map(measure, family))) for measure in columns.values()))
        for name, family in families.items()
    )
    first = Field("Components" if by == "count" else "Group")
    return Table(title, (first, *(Field(header, Style.NUMBER) for header in columns)), rows)


def _paper(trial: Trial) -> float:
    return trial.searches["paper"].best


def _gap(cost: float, reference: float) -> float:
    """In percent, as the paper gives it."""
    return 100 * (cost - reference) / reference


def _fixed(figure: float) -> str:
    return f"{figure:z,.2f}"
