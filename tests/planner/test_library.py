import inspect
import re
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

import olas_core
import olas_planner

MANUAL = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")
BLOCKS = re.findall(r"```(\w+)\n(.*?)```", MANUAL, re.DOTALL)
COSTS = {"Backlog cost": 20, "Annual holding rate": 0.25}


@pytest.fixture
def prices(tmp_path):
    path = tmp_path / "prices.csv"
    path.write_text(next(text for kind, text in BLOCKS if kind == "csv"), "utf-8")
    return path


def test_the_manual_names_the_whole_public_api():
    for name in (*olas_core.__all__, *olas_planner.__all__):
        assert f"`{name}" in MANUAL
    for name in inspect.signature(olas_core.solve).parameters:
        assert re.search(rf"\b{name}\b", MANUAL)


def test_the_manuals_examples_print_what_it_says(prices, monkeypatch, capsys):
    monkeypatch.chdir(prices.parent)
    names = {}
    for kind, text in BLOCKS:
        if kind == "python":
            exec(text, names)
        elif kind == "text":
            assert capsys.readouterr().out == text
    assert olas_planner.read("plan.xlsx").problem == names["study"].problem


def test_a_script_loads_no_qt(prices):
    script = (
        "import sys, olas_planner as o;"
        f"o.plan(o.read(sys.argv[1], settings={COSTS})).export(sys.argv[1] + '.xlsx');"
        "print([name for name in sys.modules if name.startswith(('PySide', 'olas_desktop'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script, prices], text=True) == "[]\n"


def test_settings_may_be_numbers_dates_and_lists(prices):
    more = {"Backlog cost": 1.375, "Due date": date(2099, 2, 1), "Components": ["Shaft"]}
    study = olas_planner.read(prices, settings=COSTS | more)
    assert study.problem.backlog_cost == 1.375
    assert study.problem.components[0].holding_cost == pytest.approx(30 * 0.25 / 365, rel=1e-3)
    (order,) = olas_planner.plan(study).tables["Order schedule"].records()
    assert (order["Component"], order["Due date"]) == ("Shaft", date(2099, 2, 1))


def test_plan_takes_every_keyword_of_solve(prices):
    study, points = olas_planner.read(prices, settings=COSTS), []
    keywords = {
        "method": "ga",
        "genetic": olas_core.GeneticSettings(generations=3),
        "seed": 4,
        "start": (olas_core.Choice(1, 7), olas_core.Choice(0, 12)),
        "node_limit": 5,
        "stop": lambda: False,
        "observer": points.append,
    }
    assert set(keywords) == set(inspect.signature(olas_core.solve).parameters) - {"problem"}
    result = olas_planner.plan(study, **keywords).result
    assert tuple(points) == result.history
    assert result.plan == olas_core.solve(study.problem, **keywords).plan


def test_a_fault_names_its_place(prices):
    prices.write_text(prices.read_text().replace("104", "-104"))
    with pytest.raises(olas_planner.InputError) as caught:
        olas_planner.read(prices, settings=COSTS)
    (fault,) = caught.value.faults
    assert (fault.file, fault.cell) == ("prices.csv", "C3")
    assert "negative" in fault.cause
    assert "at least 0" in fault.remedy


def test_negotiating_gives_tables_that_export(prices):
    outcome = olas_planner.negotiate(olas_planner.read(prices, settings=COSTS))
    far, near, only = outcome.tables["Break-even prices"].records()
    assert (far["Break-even price"] > 100, near["Break-even price"] < 104) == (True, True)
    assert only["Break-even price"] is None
    outcome.export(prices.with_suffix(".xlsx"))
    assert olas_planner.read(prices.with_suffix(".xlsx")).problem == outcome.study.problem


def test_an_export_replaces_no_file_of_the_users(prices):
    outcome, own = olas_planner.plan(olas_planner.read(prices, settings=COSTS)), prices.read_bytes()
    with pytest.raises(olas_planner.SaveError):
        outcome.export(prices)
    assert prices.read_bytes() == own


def test_reading_shows_its_progress_and_can_be_stopped(prices):
    shown = []
    watch = olas_core.Watch(show=lambda activity, share: shown.append(activity))
    olas_planner.read(prices, settings=COSTS, watch=watch)
    assert {"Reading prices.csv", "Checking Offers"} <= set(shown)
    with pytest.raises(olas_core.Cancelled):
        olas_planner.read(prices, settings=COSTS, watch=olas_core.Watch(stop=lambda: True))
