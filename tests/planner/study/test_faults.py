from datetime import date

import pytest

from olas_core.watch import Cancelled
from olas_planner.base.faults import Fault, InputError, cell_name
from olas_planner.study import build
from olas_planner.study.build import build_study
from olas_planner.study.names import NearNames
from olas_planner.study.offers import product
from olas_planner.workbook.document import BadCell
from olas_planner.workbook.sheets import COMPONENTS, LEAD_TIMES, OFFERS, SHEETS
from tests.planner.study.documents import (
    bare_offer,
    chances,
    delivery,
    document,
    errors_of,
    offer,
    places,
    said,
    study_of,
)

UNREAD = BadCell("#N/A", "The cell shows #N/A.", "Correct its formula.")


def test_cell_names_and_the_text_of_a_fault():
    assert [cell_name(0, column) for column in (0, 25, 26, 702)] == ["A1", "Z1", "AA1", "AAA1"]
    fault = Fault("Wrong.", "Mend it.", file="a.xlsx", sheet="Offers", cell="D2")
    assert str(fault) == "a.xlsx, sheet Offers, cell D2: Wrong. Mend it."


def test_all_problems_come_at_once_in_the_order_of_the_sheets():
    errors = errors_of(
        {"backlog_cost": -1},
        components=[
            {"component": "Gear", "quantity_per_product": 0},
            {"component": "Gear"},
            {"component": "Shaft", "current_supplier": "Nobody"},
            {"component": "Seal"},
            {"component": "Pin"},
        ],
        offers=[
            offer(price=-3),
            offer("Shaft"),
            offer("Shaft"),
            offer("Pin", most_likely=9),
            offer(supplier="Best", longest=None),
            offer(supplier=None),
        ],
        lead_times=[*chances({1: 0.5, 2: 0.4}, "Pin"), *chances({-1: 1}, supplier="Best")],
        demand=[{"due_date": date(2204, 1, 1), "quantity": 1}],
        closures=[{"to": date(2027, 1, 1)}],
    )
    expected = {
        "Settings!B2": "negative",
        "Components!C2": "too low",
        "Components!A3": "duplicate of row 2",
        "Components!E4": "matches no single offer",
        "Components!A5": "has no offer",
        "Offers!D2": "negative",
        "Offers!B4": "duplicate of row 3",
        "Offers!H5": "out of order",
        "Offers!H6": "lacks Longest",
        "Offers!B7": "blank",
        "Lead times!E2": "add up to 90%",
        "Lead times!D4": "negative",
        "Demand!A2": "2204",
        "Closures!A2": "blank",
    }
    assert places(errors) == list(expected)
    for error, cause in zip(errors, expected.values(), strict=True):
        assert cause in error.cause
        assert error.remedy.endswith((".", "?"))
        assert error.spot.sheet == error.sheet


SOUND = {
    "components": [{"component": "Gear"}],
    "offers": [offer()],
    "lead_times": chances({3: 1}),
    "demand": [{"due_date": date(2027, 6, 7), "quantity": 1}],
    "closures": [{"from": date(2027, 1, 1)}],
}


@pytest.mark.parametrize(
    ("sheet", "index"),
    [
        pytest.param(sheet, index, id=f"{sheet.name}-{column.name}")
        for sheet in SHEETS
        if sheet.name.lower().replace(" ", "_") in SOUND
        for index, column in enumerate(sheet.columns)
    ],
)
def test_an_unreadable_cell_is_named_in_every_column(sheet, index):
    given = document(**SOUND)
    given = given.with_table(given.table(sheet).with_values({(0, index): UNREAD}))
    with pytest.raises(InputError) as raised:
        build_study(given)
    named = [fault for fault in raised.value.faults if fault.cause == UNREAD.cause]
    assert places(named) == [f"{sheet.name}!{cell_name(1, index)}"]


def test_blank_rows_are_passed_over():
    study = study_of(**{name: [{}, *rows, {}] for name, rows in SOUND.items()})
    assert (len(study.problem.components), study.warnings) == (1, ())


@pytest.mark.parametrize(
    ("weights", "sound"),
    [
        ({1: 0.33, 2: 0.33, 3: 0.33}, True),
        ({1: 0.167, 2: 0.167, 3: 0.667}, True),
        ({1: 0.5, 2: 0.49}, False),
        ({1: 0.5, 2: 0.4}, False),
        ({1: 0.9, 2: 0.9}, False),
        ({1: 0}, False),
    ],
)
def test_probabilities_may_miss_one_by_rounding_alone(weights, sound):
    sheets = {"offers": [bare_offer()], "lead_times": chances(weights)}
    faults = study_of(**sheets).warnings if sound else errors_of(**sheets)
    assert places(faults) == ["Lead times!E2"]
    assert "not 100%" in said(faults)


@pytest.mark.parametrize(
    ("rows", "cell", "cause"),
    [
        ([*chances({1: 0.5}), *chances({1: 0.5})], "D3", "duplicate of row 2"),
        ([*chances({1: 1}), *chances({2: 4}, column="count")], "E3", "no probability"),
        (chances({1: 0}, column="count"), "F2", "All counts"),
        (chances({4000: 1}), "D2", "too high"),
        (chances({1: 1}, supplier="Best"), "B2", "match no offer"),
    ],
)
def test_faults_in_lead_times(rows, cell, cause):
    (error,) = errors_of(offers=[bare_offer()], lead_times=rows)
    assert error.cell == cell
    assert cause in error.cause


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Nordwerk GmbH", "Nordwerk"),
        ("Nordwrek", "Nordwerk"),
        ("Muller", "Müller"),
        ("GB 1010", "GB-1010"),
        ("GB-1O10", "GB-1010"),
        ("GB-1011", None),
        ("Arm RH", None),
    ],
)
def test_names_that_nearly_match(written, meant):
    assert NearNames(["Nordwerk", "Müller", "GB-1010", "Arm LH"]).near(written) == meant


def test_a_misspelt_name_is_named_by_cell_on_every_sheet():
    bracket = offer("Bracket", "Nordwerk")
    components = [{"component": "Bracket"}]
    for sheet, sheets in (
        (COMPONENTS, {"components": [{"component": "Bracket", "current_supplier": "Nordwrek"}]}),
        (OFFERS, {"components": components, "offers": [bracket, offer("Brakcet", "Best")]}),
        (LEAD_TIMES, {"lead_times": chances({1: 1}, "Brakcet", "Nordwerk")}),
        (LEAD_TIMES, {"lead_times": chances({1: 1}, "Bracket", "Nordwrek")}),
    ):
        (error,) = errors_of(**({"offers": [bracket]} | sheets))
        assert error.sheet == sheet.name
        assert "“Bracket”" in str(error) or "“Nordwerk”" in str(error)
    study = study_of(
        offers=[bracket, offer("Seal", "Nordwerk AG")],
        deliveries=[delivery(3, 0, "Brakcet", "Nordwerk"), delivery(3, 0, "Bracket", "Nordwrek")],
    )
    assert places(study.warnings) == ["Offers!B3", "Deliveries!A2", "Deliveries!B3"]


def test_a_flood_of_errors_is_cut_short_and_counted():
    errors = errors_of(offers=[offer(f"Part {index}", price=-1) for index in range(600)])
    assert len(errors) == 501
    assert errors[-1].remedy.endswith("99 more like this are not listed.")


def test_limits_are_refused_by_name(monkeypatch):
    offers = [offer(), offer("Shaft"), offer("Seal")]
    monkeypatch.setattr(build, "MAX_ORDERS", 2)
    assert "3 orders; the limit is 2" in said(errors_of(offers=offers, demand=SOUND["demand"]))
    monkeypatch.setattr(product, "MAX_COMPONENTS", 2)
    assert "3 components; the limit is 2" in said(errors_of(offers=offers))


def test_lead_times_too_wide_for_memory_are_refused_before_they_are_built():
    offers = [offer(f"Part {index}", longest=3650) for index in range(5500)]
    assert "the limit is 20,000,000" in said(errors_of(offers=offers))


def test_a_cancelled_check_leaves_nothing_behind():
    def cancel(activity, share):
        if activity == "Measuring lead times":
            raise Cancelled

    given = document({"estimation": "histogram"}, deliveries=[delivery(17)])
    with pytest.raises(Cancelled):
        build_study(given, cancel)
    assert [order.periods for order in build_study(given).orders] == [17]
