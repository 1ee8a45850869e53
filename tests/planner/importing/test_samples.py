"""Small synthetic files of the kinds that buyers send, each with its right answer."""

import json
import re
from pathlib import Path

import pytest

import olas_planner

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_text("utf-8"))


def figures(outcome):
    rows = outcome.tables["Recommended policies"].records()
    planned = [choice.planned_lead_time for choice in outcome.result.plan]
    return {
        "purchase": pytest.approx(outcome.result.cost.purchase),
        "lead_times": dict(zip((row["Component"] for row in rows), planned, strict=True)),
        "components": [row["Component"] for row in rows],
        "suppliers": [row["Supplier"] for row in rows],
        "release_date": str(rows[0].get("Release date")),
        "planned": planned,
    }


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample_gives_its_answer(name):
    expected = EXPECTED[name]
    settings = ["Backlog cost=50", "Annual holding rate=25%", *expected["set"]]
    try:
        study = olas_planner.read(*(SAMPLES / f for f in expected["files"]), settings=settings)
    except olas_planner.InputError as error:
        refusal = str(error)
    else:
        refusal = ""
    if "names" in expected:
        assert re.search(expected["names"], refusal or "\n".join(map(str, study.warnings)))
        return
    assert not refusal
    found = figures(olas_planner.plan(study, method="exact"))
    for key in expected.keys() & {"purchase", "components", "suppliers", "release_date"}:
        assert found[key] == expected[key]
    assert expected.get("lead_times", {}).items() <= found["lead_times"].items()
    assert max(found["planned"]) <= expected.get("longest_planned", 3650)
    assert min(found["planned"]) >= expected.get("shortest_planned", 0)
