import gc

import pytest
import shiboken6
from PySide6.QtWidgets import QFileDialog, QMessageBox

from olas_desktop.window import jobs
from olas_desktop.window.garbage import GarbageCollector
from olas_desktop.window.session import Session
from olas_desktop.window.theme import theme
from olas_planner.example import example_document

PATIENCE = 180_000  # Milliseconds: the first test to solve may have to compile.


@pytest.fixture(autouse=True)
def _like_the_program(qapp):
    """The theme, garbage collected on this thread only, and no job left running."""
    theme().apply("light")
    collector = GarbageCollector()
    yield
    jobs.end_all()
    qapp.clipboard().clear()  # The offscreen platform frees it after Python has gone, and crashes.
    gc.collect(1)
    collector.release()


@pytest.fixture
def settle(qtbot):
    """``settle()`` waits until every background job has delivered."""
    return lambda: qtbot.waitUntil(lambda: not jobs.busy(), timeout=PATIENCE)


@pytest.fixture
def session(qapp):
    """With nothing open."""
    return Session()


@pytest.fixture
def example_session(session, settle):
    """With the example open and checked."""
    session.open(example_document())
    settle()
    return session


@pytest.fixture
def solved_session(example_session, settle):
    """With the example's report."""
    example_session.run()
    settle()
    return example_session


@pytest.fixture
def window(qtbot):
    """The main window, shown and active, with nothing open."""
    from olas_desktop.window.shell.main_window import MainWindow

    window = MainWindow()
    window.resize(1366, 700)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    jobs.end_all()
    window.saving.close()
    shiboken6.delete(window)


@pytest.fixture
def solved_window(window, settle):
    """On the Plan page, with the example's report."""
    window.open_example()
    settle()
    window.run()
    settle()
    window.show_page("Plan")
    return window


@pytest.fixture
def answer(window, settle):
    """Presses a button of the one message that is showing, and gives the message."""

    def press(name):
        settle()
        (box,) = [box for box in window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        next(button for button in box.buttons() if button.text() == name).click()
        settle()
        return text

    return press


@pytest.fixture
def names(monkeypatch):
    """What the file dialogs to come are answered with."""
    queue = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(queue.pop(0)), ""))
    return queue
