from datetime import date, timedelta

import pytest

from olas_planner.importing.erp.statuses import Status, status_of
from olas_planner.workbook.document import BadCell
from tests.planner.study.documents import (
    START,
    bare_offer,
    delivery,
    errors_of,
    offer,
    places,
    said,
    study_of,
)


def study_with(*rows, settings=None, **sheets):
    return study_of({"estimation": "histogram"} | (settings or {}), deliveries=rows, **sheets)


def lead_times(*rows, **options):
    """An open order's is in a list of its own."""
    orders = study_with(*rows, **options).orders
    return [order.periods if order.received else [order.periods] for order in orders]


@pytest.mark.parametrize(
    ("period", "expected"),
    [("day", [0, 6, 7]), ("working day", [0, 4, 5]), ("week", [0, 1, 1])],
)
def test_lead_times_are_in_the_periods_calendar(period, expected):
    closures = [{"from": START + timedelta(2), "supplier": "Acme"}]
    rows = map(delivery, (0, 7, 8))
    assert lead_times(*rows, settings={"period": period}, closures=closures) == expected


def test_deliveries_alone_give_each_pair_at_its_latest_price_above_zero():
    study = study_with(
        delivery(3, after=20, price=12),
        delivery(3, after=30, price=0),
        delivery(40, after=0, price=11),
        delivery(3, after=31, price=99, status="cancelled"),
        delivery(3, after=32, price=None),
        delivery(4, supplier="Best", price=13),
        delivery(5, component="Shaft", price=2),
        delivery(5, component="Sample", price=0),
    )
    assert [
        (part.name, each.supplier, each.price)
        for part in study.problem.components
        for each in part.offers
    ] == [("Gear", "Acme", 12), ("Gear", "Best", 13), ("Shaft", "Acme", 2)]
    assert study.facts[0][0].price_note.endswith("2025-01-26")
    assert "leaves out 1 part" in said(study.warnings)


def test_a_negative_latest_price_is_named_and_the_one_before_taken():
    study = study_with(delivery(3), delivery(3, after=5, price=-10))
    assert study.problem.components[0].offers[0].price == 10
    assert places(study.warnings) == ["Deliveries!F3"]


def test_offers_keep_their_own_price():
    study = study_with(delivery(3, price=99), delivery(3, supplier="Gone"), offers=[bare_offer()])
    assert [(each.supplier, each.price) for each in study.problem.components[0].offers] == [
        ("Acme", 10)
    ]


def test_a_split_delivery_counts_once_at_its_last_receipt():
    rows = [delivery(9, order="PO-1"), delivery(4, order="po-1"), delivery(5, order="PO-2")]
    assert lead_times(*rows) == [9, 5]
    assert study_with(*rows).delivery_rows.usable == 3


def test_rows_without_an_order_number_and_lines_of_one_order_count_apart():
    assert lead_times(delivery(9), delivery(4)) == [9, 4]
    lines = (delivery(took, order="PO-1", order_line=str(took)) for took in (9, 4))
    assert lead_times(*lines) == [9, 4]


def test_an_open_order_is_at_least_as_long_as_it_has_been_open():
    rows = [delivery(10), delivery(None, after=3), delivery(20, after=10)]
    assert lead_times(*rows) == [10, [27], 20]
    assert study_with(*rows).histories[0].open_ages == (27,)


def test_an_order_with_a_part_outstanding_is_open():
    assert lead_times(delivery(2, order="A"), delivery(None, order="A"), delivery(9)) == [[9], 9]


def test_open_orders_lengthen_the_estimate():
    def mean(*more):
        rows = [*(delivery(10 + n % 3, after=n * 10) for n in range(8)), *more]
        return study_of(deliveries=rows).problem.components[0].offers[0].lead_time.mean

    assert mean(delivery(None, after=55), delivery(None, after=60)) > mean()


def test_history_as_of_makes_later_receipts_open_and_drops_later_orders():
    rows = [delivery(5), delivery(30, after=2), delivery(1, after=20)]
    assert lead_times(*rows, settings={"history_as_of": START + timedelta(10)}) == [5, [8]]


def test_the_history_window_keeps_recent_orders():
    rows = [delivery(50), delivery(5, after=300), delivery(7, supplier="Gone")]
    study = study_with(*rows, settings={"history_window": 6})
    (only,) = study.problem.components[0].offers
    assert dict(only.lead_time.items()) == {5: 1}
    assert "“Gear from Gone”" in said(study.warnings)


def test_every_row_left_out_is_counted_and_listed_by_cell():
    rows = {
        "cancelled": (delivery(3, status="Cancelled"), "H"),
        "not yet ordered": (delivery(None, status="Draft"), "H"),
        "returned": (delivery(3, quantity=-2), "J"),
        "with nothing received": (delivery(3, quantity=0), "J"),
        "with no order date": (delivery(3, order_date=BadCell("n/a", "No date.", "Mend.")), "D"),
        "with no receipt date": (delivery(None, status="closed"), "E"),
        "received before the order": (delivery(-1), "E"),
        "with an impossible date": (delivery(3, receipt_date=date(2204, 1, 9)), "E"),
        "with no supplier": (delivery(3, supplier=None), "B"),
    }
    study = study_with(delivery(6), *(row for row, _ in rows.values()))
    assert [order.periods for order in study.orders] == [6]
    assert study.delivery_rows == (10, 1, 1, tuple((reason, 1) for reason in rows))
    assert [fault.cell for fault in study.left_out] == [
        f"{column}{line}" for line, (_, column) in enumerate(rows.values(), 3)
    ]
    assert "Of 10 delivery rows, 1 can be used" in said(study.warnings)


@pytest.mark.parametrize("column", ["order_date", "receipt_date"])
@pytest.mark.parametrize("year", [2204, 25, 1925])
def test_a_mistyped_year_costs_one_row(column, year):
    rows = [delivery(6), delivery(None), delivery(3) | {column: date(year, 1, 8)}]
    assert lead_times(*rows) == [6, [6]]


def test_a_year_that_is_off_by_one_is_pointed_out():
    study = study_with(delivery(20), delivery(365 + 21), delivery(22))
    assert places(study.warnings) == ["Deliveries!E3"]
    assert "386 days" in said(study.warnings)
    assert study_with(delivery(300), delivery(400)).warnings == ()


def test_a_future_receipt_and_a_forgotten_order_are_pointed_out():
    future = study_with(delivery(5), delivery(None), delivery(9, after=900))
    assert "lies in the future" in said(future.warnings)
    assert future.history_as_of == START + timedelta(5)
    forgotten = study_with(delivery(None), delivery(5, after=200))
    assert places(forgotten.warnings) == ["Deliveries!E2"]


def test_a_reversal_takes_back_its_receipt():
    rows = [
        delivery(4, order="A", quantity=5, status="101"),
        delivery(9, order="A", quantity=7, status="101"),
        delivery(10, order="A", quantity=-7, status="102"),
    ]
    assert lead_times(*rows) == [4]
    assert study_with(*rows).delivery_rows.reasons == (("reversed", 2),)


def test_a_return_leaves_the_receipt_standing():
    rows = [delivery(4, order="A", quantity=5), delivery(30, order="A", status="Return")]
    assert lead_times(*rows) == [4]


@pytest.mark.parametrize(
    ("status", "texts"),
    [
        (Status.CANCELLED, ["Canceled", "cancel", "Annulée", "storniert", "L", "Gelöscht"]),
        (Status.RETURN, ["Returned", "Retour fournisseur", "Rücklieferung", "122"]),
        (Status.REVERSAL, ["Reversal", "Storno", "102"]),
        (Status.UNSENT, ["Draft", "RFQ Sent", "Brouillon"]),
        (Status.COMPLETE, ["Closed", "Fully received", "Livré", "erledigt"]),
        (Status.ORDINARY, ["Open", "101", "Not cancelled", "Partially received", "To Receive"]),
    ],
)
def test_statuses(status, texts):
    assert {text: status_of(text) for text in texts} == dict.fromkeys(texts, status)


def test_orders_without_a_policy_count_towards_the_usual_one():
    offers = [offer(policy="express", price=9), offer(policy="Standard")]
    study = study_with(delivery(20), delivery(3, policy="Express"), offers=offers)
    assert [each.lead_time.longest for each in study.problem.components[0].offers] == [3, 20]
    assert places(study.warnings) == ["Deliveries!C2"]


def test_with_no_usable_row_the_first_causes_are_shown():
    errors = errors_of(deliveries=[delivery(-1)])
    assert "No part has both a usable delivery and a price" in said(errors)


def test_an_edit_is_not_answered_from_memory():
    assert lead_times(delivery(8)) == [8]
    assert lead_times(delivery(8), settings={"period": "week"}) == [2]
    assert lead_times(delivery(15), settings={"period": "week"}) == [3]
