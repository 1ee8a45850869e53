import pytest

from olas_desktop.window import session as session_module
from olas_planner.base.table import Table
from olas_planner.workbook.sheets import SCENARIOS


def set_backlog(session, cost):
    session.edit(session.document.with_setting("Backlog cost", cost), "change backlog cost")


def test_an_edit_makes_the_plan_stale_and_undo_makes_it_fresh(qtbot, solved_session, settle):
    session = solved_session
    with qtbot.waitSignal(session.report_changed):
        set_backlog(session, 77.0)
    assert (session.stale, session.modified, session.study) == (True, True, None)
    settle()
    assert session.study.problem.backlog_cost == 77
    session.undo_stack.undo()
    settle()
    assert (session.stale, session.modified) == (False, False)
    assert session.report.study is session.study


def test_only_the_last_of_quick_edits_is_solved(example_session, settle):
    for cost in (10.0, 20.0, 35.0):
        set_backlog(example_session, cost)
    example_session.run()
    settle()
    assert example_session.report.study.problem.backlog_cost == 35


def test_an_edit_during_a_run_leaves_its_plan_stale(example_session, settle):
    example_session.run()
    set_backlog(example_session, 77.0)
    settle()
    assert example_session.stale


def test_a_new_scenario_keeps_the_plan_fresh_and_reaches_its_export(solved_session, settle):
    document = solved_session.document
    table = document.table(SCENARIOS).with_rows_added({"Scenario": "Empty"})
    solved_session.edit(document.with_table(table), "add scenario")
    settle()
    assert not solved_session.stale
    assert solved_session.report.study.document is solved_session.document


def test_faulty_data_is_reported_and_not_run(example_session, settle):
    set_backlog(example_session, -1.0)
    example_session.run()
    settle()
    assert (example_session.study, example_session.report) == (None, None)
    assert example_session.errors[0].spot.sheet == "Settings"


def test_published_tables_count_only_while_they_match(example_session):
    table = Table("Extra", (), ())
    example_session.publish("page", example_session.study, [table])
    set_backlog(example_session, 77.0)
    assert example_session.extra_tables() == ()
    example_session.undo_stack.undo()
    assert example_session.extra_tables() == (table,)


def test_opening_another_document_drops_the_run_under_way(example_session, settle):
    example_session.run()
    example_session.open(example_session.document.with_setting("Product", "Other"))
    settle()
    assert (example_session.report, example_session.name) == (None, "Other")


def test_an_edit_made_during_a_save_stays_unsaved(example_session, tmp_path):
    set_backlog(example_session, 50.0)
    written = example_session.document
    set_backlog(example_session, 60.0)
    example_session.mark_saved(written, tmp_path / "plan.xlsx")
    assert example_session.modified


def test_a_bug_in_the_check_is_raised_and_ends_the_check(
    qtbot, example_session, settle, monkeypatch
):
    monkeypatch.setattr(session_module, "build_study", lambda *_: 1 / 0)
    with qtbot.captureExceptions() as bugs, qtbot.waitSignal(example_session.study_changed):
        set_backlog(example_session, 77.0)
        settle()
    assert [kind for kind, _, _ in bugs] == [ZeroDivisionError]
    assert "error in the program" in example_session.errors[0].cause
    assert example_session.document.setting("Backlog cost") == pytest.approx(77)
