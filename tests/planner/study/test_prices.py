from datetime import date

import pytest

from olas_planner.base.faults import InputError
from tests.planner.study.documents import (
    bare_offer,
    chances,
    delivery,
    errors_of,
    offer,
    places,
    said,
    study_of,
)

BREAKS = [
    offer(price=8, minimum_quantity=1000),
    offer(price=10),
    offer(price=9, minimum_quantity=100),
]
YEARS = [
    bare_offer(price=10, valid_to=date(2027, 12, 31)),
    bare_offer(price=11, valid_from=date(2028, 1, 1), valid_to=date(9999, 12, 31)),
]


def first_offer(study):
    return study.problem.components[0].offers[0]


@pytest.mark.parametrize(("products", "price"), [(None, 10), (49, 10), (50, 9), (500, 8)])
def test_the_break_goes_by_the_units_ordered(products, price):
    components = [{"component": "Gear", "quantity_per_product": 2}]
    study = study_of({"quantity": products}, components=components, offers=BREAKS)
    assert first_offer(study).price == price
    assert BREAKS[study.facts[0][0].row]["price"] == price


def test_the_smallest_due_quantity_sets_the_break_and_the_row_is_named():
    demand = [{"due_date": date(2027, 6, day), "quantity": n} for day, n in ((7, 5000), (14, 150))]
    study = study_of(offers=BREAKS, demand=demand)
    note = "Price 9.00 of row 4 (from 100 units), for an order of 150"
    assert study.facts[0][0].price_note == note
    assert note in said(study.warnings)
    assert places(study.warnings) == ["Offers!D4"]


@pytest.mark.parametrize(
    ("terms", "sheets"),
    [
        ({"quoted_lead_time": 30}, {}),
        ({}, {"lead_times": chances({29: 0.2, 30: 0.6, 50: 0.2})}),
        ({}, {"deliveries": [delivery(took) for took in (29, 30, 50)]}),
        ({"shortest": 20, "most_likely": 30, "longest": 50}, {}),
    ],
)
def test_validity_goes_by_the_day_of_the_order_not_the_due_date(terms, sheets):
    def price(due):
        settings = {"due_date": due, "estimation": "histogram"}
        return first_offer(study_of(settings, offers=[YEARS[0] | terms, YEARS[1]], **sheets)).price

    assert (price(date(2028, 1, 30)), price(date(2028, 1, 31))) == (10, 11)


def test_without_a_due_date_todays_price_counts_and_of_two_the_newer():
    starts = {8: date(2025, 1, 1), 9: date(2026, 1, 1), 10: date(2027, 6, 1)}
    study = study_of(offers=[offer(price=p, valid_from=start) for p, start in starts.items()])
    assert first_offer(study).price == 9


def test_terms_on_one_row_hold_for_the_offers_other_rows():
    study = study_of(
        {"quantity": 100, "contract_volume": 10},
        components=[{"component": "Gear", "current_supplier": "Best"}],
        offers=[
            offer(quoted_lead_time=4, switching_cost=50, rule="required"),
            bare_offer(price=9, minimum_quantity=100),
            offer(supplier="Best"),
        ],
    )
    acme, best = study.problem.components[0].offers
    assert (acme.price, acme.quoted_lead_time, acme.switching_cost) == (9, 4, 5)
    assert (acme.lead_time, best.excluded) == (best.lead_time, True)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [({"valid_to": date(2026, 12, 31)}, "no price"), ({"minimum_quantity": 50}, "at least 50")],
)
def test_a_price_that_does_not_apply_is_used_only_for_want_of_another(terms, cause):
    lapsed = offer(price=5, **terms)
    study = study_of({"quantity": 10}, offers=[lapsed, offer(supplier="Best")])
    assert first_offer(study).excluded
    assert study.problem.components[0].holding_cost == pytest.approx(0.01)
    assert cause in said(study.warnings)
    alone = study_of({"quantity": 10}, offers=[lapsed])
    assert not first_offer(alone).excluded
    assert "For want of another" in said(alone.warnings)


def test_a_price_unit_divides_the_price():
    assert first_offer(study_of(offers=[offer(price=250, price_unit=100)])).price == 2.5
    assert first_offer(study_of(deliveries=[delivery(3, price=250, price_unit=100)])).price == 2.5


def test_contradicting_rows():
    backwards = offer(valid_from=date(2027, 2, 1), valid_to=date(2027, 1, 1))
    assert places(errors_of(offers=[backwards])) == ["Offers!M2"]
    rules = [offer(rule="required"), offer(rule="excluded", minimum_quantity=5)]
    assert places(errors_of(offers=rules)) == ["Offers!J3"]
    assert places(errors_of(offers=[BREAKS[0], BREAKS[0] | {"price": 7}])) == ["Offers!B3"]


def priced_in(*currencies):
    return [offer(supplier=f"Firm {n}", currency=each) for n, each in enumerate(currencies)]


@pytest.mark.parametrize("currencies", [("EUR", "€", "eur", None), ("USD", "USD", "$")])
def test_spellings_of_one_currency(currencies):
    assert study_of(offers=priced_in(*currencies)).currency == currencies[0]


def test_mixed_currencies_are_refused_at_the_odd_price():
    (error,) = errors_of(offers=priced_in("EUR", "USD", "EUR"))
    assert error.cell == "O3"
    assert "in USD, and that currency has no rate" in error.cause
    assert places(errors_of({"currency": "EUR"}, offers=priced_in("$"))) == ["Offers!O2"]
    assert places(errors_of(offers=priced_in("$", "$", "USD", "CAD"))) != []
    paid = [delivery(3, currency="EUR"), delivery(3, supplier="Best", currency="GBP")]
    assert places(errors_of(deliveries=paid)) == ["Deliveries!L3"]


@pytest.mark.parametrize("price", [None, "n/a", -3])
def test_a_faulty_price_is_not_also_called_zero(price):
    with pytest.raises(InputError) as raised:
        study_of(offers=[offer(), offer(supplier="Best", price=price)])
    assert [(fault.severity, fault.cell) for fault in raised.value.faults] == [("error", "D3")]


def test_zeros_that_may_mean_not_maintained_are_pointed_out():
    assert places(study_of(offers=[offer(), offer(supplier="Best", price=0)]).warnings) == [
        "Offers!D3"
    ]
    premiums = [offer(price=0), offer(policy="express", price=2)]
    assert study_of(offers=premiums).warnings == ()
    assert "day of the order" in said(study_of(offers=[bare_offer(quoted_lead_time=0)]).warnings)
