from datetime import date

import pytest

from olas_planner.planning import RunOptions, make_plan
from tests.planner.study.documents import bare_offer, chances, errors_of, places, said, study_of

JUNE, JULY = date(2027, 6, 7), date(2027, 7, 5)
PARTS = {
    "components": [{"component": "X", "holding_cost": 1}, {"component": "Y", "holding_cost": 2}],
    "offers": [bare_offer("X", price=0), bare_offer("Y", price=0)],
    "lead_times": chances({1: 0.5, 2: 0.2, 5: 0.3}, "X") + chances({2: 0.6, 3: 0.1, 6: 0.3}, "Y"),
}


def link(parent, component, quantity=None, **cells):
    return {"parent": parent, "component": component, "quantity": quantity} | cells


BILL = [link("A", "X"), link("A", "Y"), link("B", "X", 2)]


def report_of(settings=None, **sheets):
    return make_plan(study_of(settings, **PARTS | sheets), RunOptions())


def test_the_known_answer():
    products = [
        {"product": "A", "backlog_cost": 6, "volume": 3},
        {"product": "B", "backlog_cost": 1},
    ]
    report = report_of({"backlog_cost": None}, products=products, bill_of_materials=BILL)
    assert report.result.cost.total == pytest.approx(7.3)
    assert (report.result.optimal, report.result.plan) == (True, ((0, 5), (0, 6)))
    by_product, where_used = report.details
    assert [row[0] for row in by_product.rows] == ["A", "B"]
    assert [row[:2] for row in where_used.rows] == [("X", "A"), ("X", "B"), ("Y", "A")]


def test_the_schedule_adds_up_a_shared_parts_needs_for_a_date():
    builds = (("A", JUNE, 10), ("B", JUNE, 3), ("B", JULY, 2))
    demand = [{"product": name, "due_date": day, "quantity": units} for name, day, units in builds]
    report = report_of(bill_of_materials=BILL, demand=demand)
    found = {(o["Component"], o["Due date"]): o["Quantity"] for o in report.schedule.records()}
    assert found == {("X", JUNE): 16, ("Y", JUNE): 10, ("X", JULY): 4}
    assert [each.volume for each in report.study.problem.products] == [10, 5]


def test_quantities_multiply_and_the_largest_offset_counts():
    bill = [
        link("A", "Sub", 2, offset=3),
        link("Sub", "X", 3, offset=1),
        link("A", "X", 4),
        link("A", "Y"),
    ]
    study = study_of({"due_date": JUNE, "quantity": 2}, **PARTS, bill_of_materials=bill)
    assert study.problem.products[0].quantities == {"X": 10, "Y": 1}
    assert [part.needs for part in study.parts] == [((date(2027, 6, 3), 20),), ((JUNE, 2),)]


def test_a_misspelt_parent_does_not_pass_for_a_product_in_silence():
    bill = [link("Gear pump", "X"), link("Gear-pump", "Y"), link("Gear pump 2", "Y")]
    study = study_of(**PARTS, bill_of_materials=bill)
    near = [each for each in study.warnings if "nearly matches" in each.cause]
    assert places(near) == ["Bill of materials!A3"]


def test_each_build_is_made_to_the_bill_of_its_due_date():
    bill = [link("A", "X", valid_to=date(2027, 6, 30)), link("A", "Y", valid_from=date(2027, 7, 1))]
    demand = [{"due_date": day, "quantity": 5} for day in (JUNE, JULY)]
    report = report_of(bill_of_materials=bill, demand=demand)
    assert [(o["Component"], o["Due date"]) for o in report.schedule.records()] == [
        ("X", JUNE),
        ("Y", JULY),
    ]


def test_each_product_keeps_its_own_target():
    products = [{"product": "A"}, {"product": "B", "on_time_target": 0.9}]
    report = report_of({"backlog_cost": 0.1}, products=products, bill_of_materials=BILL)
    a, b = report.result.cost.products
    assert a.on_time_probability < 0.9 <= b.on_time_probability


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        (
            {"bill_of_materials": [*BILL, link("A", "S"), link("S", "T"), link("T", "S")]},
            "Bill of materials!B7",
            "S → T",
        ),
        ({"bill_of_materials": [*BILL, link("A", "A")]}, "Bill of materials!B5", "loop: A → A"),
        ({"bill_of_materials": [*BILL, link("B", "Z")]}, "Bill of materials!B5", "Z has no offer"),
        ({"products": [{"product": "A"}, {"product": "C"}]}, "Products!A3", "C has no parts"),
        (
            {"demand": [{"due_date": JUNE, "quantity": 1, "product": "C"}]},
            "Demand!C2",
            "C has no parts",
        ),
        ({"demand": [{"due_date": JUNE, "quantity": 1}]}, "Demand!C2", "which product"),
        (
            {"bill_of_materials": [*BILL, link("C", "X", valid_to=date(2020, 1, 1))]},
            "Bill of materials!A5",
            "C has no parts on",
        ),
    ],
)
def test_a_fault_in_the_structure_names_its_cell(sheets, place, words):
    errors = errors_of(**PARTS | {"bill_of_materials": BILL} | sheets)
    assert places(errors) == [place]
    assert words in said(errors)
