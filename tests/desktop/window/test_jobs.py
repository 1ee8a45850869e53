import gc
import threading
import time

import pytest
import shiboken6
from PySide6.QtCore import QObject

from olas_desktop.window import jobs
from olas_desktop.window.jobs import Job
from olas_desktop.window.widgets.job_bar import JobBar


@pytest.fixture
def owner():
    return QObject()


def until_stopped(task):
    while not task.stop():
        time.sleep(0.001)
    return "best so far"


def until_cancelled(task):
    while True:
        task("Reading", 0.5)
        time.sleep(0.001)


def fail(task):
    raise KeyError("lost")


def test_work_runs_on_another_thread_and_is_delivered_on_this_one(owner, settle):
    threads = []
    Job(
        owner, lambda _: threading.get_ident(), lambda t: threads.extend((t, threading.get_ident()))
    )
    settle()
    assert threads[0] != threads[1] == threading.get_ident()


def test_a_stopped_job_delivers_what_it_has(owner, settle):
    answers = []
    Job(owner, until_stopped, answers.append).stop()
    settle()
    assert answers == ["best so far"]


def test_the_bar_answers_at_once_to_a_stop_from_elsewhere(qtbot, owner, settle):
    bar = JobBar()
    qtbot.addWidget(bar)
    job = Job(owner, until_stopped, lambda _: None)
    bar.watch(job)
    job.stop()
    assert (bar.label.text(), bar.button.isEnabled()) == ("Stopping…", False)
    settle()


def test_a_cancelled_job_only_ends(owner, settle):
    calls = []
    job = Job(owner, until_cancelled, calls.append, on_failure=calls.append)
    job.ended.connect(lambda: calls.append("ended"))
    job.stop()
    settle()
    assert calls == ["ended"]


def test_a_replaced_job_delivers_nothing(owner, settle):
    answers = []
    old = Job(owner, until_stopped, answers.append)
    Job(owner, lambda _: "new", answers.append, replaces=old)
    settle()
    assert answers == ["new"]


def test_a_job_ends_quietly_once_its_owner_is_deleted(owner, settle):
    answers = []
    Job(owner, until_stopped, answers.append)
    shiboken6.delete(owner)
    settle()
    assert answers == []


def test_only_expected_errors_count_as_failures(qtbot, owner, settle):
    failures = []
    with qtbot.captureExceptions() as bugs:
        for expected in (KeyError, OSError):
            Job(owner, fail, print, on_failure=failures.append, expected=expected)
        settle()
    assert [type(error) for error in failures] == [KeyError]
    assert [kind for kind, _, _ in bugs] == [KeyError]


def test_points_arrive_in_order_and_in_batches(owner, settle):
    batches = []
    job = Job(owner, lambda task: [task.send(point) for point in range(5000)], len)
    job.received.connect(batches.append)
    settle()
    assert [point for batch in batches for point in batch] == list(range(5000))
    assert len(batches) < 50


def test_end_all_waits_for_every_thread(owner):
    answers = []
    for work in (until_stopped, until_cancelled):
        Job(owner, work, answers.append)
    jobs.end_all()
    assert not jobs.busy()
    assert answers == []


def test_cycles_are_freed_on_the_windows_thread(qtbot, owner):
    freed_on = []

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            freed_on.append(threading.get_ident())

    Job(owner, lambda _: sum(1 for _ in range(5000) if Cycle()), bool)
    qtbot.waitUntil(lambda: len(freed_on) > 1000)
    assert not gc.isenabled()
    assert set(freed_on) == {threading.get_ident()}


def test_the_bar_shows_progress_and_stops_its_job(qtbot, owner, settle):
    bar = JobBar()
    qtbot.addWidget(bar)
    bar.watch(Job(owner, until_cancelled, print))
    qtbot.waitUntil(lambda: bar.label.text() == "Reading…")
    assert bar.bar.value() * 2 == bar.bar.maximum()
    bar.button.click()
    assert bar.label.text() == "Stopping…"
    settle()
    assert bar.isHidden()
