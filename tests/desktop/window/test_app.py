import faulthandler
import logging
import os
import subprocess
import sys
import textwrap
import threading

import pytest
from PySide6.QtCore import QObject

from olas_desktop.bundled import bundled
from olas_desktop.window import app, jobs, warm_up
from olas_desktop.window.shell.unexpected import UnexpectedErrors, log_path
from olas_planner.base.version import __version__
from olas_planner.export.recovery import orphaned_copy
from tests.desktop.window.conftest import PATIENCE


def test_the_version_is_printed(capsys):
    with pytest.raises(SystemExit, match="0"):
        app.main(["--version"])
    assert __version__ in capsys.readouterr().out


def test_the_window_is_up_before_the_slow_libraries_are_loaded():
    script = """
        import sys
        from olas_desktop.window import app, application

        app.create_application()
        application.MainWindow().show()
        print(*{"numba", "pyqtgraph", "openpyxl", "holidays", "xlrd"} & sys.modules.keys())
    """
    loaded = subprocess.check_output([sys.executable, "-c", textwrap.dedent(script)], text=True)
    assert loaded.split() == []


def test_the_program_opens_a_file_and_exits_cleanly_in_the_middle_of_a_run():
    script = """
        import sys
        from olas_core.genetic_settings import GeneticSettings
        from olas_planner.planning import RunOptions
        from olas_desktop.window import app

        def create_window(create=app.create_window):
            window = create()
            session = window.session
            session.options = RunOptions("ga", GeneticSettings(generations=10**9))
            session.opened.connect(session.run)
            session.run_started.connect(lambda job: job.received.connect(window.close))
            return window

        app.create_window = create_window
        sys.exit(app.main(sys.argv[1:]))
    """
    command = [sys.executable, "-c", textwrap.dedent(script), bundled("resources", "example.xlsx")]
    ended = subprocess.run(command, capture_output=True, timeout=PATIENCE / 1000)
    assert ended.returncode == 0, ended.stderr
    assert log_path().read_text(encoding="utf-8") == ""


@pytest.fixture
def errors(monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    monkeypatch.setattr(faulthandler, "enable", lambda file: file.close())
    monkeypatch.setattr(logging.getLogger("olas"), "handlers", [])
    errors = UnexpectedErrors()
    errors.install()
    yield errors
    logging.getLogger("olas").handlers[0].close()


def test_a_bug_is_logged_and_explained_and_the_data_is_kept(qtbot, solved_window, errors):
    session = solved_window.session
    session.edit(session.document.with_setting("Product", "Pump"), "rename")
    errors.protect(solved_window, solved_window.saving.keep_recovery_copy)
    errors.handle(KeyError, KeyError("<b>lost"), None)
    qtbot.waitUntil(lambda: errors.box is not None)
    assert str(log_path()) in errors.box.text()
    assert "KeyError: '<b>lost'" in log_path().read_text(encoding="utf-8")
    solved_window.saving._recovering._copy.release()
    copy = orphaned_copy()
    assert copy.read()[0].setting("Product") == "Pump"
    copy.discard()


def test_the_dialog_says_so_if_no_recovery_copy_could_be_made(qtbot, window, errors):
    errors.protect(window, lambda: 1 / 0)
    errors.handle(KeyError, KeyError(), None)
    qtbot.waitUntil(lambda: errors.box is not None)
    assert "no recovery copy" in errors.box.text()


def test_a_bug_on_a_plain_thread_reaches_the_dialog_too(qtbot, window, errors):
    errors.protect(window, lambda: None)
    threading.Thread(target=lambda: 1 / 0).start()
    qtbot.waitUntil(lambda: errors.box is not None)
    assert "ZeroDivisionError" in errors.box.detailedText()


def test_an_empty_cache_is_filled_by_a_child_that_ends_with_the_window(qtbot, monkeypatch):
    import numba

    children, start = [], subprocess.Popen

    def start_sleeper(command, **options):
        children.append((command, start([sys.executable, "-c", "import time; time.sleep(60)"])))
        return children[-1][1]

    uncached = numba.njit(lambda: os.SEEK_SET)
    monkeypatch.setattr(warm_up.olas_core, "warm_up", uncached)
    monkeypatch.setattr(subprocess, "Popen", start_sleeper)
    owner = QObject()
    warm_up.start_warm_up(owner)
    qtbot.waitUntil(lambda: bool(children), timeout=PATIENCE)
    jobs.end_all()
    ((command, child),) = children
    assert command[-1] == warm_up.COMPILE_OPTION
    assert child.poll() is not None
    assert uncached.signatures == []
