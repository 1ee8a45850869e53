"""Open, run, stop, run again and export, by clicks and keys in the main window."""

import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from olas_desktop.window import jobs, warm_up
from olas_desktop.window import session as session_module
from olas_desktop.window.files.export_dialog import ExportDialog
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from tests.desktop.window.conftest import PATIENCE


@pytest.fixture
def click(qtbot):
    def click(button):
        assert button.isVisible()
        assert button.isEnabled()
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    return click


@pytest.fixture
def ready(window, click, settle):
    """The Optimise page, with the example open."""
    click(window.page("Start").example_button)
    settle()
    return window.page("Optimise")


@pytest.fixture
def searching(qtbot, ready, click):
    """The Optimise page, in a search that would take minutes."""
    click(ready.advanced_button)
    ready.advanced.method.setCurrentText("Search only")
    ready.advanced.generations.setValue(1_000_000)
    click(ready.run_button)
    qtbot.waitUntil(lambda: len(ready.chart.search) > 10, timeout=PATIENCE)
    return ready


def test_a_real_workbook_goes_from_file_to_export(
    window, click, settle, shared, tmp_path, monkeypatch
):
    source, target = shared / "cases" / "real-33-parts.xlsx", tmp_path / "plan.xlsx"
    optimum = json.loads((shared / "cases" / "optima.json").read_text())[source.name]["total"]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(source)], ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    click(window.page("Start").open_button)
    settle()
    click(window.page("Optimise").run_button)
    settle()
    click(window.page("Optimise").outcome.button)
    plan = window.page("Plan")
    assert window.session.report.result.cost.total == pytest.approx(optimum, rel=1e-9)
    assert "proved optimal" in plan.headline.text()
    assert plan.views["Recommendation"].model.rowCount() == 33
    click(plan.export_button)
    window.findChild(ExportDialog).accept()
    settle()
    assert build_study(load_document([target])).problem == window.session.study.problem


def test_stop_keeps_the_best_plan_and_a_rerun_proves_it(window, searching, click, settle):
    assert searching.run_button.text() == "Stop"
    click(searching.run_button)
    settle()
    stopped = window.session.report.result
    assert stopped.ending == "stopped"
    assert "not proved" in searching.outcome.label.text()
    click(searching.advanced.reset_button)
    click(searching.run_button)
    settle()
    proved = window.session.report.result
    assert proved.optimal
    assert stopped.lower_bound <= proved.cost.total <= stopped.cost.total
    assert searching.chart.proof[-1].lower_bound == pytest.approx(proved.cost.total)
    assert searching.chart.search[-1].step == proved.generations


def test_a_run_that_replaces_another_is_the_only_one_shown(window, searching, click, settle):
    reports = []
    window.session.run_finished.connect(lambda: reports.append(window.session.report))
    click(searching.advanced.reset_button)
    window.menus.run.trigger()
    settle()
    assert [report.result.ending for report in reports] == ["proved"]


def test_closing_in_the_middle_of_a_run_ends_it(qtbot, window, searching):
    assert window.close()
    qtbot.waitUntil(lambda: not jobs.busy())
    assert not window.isVisible()


def test_a_failure_in_the_worker_leaves_the_window_usable(
    qtbot, window, ready, click, settle, monkeypatch
):
    with monkeypatch.context() as patch, qtbot.captureExceptions() as bugs:
        patch.setattr(session_module, "make_plan", lambda *_: 1 / 0)
        click(ready.run_button)
        settle()
    assert [kind for kind, _, _ in bugs] == [ZeroDivisionError]
    assert ready.run_button.text() == "Run"
    click(ready.run_button)
    settle()
    assert window.session.report.result.optimal


def test_stop_works_while_the_solver_is_being_compiled(
    qtbot, window, ready, click, settle, monkeypatch
):
    monkeypatch.setattr(warm_up, "_ready", type(warm_up._ready)())
    click(ready.run_button)
    qtbot.waitUntil(lambda: "solver" in ready.job_bar.label.text())
    click(ready.run_button)
    settle()
    assert (window.session.report, ready.run_button.text()) == (None, "Run")


def test_the_keyboard_alone_leads_from_start_to_the_export(
    qtbot, window, settle, tmp_path, monkeypatch
):
    target = tmp_path / "plan.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    for key in (Qt.Key.Key_Tab, Qt.Key.Key_Return, Qt.Key.Key_Return, Qt.Key.Key_Return):
        qtbot.keyClick(QApplication.focusWidget(), key)
        settle()
    assert window.pages.current_name == "Plan"
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_E, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(window.findChild(ExportDialog), Qt.Key.Key_Return)
    settle()
    assert target.exists()
    assert target.name in window.findChild(QMessageBox).text()
