import math
from dataclasses import replace

import numpy as np
import pytest

from olas_core import Choice, evaluate
from olas_core.analysis import replacement
from olas_core.analysis.replacement import rank_replacements
from olas_core.instances import market
from tests.core.analysis.cases import StopAfter, awkward_problems, least, least_with


def savings_by_enumeration(problem, kept, open_parts):
    base = least_with(problem, {i: problem.components[i].offers[o] for i, o in kept.items()})
    savings = {}
    for index in open_parts:
        for number, offer in enumerate(problem.components[index].offers):
            trial = {**kept, index: number}
            total = least_with(
                problem, {i: problem.components[i].offers[o] for i, o in trial.items()}
            )
            if number != kept[index] and not offer.excluded and total < math.inf:
                savings[index, number] = base - total
    return base, savings


def test_singles_and_turns_match_enumeration():
    rng, most_turns, ignored = np.random.default_rng(4), 0, 0
    for problem in awkward_problems(120, seed=4):
        today = tuple(
            Choice(0 if part.pinned_lead_time else int(rng.integers(len(part.offers))), 2)
            for part in problem.components
        )
        found = rank_replacements(problem, today)
        kept = {index: choice.offer for index, choice in enumerate(today)}
        assert found.target_ignored == (savings_by_enumeration(problem, kept, ())[0] == math.inf)
        if found.target_ignored:
            problem, ignored = replace(problem, on_time_target=None), ignored + 1
        open_parts = set(kept)
        base, savings = savings_by_enumeration(problem, kept, open_parts)
        assert found.complete
        assert found.today == evaluate(problem, today)
        assert found.retimed.total == pytest.approx(base)
        assert found.best.total == pytest.approx(least(problem))
        singles = {(each.component, each.offer): each.saving for each in found.singles}
        assert singles == pytest.approx(savings, abs=1e-7)
        assert list(singles.values()) == sorted(singles.values(), reverse=True)
        for turn in found.turns:
            assert turn.saving == pytest.approx(max(savings.values()), abs=1e-7)
            kept[turn.component] = turn.offer
            open_parts.remove(turn.component)
            base, savings = savings_by_enumeration(problem, kept, open_parts)
            assert turn.cost.total == pytest.approx(base)
        assert max(savings.values(), default=0) < 1e-7
        most_turns = max(most_turns, len(found.turns))
    assert most_turns >= 2
    assert ignored


def test_a_stop_keeps_the_singles_so_far_and_names_no_first_turn():
    watch = StopAfter(7)
    found = rank_replacements(market(6, seed=0), (Choice(0, 20),) * 6, watch)
    assert (found.complete, len(found.singles), found.turns) == (False, 5, ())


def test_a_shortlist_saves_solves_and_keeps_the_savings_true(monkeypatch):
    problem, today = market(12, seed=0), (Choice(0, 20),) * 12
    full, short = StopAfter(math.inf), StopAfter(math.inf)
    everything = rank_replacements(problem, today, full)
    monkeypatch.setattr(replacement, "affordable", lambda *_: 3)
    found = rank_replacements(problem, today, short)
    assert (everything.shortlist, found.shortlist) == (None, 3)
    assert len(short.seen) < len(full.seen)
    assert found.singles == everything.singles
    assert found.turns == everything.turns


def test_the_number_of_turns_can_be_limited():
    problem, today = market(8, seed=0), (Choice(0, 20),) * 8
    turns = rank_replacements(problem, today).turns
    assert len(turns) > 2
    assert rank_replacements(problem, today, most_turns=2).turns == turns[:2]
