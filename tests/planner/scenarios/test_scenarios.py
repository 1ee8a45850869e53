from datetime import date

import pytest

from olas_core.watch import Watch
from olas_planner.base.faults import InputError
from olas_planner.export.save import save_document
from olas_planner.importing.load import load_document
from olas_planner.report.scenarios import line_text, scenario_sheets, scenarios_answer
from olas_planner.scenarios import sheet
from olas_planner.scenarios.changed_data import apply_scenario
from olas_planner.scenarios.sheet import CHANGES, Change, read_scenarios
from olas_planner.study.build import build_study
from olas_planner.workbook.sheets import SCENARIOS
from tests.planner.edits.studies import allowed, best, delivered, listed, offers_of
from tests.planner.study.documents import offer, study_of


def row(change, value, scenario="What if", **scope):
    return {"scenario": scenario, "change": change, "value": value} | scope


def under(study, *changes):
    document = study.document
    for what, *rest in changes:
        document = sheet.with_change(document, "What if", Change(CHANGES[what], *rest))
    study = build_study(document)
    return apply_scenario(study, read_scenarios(document)[0])[0]


def test_a_scenario_equals_the_same_changes_typed_into_the_data():
    offers = [offer(price=1000, price_unit=100), offer(supplier="Bolt", price=11)]
    changed = under(
        study_of(offers=offers),
        ("price change", 0.2, "", "Bolt"),
        ("price", 9.0, "gear", "ACME"),
        ("longest", 12.0, "", "Acme"),
        ("quantity per product", 2.0, "Gear"),
        ("backlog cost", 40.0),
    )
    typed = study_of(
        {"backlog_cost": 40},
        offers=[offer(price=9, longest=12), offer(supplier="Bolt", price=13.2)],
        components=[{"component": "Gear", "quantity_per_product": 2}],
    )
    assert offers_of(changed) == offers_of(typed)
    assert best(changed).cost == best(typed).cost


@pytest.mark.parametrize("make", [listed, delivered])
def test_prices_and_delays_touch_only_the_supplier_named(make):
    study = make()
    changed = under(study, ("extra lead time", 5.0, "", "Bolt"), ("price change", 0.1, "", "Bolt"))
    before, after = offers_of(study), offers_of(changed)
    assert before.keys() == after.keys()
    for key, (holding, price, switching, chances) in before.items():
        if key[1] == "Bolt":
            price, chances = pytest.approx(price * 1.1), [(n + 5, p) for n, p in chances]
        assert after[key] == (holding, price, switching, chances)


def test_a_supplier_that_drops_out_stays_where_there_is_no_other():
    study = listed(scenarios=[row("Rule", "excluded", supplier="Acme")])
    changed, (note,) = apply_scenario(study, read_scenarios(study.document)[0])
    assert allowed(changed) == [[False, True, True], [False, True], [True]]
    assert "Seal" in note


@pytest.mark.parametrize(
    ("line", "cell", "words"),
    [
        (row("Prise change", 0.1), "Change", "Did you mean Price change?"),
        (row(None, 0.1), "Change", "does not say"),
        (row("Period", "week"), "Change", "cannot change"),
        (row("Price change", "much"), "Value", "much"),
        (row("Price change", None), "Value", ""),
        (row("Price change", 0.1, component="Shafts"), "Component", "Did you mean “Shaft”?"),
        (row("Price change", 0.1, component="Seal", supplier="Bolt"), "Supplier", "No offer"),
        (row("Backlog cost", 5, supplier="Acme"), "Supplier", "not set by supplier"),
        (row("Rule", "required"), "Supplier", "whom it is for"),
        (row("Backlog cost", None), "", "Backlog cost"),
    ],
)
def test_a_bad_row_names_its_cell(line, cell, words):
    study = listed(scenarios=[line])
    with pytest.raises(InputError) as raised:
        apply_scenario(study, read_scenarios(study.document)[0])
    (fault,) = raised.value.faults
    assert fault.sheet == "Scenarios"
    assert not cell or fault.spot.column == SCENARIOS.index(cell)
    assert words in str(fault)


def test_one_scenario_without_a_plan_leaves_the_others_compared():
    rows = [
        row("Price change", 0.1, "Dearer"),
        row("On-time target", 1, "Impossible"),
        row("Pinned lead time", 3, "impossible", component="Seal"),
        row("Rule", "required", "Bolt only", supplier="Bolt"),
    ]
    study = listed(scenarios=rows)
    answer = scenarios_answer(study, Watch())
    figures, parts = answer.tables
    base, dearer, impossible, bolt = figures.rows
    assert base[1] == pytest.approx(best(study).cost.total)
    assert dearer[2] == pytest.approx(
        best(under(listed(), ("price change", 0.1))).cost.total - base[1]
    )
    assert impossible[1] is None
    assert "best reachable" in impossible[-2]
    assert bolt[-1] == "Bolt is required"
    assert "No plan for 1 scenario: Impossible." in answer.headline
    assert [field.header for field in parts.fields][-2:] == ["Dearer", "Bolt only"]
    assert parts.rows[0][-1].startswith("Bolt")


def test_there_are_no_sheets_without_scenarios():
    assert scenario_sheets(listed(), Watch()) == ()


def test_scenarios_are_saved_and_reopened(tmp_path):
    document = listed({"due_date": date(2099, 3, 2)}).document
    for name, what, *rest in (
        ("=Dearer", "price change", -0.035, "Gear", "Bolt", "express"),
        ("=Dearer", "extra lead time", -1.0, "", "Acme"),
        ("2028", "earliest release date", date(2099, 2, 20)),
        ("2028", "on-time target", 0.9),
        ("2028", "rule", "excluded", "", "Acme"),
        ("2028", "orders", "pooled"),
        ("2028", "holding cost", None, "Seal"),
        ("2028", "current supplier", "Acme"),
    ):
        document = sheet.with_change(document, name, Change(CHANGES[what], *rest))
    save_document(document, tmp_path / "saved.xlsx")
    reopened = build_study(load_document([tmp_path / "saved.xlsx"]))
    assert read_scenarios(reopened.document) == read_scenarios(document)
    sheets = scenario_sheets(reopened, Watch())
    assert sheets == scenario_sheets(build_study(document), Watch())
    assert all(each[1] for each in sheets[0].rows)
    assert [line_text(reopened, line) for line in read_scenarios(document)[0].lines] == [
        "Prices of Bolt (express) for Gear fall by 3.5%",
        "Deliveries of Acme take 1 day less",
    ]


def test_a_scenario_is_copied_renamed_and_outlives_its_last_change():
    document = listed(scenarios=[row("Price change", 0.1)]).document
    (first,) = read_scenarios(document)
    document = sheet.duplicated(document, first, sheet.unused_name(document, "what IF"))
    document = sheet.renamed(document, first, "Dearer")
    document = sheet.without_change(document, read_scenarios(document)[0], 0)
    found = {each.name: [line.change for line in each.lines] for each in read_scenarios(document)}
    assert found == {"Dearer": [None], "what IF 2": [first.lines[0].change]}


@pytest.mark.parametrize(("name", "value"), [("Backlog cost", 60), ("On-time target", 0.9)])
def test_a_setting_that_a_product_overrides_is_not_changed_in_silence(name, value):
    study = study_of(
        offers=[offer()],
        bill_of_materials=[{"parent": each, "component": "Gear"} for each in ("Pump", "Fan")],
        products=[
            {"product": "Pump", "backlog_cost": 5, "on_time_target": 0.5},
            {"product": "Fan"},
        ],
        scenarios=[row(name, value)],
    )
    _, notes = apply_scenario(study, read_scenarios(study.document)[0])
    assert notes == (f"{name} has no effect on Pump, for which Products gives one.",)
