import re
import threading
from datetime import date
from itertools import count
from types import SimpleNamespace

import pytest

from olas_core.watch import Watch
from olas_planner.edits.decisions import with_rule
from olas_planner.report.negotiation import questions
from olas_planner.report.negotiation.backlog import consequences
from olas_planner.report.negotiation.brief import MOST_OFFERS, suppliers
from olas_planner.report.negotiation.brief_page import brief_html
from olas_planner.report.negotiation.once import Once
from olas_planner.report.negotiation.questions import Negotiation
from tests.planner.edits.studies import best, listed, rebuilt
from tests.planner.study.documents import bare_offer, chances, delivery, offer, study_of

WATCH = Watch()


@pytest.fixture
def by_hand():
    """Two units. Erratic is planned at 3 and waits 1 on average: 22 in all. Steady costs 25."""
    study = study_of(
        {"backlog_cost": 100, "currency": "EUR"},
        components=[
            {
                "component": "Gear",
                "quantity_per_product": 2,
                "holding_cost": 1,
                "current_supplier": "Steady",
                "current_planned_lead_time": 4,
            }
        ],
        offers=[
            bare_offer(supplier="Erratic", price=10, quoted_lead_time=2),
            bare_offer(supplier="Steady", price=12.5, quoted_lead_time=2),
        ],
        lead_times=chances({1: 0.5, 3: 0.5}, supplier="Erratic"),
    )
    return Negotiation(study)


def test_the_sentences_of_a_sum_by_hand(by_hand):
    assert by_hand.who_hurts(WATCH).headline.startswith(
        "Unreliable lead times cost 4.00 EUR per product today. Steady hurts most, with 100%"
    )
    assert by_hand.reasons(WATCH).tables[0].rows == (
        (
            "Gear",
            "Erratic",
            "Steady",
            pytest.approx(3),
            "It costs 5.00 less in price, which outweighs 2.00 more in stock and lateness.",
            "Steady",
            "It costs 5.00 less in price. One order in 20 comes 2 days later than usual, against "
            "0. Steady would need 1.50 EUR off per unit to keep it.",
        ),
    )
    assert by_hand.replacements(WATCH).headline == (
        "Re-timing today's orders saves 4.00 EUR per product. The best replacement saves a further "
        "3.00: Erratic in place of Steady for Gear."
    )
    assert [row[-1] for row in by_hand.prices(WATCH).tables[0].rows] == [
        "Chosen. Stays best up to 1.50 dearer.",
        "Needs 1.50 off to win.",
    ]
    assert by_hand.guarantees(WATCH).headline.endswith(
        "If Erratic promises delivery within 1 day, pay up to 1.00 EUR more per unit (10.0%)."
    )
    assert by_hand.service(WATCH).headline.endswith("No target would cost anything.")
    assert "the plan loses nothing" in consequences(by_hand.study, by_hand.backlog(WATCH).found)


def test_the_briefs_of_a_sum_by_hand(by_hand):
    erratic, steady = by_hand.all_briefs(WATCH)
    assert erratic.points == (
        "Gear: accept no price above 11.50; beyond it, choose Steady.",
        "Gear: ask for guaranteed delivery within 2 days, "
        "and pay at most 0.50 more per unit for it.",
    )
    assert steady.points == (
        "Gear: to keep it against Erratic, they must come down from 12.50 to 11.00 (12.0% off).",
    )
    assert steady.standing[1] == ("Spend per product", "25.00", "–")


def test_a_brief_worked_out_alone_is_the_same_as_among_all():
    study = listed()
    alone = tuple(Negotiation(study).brief(WATCH, name).found for name in suppliers(study))
    assert alone == Negotiation(study).all_briefs(WATCH)


def test_a_brief_keeps_to_its_page_and_shows_names_as_text():
    name = "<b>Smith & Sons</b>"
    study = study_of(offers=[offer(f"Part {n}", name, 10 + n) for n in range(MOST_OFFERS + 3)])
    brief = Negotiation(study).brief(WATCH).found
    assert len(brief.offers) == MOST_OFFERS
    assert brief.offers[0][0][0] == f"Part {MOST_OFFERS + 2}"
    assert "3 more offers" in brief.small_print
    assert "&lt;b&gt;Smith &amp; Sons" in brief_html(brief, date(2027, 1, 4))


def test_the_cost_of_a_rule_is_the_difference_between_the_two_best_plans():
    study = listed()
    steered = rebuilt(with_rule(study, [(0, 2)], "required", "it"))
    answer = Negotiation(steered).rules(WATCH)
    cost = best(steered).cost.total - best(study).cost.total
    assert answer.tables[0].rows == (("Gear", pytest.approx(cost), "Bolt (express) required"),)
    assert answer.headline.startswith(f"Your rules cost {cost:.2f} per product and move 1 part")


def test_an_expired_price_is_no_rule():
    offers = [offer(valid_to=date(2020, 1, 1)), offer(supplier="Bolt", price=20)]
    answer = Negotiation(study_of(offers=offers)).rules(WATCH)
    assert answer.headline.startswith("No rules are set.")
    assert answer.sheets == ()


def test_the_frontier_names_the_best_reachable():
    dates = {"due_date": date(2099, 3, 9), "earliest_release_date": date(2099, 3, 3)}
    answer = Negotiation(listed(dates)).service(WATCH)
    assert f"No plan can do better than {answer.found.best_reachable:.1%}." in answer.headline


def test_certainty_is_offered_only_on_lead_times_that_the_planner_gave():
    def targets(settings=None, **sheets):
        study = study_of({"backlog_cost": 0.05} | (settings or {}), **sheets)
        return [point.target for point in Negotiation(study).service(WATCH).found.points]

    history = [delivery(took, after) for after, took in enumerate((10, 12, 14, 20))]
    assert targets(offers=[offer()])[-1] == 1
    assert targets(deliveries=history)[-1] == 0.999
    assert targets({"on_time_target": 0.9995}, deliveries=history)[-2:] == [0.999, 0.9995]


def test_a_large_product_gets_fewer_guarantees_and_any_promise_on_request(monkeypatch):
    whole = Negotiation(listed()).guarantee_curve(WATCH, (0, 0)).found.curves[0].points
    monkeypatch.setattr(questions, "affordable", lambda *_: 4)
    negotiation = Negotiation(listed())
    spaced, filled = (
        negotiation.guarantee_curve(WATCH, (0, 0), within).found.curves[0].points
        for within in (None, 18)
    )
    assert set(spaced) < set(filled) < set(whole)
    assert [point.within for point in set(filled) - set(spaced)] == [18]
    assert "2 other offers" in negotiation.guarantees(WATCH).tables[0].note


@pytest.mark.parametrize("patience", [0, 3, 10, 30, 100])
@pytest.mark.parametrize(
    "question",
    ["reasons", "prices", "replacements", "guarantee_curve", "service", "backlog", "brief"],
)
def test_a_stopped_answer_says_so_and_is_not_kept(question, patience):
    parts = [{"component": name, "current_supplier": "Acme"} for name in ("Gear", "Shaft", "Seal")]
    study, asked = listed(components=parts), count()
    ask = getattr(Negotiation(study), question)
    stopped = ask(Watch(lambda: next(asked) >= patience))
    whole = getattr(Negotiation(study), question)(WATCH)
    assert ("Stopped" in stopped.caveat) != stopped.complete
    assert all(table.note.startswith(stopped.caveat) for table in stopped.sheets)
    assert not stopped.complete or not stopped.exact or stopped.tables == whole.tables
    assert ask(WATCH).tables == whole.tables


def test_sheets_have_names_that_excel_takes_and_rows_that_fit(by_hand):
    sheets = by_hand.all_sheets(WATCH)
    assert len({table.title for table in sheets}) == len(sheets) > 10
    for table in sheets:
        assert re.fullmatch(r"[\w -]{1,31}", table.title)
        assert {len(row) for row in table.rows} == {len(table.fields)}


def test_two_threads_that_ask_the_same_share_one_analysis():
    once, runs, seen = Once(), [], threading.Event()

    def work(watch):
        runs.append(SimpleNamespace(complete=True))
        watch.step(1, 2)
        other.start()
        assert seen.wait(60)
        return runs[0]

    found = []
    watch = Watch(show=lambda _, share: share == 0.5 and seen.set())
    other = threading.Thread(target=lambda: found.append(once("Trying", work, watch)))
    first = once("Trying", work, WATCH)
    other.join()
    assert len(runs) == 1
    assert found[0] is first
