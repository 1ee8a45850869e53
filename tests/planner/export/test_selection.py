from dataclasses import replace

import pytest

from olas_core.watch import Watch
from olas_planner.example import example_document
from olas_planner.export import selection
from olas_planner.export.selection import Selection, Sheets
from olas_planner.planning import RunOptions, make_plan
from olas_planner.study.build import build_study
from olas_planner.workbook.sheets import SCENARIOS
from tests.planner.export.documents import document_with, offer


def analysis_tables(report, watch, known=(), seconds=10):
    wanted = Sheets.EVIDENCE | Sheets.SCENARIOS | Sheets.NEGOTIATION
    return Selection(report.study, wanted, report, known=known, seconds=seconds).worked_out(watch)[
        1
    ]


def report_with_a_scenario(document):
    change = {"Scenario": "Dearer", "Change": "Price change", "Value": 0.1}
    document = document.with_table(document.table(SCENARIOS).with_rows_added(change))
    return make_plan(build_study(document), RunOptions(method="exact"))


@pytest.fixture(scope="module")
def small():
    return report_with_a_scenario(document_with(offer(), offer(supplier="Far", price=9.0)))


def test_the_example_gets_every_analysis():
    tables = analysis_tables(report_with_a_scenario(example_document()), Watch(), seconds=600)
    titles = [table.title for table in tables]
    assert len(set(titles)) == len(titles)
    assert "Not finished" not in titles
    # An update knows by these titles what it has to work out again.
    assert set(titles) <= {title for own in selection._TITLES.values() for title in own}
    inside = (*selection._TITLES[Sheets.NEGOTIATION], *selection._TITLES[Sheets.SCENARIOS])
    assert all(table.confidential == (table.title in inside) for table in tables)
    assert set(titles) >= {
        *("Evidence by offer", "Supplier scorecard", "Backtest", "Scenarios compared"),
        *("Who hurts today", "Why chosen", "Replace in turn", "Break-even prices", "Guarantees"),
        *("Cost against service", "Backlog cost range"),
    }


def test_what_runs_out_of_time_is_named(small):
    last = analysis_tables(small, Watch(), seconds=0)[-1]
    assert last.title == "Not finished"
    assert [row[0] for row in last.rows] == ["Scenarios", "Negotiate"]


def test_tables_from_the_pages_win_and_none_is_dropped(small):
    prices = next(t for t in analysis_tables(small, Watch()) if t.title == "Break-even prices")
    known = [replace(prices, note="From the page."), replace(prices, title="Simulation")]
    for seconds in (0, 600):
        tables = analysis_tables(small, Watch(), known, seconds)
        assert sorted(t.note for t in tables if t.title == prices.title) == ["From the page."]
        assert known[1] in tables
