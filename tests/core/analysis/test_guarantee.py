import math
from dataclasses import replace

import pytest

from olas_core import Distribution, Offer, solve
from olas_core.analysis.guarantee import every_promise, spaced_promises, value_guarantees
from olas_core.instances import market
from tests.core.analysis.cases import StopAfter, awkward_problems, least, least_with


def promised(offer, within):
    chances = {}
    for lead_time, chance in offer.lead_time.items():
        chances[min(lead_time, within)] = chances.get(min(lead_time, within), 0) + chance
    return replace(offer, lead_time=Distribution(chances))


def test_premiums_match_enumeration():
    for problem in awkward_problems(100, seed=5):
        part, best = problem.components[1], least(problem)
        promises = {(1, number): every_promise(one) for number, one in enumerate(part.offers)}
        found = value_guarantees(problem, promises)
        assert found.complete
        for curve, offer in zip(found.curves, part.offers, strict=True):
            plain = least_with(problem, {1: offer})
            totals = {n: least_with(problem, {1: promised(offer, n)}) for n in every_promise(offer)}
            totals = {n: total for n, total in totals.items() if total < math.inf}
            assert [point.within for point in curve.points] == list(totals)
            for point in curve.points:
                total = totals[point.within]
                assert point.exact
                assert total + part.quantity * point.premium == pytest.approx(best, abs=1e-7)
                if plain == math.inf:
                    assert point.gain is None
                else:
                    assert total + part.quantity * point.gain == pytest.approx(plain, abs=1e-7)


def test_a_long_range_of_promises_is_spaced_out_in_round_steps():
    offer = Offer("Slow", 1.0, Distribution.from_weights([1.0] * 900, 13))
    assert spaced_promises(offer, 900) == range(13, 913)
    assert list(spaced_promises(offer, 100)) == list(range(20, 911, 10))


def test_a_stop_keeps_the_points_so_far():
    watch = StopAfter(4 + (solve(market(4, seed=0)).plan[0].offer != 0))
    found = value_guarantees(market(4, seed=0), {(0, 0): range(20, 40)}, watch)
    assert not found.complete
    assert [point.within for point in found.curves[0].points] == [20, 21, 22]
