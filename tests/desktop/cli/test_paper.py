import pytest

from olas_core import instances
from olas_core.experiments import Search, Trial, run_trial
from olas_core.genetic_settings import VARIANTS
from olas_desktop.cli import main
from olas_desktop.cli import paper as command
from olas_planner.report import paper

TRIAL = Trial(
    count=10,
    group="G2",
    searches={
        **dict.fromkeys(VARIANTS, Search((150.0, 125.0, 125.0), 0.002)),
        "plain": Search((500.0, 300.0, 250.0), 0.001),
    },
    optimum=100.0,
    proof_seconds=0.004,
    lower_bound=50.0,
    risk_taking=200.0,
    risk_avoiding=400.0,
)


def test_gaps_follow_the_papers_formulas():
    plain = paper.search_tables([TRIAL])[0]
    assert plain.rows[0] == ("10", "2.00", "100.00", "100.00", "150.00", "1.00")
    assert paper.bounds_table([TRIAL]).rows[0] == ("10", "150.00", "60.00", "100.00", "4.00")
    assert paper.behaviour_table([TRIAL]).rows == (("G2", "220.00", "60.00", "-50.00", "25.00"),)
    assert [row[:3] for row in paper.convergence_figure(TRIAL).rows] == [
        (0, "20.00", "50.00"),
        (1, "0.00", "25.00"),
        (2, "0.00", "25.00"),
    ]


def test_the_optimum_lies_between_the_bounds_and_below_every_search():
    trial = run_trial(20, 1, "G2", VARIANTS, generations=20)
    others = [trial.risk_taking, trial.risk_avoiding, *(s.best for s in trial.searches.values())]
    assert trial.lower_bound < trial.optimum <= min(others) * (1 + 1e-9)


@pytest.mark.parametrize("group", ["G1", "G2", "G3"])
def test_price_steps_lie_in_the_groups_range(group):
    problem = instances.paper_like(100, 1, group)
    unit = (problem.backlog_cost + sum(part.holding_cost for part in problem.components)) / 100
    steps = sum(len(part.offers) - 1 for part in problem.components)
    mean = sum(part.offers[-1].price for part in problem.components) / steps / unit
    low, high = {"G1": (0, 1 / 5), "G2": (2 / 3, 1), "G3": (2, 5)}[group]
    assert low < mean < high


def test_the_command_prints_every_table_and_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(command, "_COUNTS", (10, 20))
    assert main(["paper", "--instances", "1"]) == 0
    printed = capsys.readouterr()
    for title in [*(f"Table {number}" for number in range(3, 9)), "Figure 3", "G1", "G3"]:
        assert title in printed.out
    assert "6/6" in printed.err
