import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from olas_core import Distribution, evaluate, solve
from olas_core.distribution import LONGEST_LEAD_TIME
from olas_core.estimation import estimate
from olas_core.history import History
from olas_core.watch import Cancelled, Watch
from tests.core import delivery_families as families


def history(*taken, part="Gear", supplier="Acme", **more):
    return History(part, supplier, counts=tuple(Counter(taken).items()), **more)


def others(mean=20, spread=3, supplier=None, count=15, **more):
    draw = random.Random(f"{mean} {spread}")
    return [
        history(
            *(max(0, round(draw.gauss(mean, spread))) for _ in range(10)),
            part=f"Part {at}",
            supplier=supplier or f"Firm {at}",
            **more,
        )
        for at in range(count)
    ]


def first(*histories, **options):
    return estimate(histories, wanted=[0], **options)[0]


def distance(one, other):
    days = range(max(one.longest, other.longest) + 1)
    return max(abs(one.probability_within(day) - other.probability_within(day)) for day in days)


def test_the_histogram_takes_deliveries_as_they_are():
    seen = history(3, 3, 3, 7, open_ages=(50,), quoted_lead_time=2)
    assert first(seen, *others(), method="histogram") == Distribution({3: 0.75, 7: 0.25})


@pytest.mark.parametrize("taken", [(0,), (20,), (20,) * 12, (18, 19, 20, 21, 25), (2, 3, 400)])
@pytest.mark.parametrize("company", [[], others()], ids=["alone", "among others"])
def test_all_that_was_seen_and_something_slower_stay_possible(taken, company):
    chances = dict(first(history(*taken), *company).items())
    assert all(chances[periods] > 0 for periods in taken)
    assert sum(chance for periods, chance in chances.items() if periods > max(taken)) > 0.005


@pytest.mark.parametrize("company", [[], others()], ids=["alone", "among others"])
def test_it_tends_to_the_histogram_as_deliveries_grow(company):
    shares = {10: 0.5, 11: 0.2, 30: 0.25, 90: 0.05}
    distances = []
    for deliveries in (20, 200, 2_000, 200_000):
        counts = tuple((periods, share * deliveries) for periods, share in shares.items())
        fitted = first(History("Gear", "Acme", counts=counts), *company)
        distances.append(distance(fitted, Distribution(shares)))
    assert distances == sorted(distances, reverse=True)
    assert distances[2] < 0.03
    assert distances[3] < 0.001


@pytest.mark.parametrize("company", [[], others(10, 1)], ids=["alone", "among others"])
def test_repeated_long_delays_are_not_smoothed_away(company):
    assert 1 - first(history(*(10, 11) * 5, 60, 62, 64), *company).probability_within(59) > 0.1


def test_fewer_deliveries_leave_more_room_for_delay():
    few, many = (first(history(*(18, 20, 22) * times), *others()) for times in (1, 30))
    assert 1 - few.probability_within(24) > 2 * (1 - many.probability_within(24))


def test_an_overdue_open_order_counts_as_at_least_that_long():
    taken = (18, 19, 20, 21, 22)
    cases = history(*taken), history(*taken, 60), history(*taken, open_ages=(60,))
    ignored, delivered, overdue = (1 - first(c, *others()).probability_within(60) for c in cases)
    assert overdue > 2 * delivered > 10 * ignored
    assert overdue > 0.03


def test_two_overdue_orders_in_ten_are_a_real_risk():
    assert (
        1 - first(history(*(10, 11, 11, 12) * 2, open_ages=(21, 26))).probability_within(20) > 0.08
    )


def test_a_young_open_order_is_not_taken_for_a_quick_delivery():
    taken = (18, 19, 20, 21, 22)
    without, young = (first(history(*taken, open_ages=ages), *others()) for ages in ((), (2,) * 5))
    assert young.probability_within(5) < 0.002
    assert distance(without, young) < 0.05


def test_with_many_orders_open_ones_count_as_in_kaplan_meier():
    seen = History("Gear", "Acme", counts=((10, 4e3), (20, 2e3), (30, 2e3)), open_ages=(15,) * 2000)
    assert distance(first(seen), Distribution({10: 0.4, 20: 0.3, 30: 0.3})) < 0.005


def test_it_borrows_from_the_same_supplier():
    file = [*others(20, 1, "Steady"), *others(20, 7, "Erratic")]
    steady, erratic = (first(history(19, 21, supplier=s), *file) for s in ("Steady", "Erratic"))
    assert erratic.quantile(0.9) >= steady.quantile(0.9) + 3


def test_it_borrows_from_the_whole_file():
    calm, wild = (first(history(39, 41), *others(40, spread)) for spread in (1, 12))
    assert wild.quantile(0.9) >= calm.quantile(0.9) + 5


def test_a_quote_alone_is_kept_no_better_than_the_other_quotes():
    quoted = history(quoted_lead_time=20)
    kept, broken = (first(quoted, *others(mean, 2, quoted_lead_time=20)) for mean in (18, 30))
    assert 0.5 < kept.probability_within(20) < 0.95
    assert broken.probability_within(20) < 0.15


def test_a_quote_in_the_wrong_unit_gives_way_to_deliveries():
    seen = history(27, 28, 28, 29, 30, 31, quoted_lead_time=4)
    assert 27 <= first(seen, *others(quoted_lead_time=19)).quantile(0.5) <= 31


def test_a_quote_stands_where_the_file_has_no_orders():
    assert first(history(quoted_lead_time=9)) == Distribution({9: 1.0})
    assert first(history(quoted_lead_time=9, open_ages=(15,))).quantile(0.5) > 9
    with pytest.raises(ValueError, match="nothing is known of the lead time of Gear from Acme"):
        first(history())


def test_one_mistyped_year_does_not_move_the_other_offers():
    file = others()
    slipped = replace(file[-1], counts=(*file[-1].counts, (385, 1)))
    assert abs(first(*file).quantile(0.95) - first(*file[:-1], slipped).quantile(0.95)) <= 2


def test_the_order_of_the_file_does_not_matter():
    file = [*others(20, 1, "Steady", 5), *others(30, 7, count=5), history(quoted_lead_time=4)]
    assert estimate(file) == estimate(file[::-1])[::-1]


@pytest.mark.parametrize("seed", range(12))
def test_any_odd_file_gives_distributions(seed):
    draw = random.Random(seed)

    def periods():
        return draw.choice([0, 0, 1, 2, draw.randrange(60), draw.randrange(900), LONGEST_LEAD_TIME])

    file = [
        History(
            f"Part {at}",
            draw.choice("AB"),
            counts=tuple((periods(), draw.choice([1e-6, 0.3, 1, 7, 1e12])) for _ in range(at % 4)),
            open_ages=tuple(periods() for _ in range(draw.choice([0, 0, 1, 30]))),
            quoted_lead_time=periods() if at % 4 == 0 or draw.random() < 0.5 else None,
        )
        for at in range(draw.choice([1, 2, 9]))
    ]
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        fitted = estimate(file, period_days=draw.choice([1, 1.4, 7]))
    for seen, lead_time in zip(file, fitted, strict=True):
        assert lead_time.longest >= max((0, *seen.open_ages, *dict(seen.counts)))


@pytest.mark.parametrize("options", [{"method": "kernel"}, {"period_days": 0}])
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError, match="must be"):
        first(history(3), **options)


def test_progress_is_reported_and_can_cancel():
    shares = []
    estimate(others(), watch=Watch(show=lambda _, share: shares.append(share)))
    assert shares[-1] == 1
    with pytest.raises(Cancelled):
        estimate(others(), watch=Watch(lambda: True))


@pytest.mark.parametrize("family", [families.gamma, families.disrupted])
def test_plans_from_twelve_deliveries_keep_their_promise_where_the_histogram_fails(family):
    gaps = {"predictive": [], "histogram": []}
    for seed in range(3):
        rng = np.random.default_rng(seed)
        truth = families.assembly(family, rng)
        histories = families.draw_histories(truth, 12, rng)
        for method, found in gaps.items():
            result = solve(families.believing(truth, estimate(histories, method)), method="exact")
            real = evaluate(truth, result.plan)
            found.append(result.cost.on_time_probability - real.on_time_probability)
    assert abs(np.mean(gaps["predictive"])) < 0.1
    assert np.mean(gaps["histogram"]) > 0.8


def test_thirty_parts_on_the_same_two_orders_tell_no_more_than_one():
    def file(parts, together):
        return [history(20, 22, part=f"Part {at}", parts_per_order=together) for at in range(parts)]

    alone, together, apart = first(*file(1, 1)), first(*file(30, 30)), first(*file(30, 1))
    assert distance(alone, together) < 0.03
    assert abs(together.quantile(0.99) - alone.quantile(0.99)) <= 2
    assert apart.quantile(0.99) < alone.quantile(0.99) - 10


def test_an_order_holds_at_least_one_part():
    with pytest.raises(ValueError, match="at least one part"):
        history(3, parts_per_order=0.5)
