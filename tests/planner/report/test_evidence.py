import random
from datetime import date, timedelta

import pytest
from python_calamine import CalamineWorkbook

from olas_core import Distribution, solve
from olas_core.watch import Cancelled, Watch
from olas_desktop import cli
from olas_planner.evidence.backtest import known_before, replay
from olas_planner.evidence.basis import history_of
from olas_planner.evidence.curve import picture_of
from olas_planner.evidence.firmness import redrawn_plans
from olas_planner.export.save import save_document
from olas_planner.report.evidence import sheets as evidence
from olas_planner.report.evidence.backtest import backtest_headline, backtest_table
from olas_planner.report.evidence.firmness import firmness_headline, firmness_table
from olas_planner.report.evidence.offers import describe_basis, offers_table
from olas_planner.report.evidence.scorecard import scorecard_table
from olas_planner.report.evidence.simulation import simulate_plan
from tests.planner.study.documents import (
    START,
    bare_offer,
    chances,
    delivery,
    document,
    offer,
    study_of,
)

HISTOGRAM = {"estimation": "histogram"}
SHEETS = ["Evidence by offer", "Supplier scorecard", "Backtest", "Firmness of the plan"]


def records(table):
    return [dict(zip((f.header for f in table.fields), row, strict=True)) for row in table.rows]


def weekly(*taken, **cells):
    return [delivery(took, 7 * week, **cells) for week, took in enumerate(taken)]


def varied(parts=4, orders=20):
    draw = random.Random(0)
    return [
        line
        for part in range(parts)
        for line in weekly(
            *(10 + int(draw.gammavariate(2, 3)) for _ in range(orders)), component=f"Part {part}"
        )
    ]


def lead_time(study, part=0, index=0):
    return study.problem.components[part].offers[index].lead_time


def solved(study):
    return solve(study.problem, method="exact")


def test_deliveries_and_counts_get_a_tail_unless_the_histogram_is_chosen():
    for given in (
        {"deliveries": weekly(4, 4, 4, 6)},
        {"offers": [bare_offer()], "lead_times": chances({4: 3, 6: 1}, column="count")},
    ):
        assert lead_time(study_of(**given)).longest > 6
        assert lead_time(study_of(HISTOGRAM, **given)) == Distribution({4: 0.75, 6: 0.25})


@pytest.mark.parametrize("settings", [{}, HISTOGRAM, {"history_window": 1}])
def test_stated_probabilities_are_never_altered(settings):
    study = study_of(
        settings,
        offers=[bare_offer(quoted_lead_time=1)],
        lead_times=chances({4: 0.75, 6: 0.25}),
        deliveries=weekly(30, 40, None),
    )
    assert lead_time(study) == Distribution({4: 0.75, 6: 0.25})
    assert records(offers_table(study))[0]["Based on"] == "Your probabilities"
    assert "exactly as given" in describe_basis(study, 0, 0)


def test_the_history_window_forgets_old_orders():
    lines = [*weekly(60, 62, 64), *(delivery(10 + k % 2, 400 + k) for k in range(10))]
    everything, recent = (study_of({"history_window": m}, deliveries=lines) for m in (None, 6))
    assert lead_time(everything).quantile(0.95) >= 60
    assert lead_time(recent).quantile(0.95) < 20
    for table in (offers_table, scorecard_table):
        assert [records(table(s))[0]["Deliveries"] for s in (everything, recent)] == [13, 10]


def test_an_order_without_a_receipt_lengthens_the_estimate():
    lines = weekly(*[10, 11] * 5)
    waiting = study_of(deliveries=[*lines, delivery(None, 30)])
    assert history_of(waiting, 0, 0).open_ages == (44,)
    assert lead_time(study_of(deliveries=lines)).quantile(0.99) < 44
    assert lead_time(waiting).quantile(0.99) >= 44
    assert "10 deliveries and 1 open order" in describe_basis(waiting, 0, 0)


@pytest.mark.parametrize(("settings", "lines"), [({}, []), (HISTOGRAM, varied())])
def test_a_bare_quote_is_of_unknown_reliability(settings, lines):
    study = study_of(settings, offers=[bare_offer(quoted_lead_time=12)], deliveries=lines)
    row = records(offers_table(study))[0]
    assert (row["Chance within quote"], row["95% within (days)"]) == ("unknown", "unknown")
    assert row["Caution"] == "Quote only"
    assert describe_basis(study, 0, 0).startswith("Reliability unknown")
    assert "1 untested quote" in simulate_plan(study, solved(study)).headline


def test_a_quote_among_deliveries_is_given_a_spread():
    study = study_of(offers=[bare_offer(quoted_lead_time=12)], deliveries=varied())
    row = records(offers_table(study))[0]
    assert row["Chance within quote"] < 0.9
    assert row["Caution"] == "Quote only"


def test_thin_data_is_flagged_sooner_with_the_histogram():
    lines = [*weekly(*[5] * 7), *weekly(*[5] * 8, supplier="Bolt")]
    for settings, second in (({}, ""), (HISTOGRAM, "Only 8 deliveries")):
        table = offers_table(study_of(settings, deliveries=lines))
        assert [row["Caution"] for row in records(table)] == ["Only 7 deliveries", second]
        assert table.marks[0] == (0, len(table.fields) - 1, "warning")
        assert "Quoted (days)" not in records(table)[0]


def test_the_chart_holds_every_delivery_and_keeps_them_apart_beside_a_distant_mark():
    study = study_of(deliveries=weekly(10, 10, 14, 18))
    picture = picture_of(lead_time(study), history_of(study, 0, 0), [110])
    assert picture.first <= 10
    assert picture.last >= 110
    assert [share for share in picture.seen if share] == [0.5, 0.25, 0.25]
    assert sum(picture.expected) == pytest.approx(1, abs=0.01)


def test_the_scorecard_against_hand_sums():
    lines = [*weekly(10, 12, 14, None), *weekly(20, 24, component="Shaft")]
    offers = [bare_offer(quoted_lead_time=12), bare_offer("Shaft", quoted_lead_time=20)]
    study = study_of({"history_as_of": START + timedelta(60)}, offers=offers, deliveries=lines)
    assert records(scorecard_table(study)) == [
        {
            "Supplier": "Acme",
            "Parts": 2,
            "Deliveries": 5,
            "Open orders": 1,
            "Mean (days)": 16,
            "Spread (days)": round((16 / 3) ** 0.5, 1),
            "Within quote": 3 / 6,
            "Trend": "Too few orders",
        }
    ]


@pytest.mark.parametrize(
    ("change", "trend"), [(10, "Slowing"), (-10, "Improving"), (0, "No clear trend")]
)
def test_the_trend_is_the_change_in_a_year(change, trend):
    draw = random.Random(1)
    taken = [round(30 + change * week / 52 + draw.gauss(0, 2)) for week in range(60)]
    row = records(scorecard_table(study_of(deliveries=weekly(*taken))))[0]
    assert row["Trend"] == trend
    assert row["Change a year (days)"] == pytest.approx(change, abs=2)


def test_a_move_to_slower_parts_is_no_trend():
    lines = [
        delivery(took + k % 3, start + 7 * k, part)
        for part, took, start in (("Gear", 10, 0), ("Shaft", 50, 200))
        for k in range(21)
    ]
    assert records(scorecard_table(study_of(deliveries=lines)))[0]["Trend"] == "No clear trend"


def test_the_backtest_knows_a_later_receipt_only_as_an_open_order():
    study = study_of(deliveries=weekly(3, 13, 6, 50, 2))
    known = known_before(START + timedelta(20), date.min, study.orders, study.calendar)
    assert (known.counts, known.open_ages) == (((3, 1),), (5, 12))
    recent = known_before(START + timedelta(20), START + timedelta(1), study.orders, study.calendar)
    assert recent.counts == ()


def test_the_backtest_cannot_foresee_a_slowdown():
    lines = [delivery(10 if week < 80 else 15, 28 * week) for week in range(100)]
    for score in replay(study_of({"history_as_of": date(2033, 1, 1)}, deliveries=lines)).scores:
        assert score.orders == 60
        assert (score.planned[1], score.achieved[1]) == (10, pytest.approx(40 / 60))
        assert score.cost[1] == pytest.approx(20 / 60 * 5 * score.promise / (1 - score.promise))


def test_the_backtest_counts_overdue_orders_as_late_and_leaves_out_young_ones():
    lines = [delivery(3 if week < 90 else None, 7 * week) for week in range(100)]
    median = replay(study_of(deliveries=lines)).scores[0]
    assert (median.orders, median.achieved[1]) == (59, pytest.approx(50 / 59))


def test_the_backtest_finds_the_promises_kept_on_steady_data():
    found = replay(study_of(deliveries=varied(25, 15)))
    for score in found.scores:
        assert score.achieved[0] == pytest.approx(score.promise, abs=0.08)
    assert found.scores[-1].achieved[1] < 0.95 < found.scores[-1].achieved[0]
    assert "95% safe" in backtest_headline(found)


def test_there_is_no_backtest_of_too_little():
    assert replay(study_of(offers=[offer()])) is None
    assert replay(study_of(deliveries=varied(1, 25))) is None
    assert replay(study_of(deliveries=[delivery(5)] * 50)) is None


def close_call():
    """Single late deliveries decide Shaft. Gear has a clear winner, and Pin no rival."""
    return study_of(
        HISTOGRAM | {"backlog_cost": 500},
        components=[{"component": name, "holding_cost": 1} for name in ("Gear", "Shaft", "Pin")],
        deliveries=[
            *weekly(*[5, 6] * 50),
            *weekly(*[5, 6] * 50, supplier="Dear", price=99),
            *weekly(*[5] * 100, component="Shaft", price=11),
            *weekly(*[5] * 49, 20, component="Shaft", supplier="Lucky"),
            *weekly(*[5] * 49, 20, component="Shaft", supplier="Lucky too", price=10.5),
            *weekly(5, component="Pin"),
        ],
    )


def test_flips_and_thin_data_are_flagged_and_come_first():
    study = close_call()
    plan = solved(study).plan
    runs = redrawn_plans(study, plan)
    table = firmness_table(study, plan, runs)
    shaft, pin, gear = table.records()
    assert [row[0] for row in table.rows] == ["Shaft", "Pin", "Gear"]
    assert (shaft["Caution"], shaft["Chosen instead"][:5]) == ("Flips", "Lucky")
    assert (pin["Caution"], pin["Chosen again"]) == ("Only 1 delivery", "only offer")
    assert pin["Lowest in reruns"] is None
    assert (gear["Caution"], gear["Chosen again"], gear["Highest in reruns"]) == ("", 1, 6)
    assert firmness_headline(study, table, runs).startswith("2 of 3 recommendations rest on")


def test_stopped_work_gives_no_half_answer():
    study = study_of(deliveries=varied())
    result = solved(study)
    with pytest.raises(Cancelled):
        redrawn_plans(study, result.plan, Watch(lambda: True))
    with pytest.raises(Cancelled):
        replay(study, Watch(lambda: True))
    assert [
        t.title for t in evidence.evidence_sheets(study, result, Watch(lambda: True))
    ] == SHEETS[:2]


def test_an_export_too_large_to_redraw_says_so(monkeypatch):
    monkeypatch.setattr(evidence, "MOST_RESAMPLED", 2)
    study = close_call()
    table = evidence.evidence_sheets(study, solved(study), without=["Backtest"])[-1]
    assert table.note.startswith("Only thin data is flagged")
    assert records(table)[0]["Caution"] == "Only 1 delivery"


@pytest.mark.parametrize("orders", ["dedicated", "pooled"])
def test_the_simulation_agrees_with_the_plan_and_charts_every_product(orders):
    study = study_of({"orders": orders, "backlog_cost": 1}, deliveries=varied())
    outlook = simulate_plan(study, solved(study))
    calculated, simulated = outlook.table.rows[:2]
    assert simulated[1:] == pytest.approx(calculated[1:], rel=0.01, abs=0.03)
    assert sum(outlook.costs.shares) + outlook.costs.beyond == pytest.approx(1)
    assert sum(outlook.delays.shares) + outlook.delays.beyond == pytest.approx(1 - simulated[3])
    assert max(outlook.costs.shares) < 0.5


def test_the_export_carries_the_evidence_and_the_backtest(tmp_path, capsys):
    data, plan = tmp_path / "data.xlsx", tmp_path / "plan.xlsx"
    save_document(document(deliveries=varied()), data)
    assert cli.main(["solve", str(data), "-o", str(plan), "--method", "exact"]) == 0
    assert "for these lead-time distributions" in " ".join(capsys.readouterr().out.split())
    with CalamineWorkbook.from_path(plan) as book:
        assert set(SHEETS) <= set(book.sheet_names)
        written = book.get_sheet_by_name("Backtest").to_python()
    expected = backtest_table(replay(study_of(deliveries=varied())), "days").rows
    for row, wanted in zip(written[-len(expected) :], expected, strict=True):
        assert row[: len(wanted)] == pytest.approx(wanted)
