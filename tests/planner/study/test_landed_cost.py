from datetime import date

import pytest

from olas_core import solve
from olas_planner.base.faults import InputError
from olas_planner.export.save import save_document
from olas_planner.importing.load import load_document
from olas_planner.planning import RunOptions, make_plan
from olas_planner.scenarios.changed_data import apply_scenario
from olas_planner.scenarios.sheet import read_scenarios
from olas_planner.study.build import build_study
from olas_planner.study.calendar.countries import Country
from olas_planner.study.calendar.periods import Calendar
from tests.planner.importing.sheets import write_xlsx
from tests.planner.study.documents import bare_offer, delivery, errors_of, places, said, study_of

DUE = date(2027, 6, 7)
SETTINGS = {"currency": "EUR", "due_date": DUE, "quantity": 50}
SHEETS = {
    "rates": [{"currency": "USD", "rate": 0.9}, {"currency": "JPY", "rate": 0.006}],
    "suppliers": [
        {"supplier": "West", "currency": "USD", "duty": 0.1},
        {"supplier": "East", "duty": 0.5},
    ],
    "components": [{"component": "Gear", "quantity_per_product": 2}],
    "offers": [
        bare_offer(supplier="Home", price=10, quoted_lead_time=5),
        bare_offer(
            supplier="West", price=800, price_unit=100, freight=1, order_cost=50, quoted_lead_time=5
        ),
        bare_offer(
            supplier="East", price=1400, currency="JPY", freight=200, duty=0, quoted_lead_time=5
        ),
    ],
}


def prices(study):
    return [offer.price for offer in study.problem.components[0].offers]


def report_of(study):
    return make_plan(study, RunOptions(method="exact"))


def test_three_currencies_give_the_optimum_of_a_sum_by_hand():
    study = study_of(SETTINGS, **SHEETS)
    assert prices(study) == pytest.approx([10, 0.9 * (9 * 1.1 + 50 / 100), 0.006 * 1600])
    assert study.problem.components[0].holding_cost == pytest.approx(9.36 / 1000)
    report = report_of(study)
    assert report.result.cost.total == pytest.approx(2 * 9.36)
    (order,) = report.schedule.records()
    assert (order["Supplier"], order["Price"], order["Currency"]) == ("West", 8, "USD")
    assert report.details[0].records()[1]["Duty"] == pytest.approx(0.9)
    assert study.facts[0][1].landing.price_at(9.36) == pytest.approx(8)


@pytest.mark.parametrize(
    ("row", "landed"),
    [
        ({"change": "Rate change", "currency": "USD", "value": 0.1}, [10, 9.36 * 1.1, 9.6]),
        ({"change": "Duty", "supplier": "East", "value": 0.25}, [10, 9.36, 12]),
        ({"change": "Duty", "currency": "JPY", "value": 0.25}, [10, 9.36, 12]),
    ],
)
def test_what_if_a_currency_rises_or_a_duty_comes(row, landed):
    study = study_of(SETTINGS, **SHEETS, scenarios=[{"scenario": "If", **row}])
    changed, _ = apply_scenario(study, read_scenarios(study.document)[0])
    assert prices(changed) == pytest.approx(landed)


@pytest.mark.parametrize(
    ("sheet", "rows", "place", "words"),
    [
        ("rates", [{"currency": "USD", "rate": 0.9}], "Offers!O4", "JPY"),
        ("rates", [*SHEETS["rates"], {"currency": "usd", "rate": 1.1}], "Rates!B4", "another rate"),
        ("rates", [*SHEETS["rates"], {"currency": "EUR", "rate": 2}], "Rates!B4", "only be 1"),
        ("rates", [{"currency": "USD", "rate": 0}, SHEETS["rates"][1]], "Rates!B2", "too low"),
        ("suppliers", [{"supplier": "West", "duty": -0.1}], "Suppliers!C2", "negative"),
        ("suppliers", [{"supplier": "West Ltd", "duty": 0.1}], "Suppliers!A2", "“West”?"),
    ],
)
def test_a_bad_rate_or_duty_names_its_cell(sheet, rows, place, words):
    errors = errors_of(SETTINGS, **SHEETS | {sheet: rows})
    assert places(errors) == [place]
    assert words in said(errors)


def test_a_rate_that_is_upside_down_is_doubted():
    rates = [SHEETS["rates"][0], {"currency": "JPY", "rate": 160}]
    assert "upside down" in said(study_of(SETTINGS, **SHEETS | {"rates": rates}).warnings)


def test_transit_adds_to_what_is_stated_and_handling_to_all():
    study = study_of(
        {"estimation": "histogram"},
        components=[{"component": "Gear", "handling_time": 2}],
        offers=[
            bare_offer(supplier="Quoted", quoted_lead_time=5, transit_time=10),
            bare_offer(supplier="Points", shortest=5, most_likely=5, longest=5, transit_time=10),
            bare_offer(quoted_lead_time=5, transit_time=10),
        ],
        deliveries=[delivery(20)],
    )
    assert [o.lead_time.longest for o in study.problem.components[0].offers] == [17, 17, 22]


def test_the_surplus_of_an_order_multiple_serves_the_next_due_date():
    demand = [{"due_date": date(2027, 6, day), "quantity": 40} for day in (7, 14, 21)]
    study = study_of(offers=[bare_offer(quoted_lead_time=5, order_multiple=100)], demand=demand)
    orders = report_of(study).schedule.records()
    assert [(each["Due date"].day, each["Quantity"]) for each in orders] == [(7, 100), (21, 100)]


def test_a_supplier_keeps_its_own_holidays_and_weekend():
    countries = (("Seine", Country("FR")), ("Nile", Country("EG")))
    calendar = Calendar("working day", supplier_countries=countries)
    assert calendar.release_date(date(2027, 5, 10), 4, "Other") == date(2027, 5, 4)
    assert calendar.release_date(date(2027, 5, 10), 4, "Seine") == date(2027, 5, 3)
    assert calendar.periods_between(date(2027, 2, 11), date(2027, 2, 14), "Nile") == 1
    at_home = Calendar("working day", country=Country("SA"))
    assert at_home.release_date(date(2027, 2, 14), 1) == date(2027, 2, 11)


def test_a_country_without_a_region_gets_the_holidays_that_most_keep():
    study = study_of({"country": "CH"}, offers=[bare_offer(quoted_lead_time=1)])
    assert study.calendar.release_date(date(2027, 3, 30), 1) == date(2027, 3, 28)
    assert "differ by region" in said(study.warnings)


def test_the_longest_planned_lead_time_of_a_part_overrides_the_setting():
    points = {"shortest": 2, "most_likely": 4, "longest": 30}
    sheets = {"offers": [bare_offer(name, **points) for name in "AB"]}
    parts = [{"component": "A"}, {"component": "B", "longest_planned_lead_time": 12}]
    result = solve(study_of({"longest_planned_lead_time": 9}, components=parts, **sheets).problem)
    assert (result.optimal, [planned for _, planned in result.plan]) == (True, [9, 12])
    parts[1]["pinned_lead_time"] = 13
    assert places(errors_of(components=parts, **sheets)) == ["Components!H3"]


@pytest.mark.parametrize(
    ("settings", "supplier"),
    [
        ({}, "Acme"),
        ({"dormant_after": 40}, "Old"),
        ({"dormant_after": "never"}, "Old"),
        ({"format_version": 1}, "Old"),
    ],
)
def test_a_dormant_offer_is_left_out_and_may_be_worth_a_new_quote(settings, supplier):
    history = [
        delivery(5, -800, supplier="Old", price=5),
        delivery(5, -801, supplier="Dear", price=50),
        delivery(5),
    ]
    report = report_of(study_of({"estimation": "histogram"} | settings, deliveries=history))
    (line,) = report.policies.records()
    assert line["Supplier"] == supplier
    if supplier == "Acme":
        assert line["Price age (months)"] == 23
        listed = [(each["Supplier"], each["Advice"]) for each in report.details[0].records()]
        assert listed == [("Old", "Worth a new quote"), ("Dear", "")]


def test_a_forgotten_order_is_set_aside_until_it_is_taken_back():
    history = [delivery(10, 30 * month) for month in range(1, 12)]
    late, forgotten = delivery(None, 315), delivery(None)
    study = study_of(deliveries=[*history, late, forgotten])
    assert (study.histories[0].open_ages, places(study.left_out)) == ((25,), ["Deliveries!E14"])
    study = study_of(deliveries=[*history, forgotten | {"status": "still expected"}])
    assert study.histories[0].open_ages == (340,)


def test_format_1_keeps_its_own_columns_of_the_new_names(tmp_path):
    def workbook(version):
        settings = [["Backlog cost", 5], ["Annual holding rate", 0.2], ["Format version", version]]
        offers = [
            ["Component", "Supplier", "Price", "Quoted lead time", "Freight"],
            ["A", "S", 10, 5, 3],
        ]
        sheets = {"Settings": [["Setting", "Value"], *settings], "Offers": offers}
        rates = {"Rates": [["Currency", "Rate"], ["USD", "ask"]]}
        return load_document([write_xlsx(tmp_path, sheets | rates)])

    old = workbook(1)
    save_document(old, tmp_path / "saved.xlsx")
    again = load_document([tmp_path / "saved.xlsx"])
    for document in (old, again, again.in_format_2()):
        assert prices(build_study(document)) == [10]
        assert document.tables["Offers"].rows[0].values[-1] == 3
        assert document.other_sheets[0].rows[1] == ("USD", "ask")
    assert "format 2 would read it" in said(old.notes)
    with pytest.raises(InputError, match="sheet Rates, cell B2"):
        build_study(workbook(2))
