"""Background work: a plain function on a QThread, with progress, Stop and failure.

    def work(task: Task) -> Answer:          # on the worker thread: touch no widget here
        return analyse(problem, task)

    self._job = Job(self, work, self._show, replaces=self._job, activity="Analysing")
    self._job_bar.watch(self._job)

A job starts when it is made. Its callbacks and signals all arrive on the window's thread.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, QThread, QTimer, Signal
from shiboken6 import isValid

from olas_core.watch import Cancelled, Watch

_STACK_BYTES = 16 * 1024 * 1024  # Numba's compiler overflows macOS's default of 512 KB.
_SNAPSHOT_MILLISECONDS = 100

_Outcome = TypeVar("_Outcome")
_running: set[Job] = set()  # Destroying a running QThread aborts the program, so keep them here.


class Task(Watch):
    """The worker's end of a job. What it returns after Stop was pressed is still delivered."""

    def __init__(self, activity: str) -> None:
        self._stopped = threading.Event()
        self._sent: deque[object] = deque()
        super().__init__(self._stopped.is_set, self._keep_status)
        self.announce(activity)

    def _keep_status(self, activity: str, share: float | None) -> None:
        self._status = (activity, share)

    def send(self, item: object) -> None:
        """Pass a partial result to ``Job.received``."""
        self._sent.append(item)


class _Worker(QThread):
    def __init__(self, work: Callable[[Task], object], task: Task) -> None:
        super().__init__()
        self.setStackSize(_STACK_BYTES)
        self._work, self._task = work, task
        self.outcome: object = None
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            self.outcome = self._work(self._task)
        except BaseException as error:  # Handed to the window's thread, which decides.
            self.error = error


class Job(QObject):
    """The window's handle on one run of ``work``. Use a new one for every run.

    ``on_done`` gets what ``work`` returns. If it raises ``Cancelled``, only ``ended`` fires.
    An exception that is one of ``expected`` goes to ``on_failure``; any other is a bug and reaches
    the unexpected-error dialog. Nothing is delivered once the job is abandoned or ``owner`` is
    deleted. ``replaces`` is abandoned first, so that an older run cannot repaint.
    """

    progressed = Signal(str, object)
    """The activity, and the share done or None. At most ten times a second."""
    received = Signal(object)
    """A list of what ``Task.send`` got since the last one. At most ten times a second."""
    ended = Signal()
    """Once, however it ends: before the callback, or at the moment it is abandoned."""

    def __init__(
        self,
        owner: QObject,
        work: Callable[[Task], _Outcome],
        on_done: Callable[[_Outcome], object],
        *,
        on_failure: Callable[[Any], object] | None = None,
        expected: type[Exception] | tuple[type[Exception], ...] = Exception,
        replaces: Job | None = None,
        activity: str = "Working",
    ) -> None:
        super().__init__()
        if replaces is not None:
            replaces.abandon()
        self._owner = owner
        self._on_done: Callable[[Any], object] = on_done
        self._on_failure, self._expected = on_failure, expected
        self._task = Task(activity)
        self.status = self._task._status
        """The activity and share last reported."""
        self.running = True
        """False once it has ended or been abandoned."""
        self._timer = QTimer(self, interval=_SNAPSHOT_MILLISECONDS)
        self._timer.timeout.connect(self._pass_on_progress)
        self._timer.start()
        self._worker = _Worker(work, self._task)
        self._worker.finished.connect(self._finish, Qt.ConnectionType.QueuedConnection)
        _running.add(self)
        self._worker.start()

    @property
    def stopping(self) -> bool:
        return self._task.stop()

    def stop(self) -> None:
        """Ask the work to end early. Whatever it still returns is delivered."""
        self._task._stopped.set()
        self.progressed.emit(*self.status)

    def abandon(self) -> None:
        """Stop, and deliver nothing more."""
        self._task._stopped.set()
        self._end()

    def _end(self) -> None:
        if self.running:
            self.running = False
            self._timer.stop()
            if isValid(self._owner):
                self.ended.emit()

    def _pass_on_progress(self) -> None:
        if not isValid(self._owner):
            self.abandon()
        if not self.running:
            return
        sent = self._task._sent
        if sent:
            self.received.emit([sent.popleft() for _ in range(len(sent))])
        if self._task._status != self.status:
            self.status = self._task._status
            self.progressed.emit(*self.status)

    def _finish(self) -> None:
        self._worker.wait()
        _running.discard(self)
        outcome, error = self._worker.outcome, self._worker.error
        self._worker.outcome = self._worker.error = None
        self._pass_on_progress()
        if not self.running:
            return
        self._end()
        if error is None:
            self._on_done(outcome)
        elif self._on_failure is not None and _is_failure(error, self._expected):
            self._on_failure(error)
        elif not isinstance(error, Cancelled):
            raise error


def _is_failure(
    error: BaseException, expected: type[Exception] | tuple[type[Exception], ...]
) -> bool:
    return isinstance(error, expected) and not isinstance(error, Cancelled)


def busy() -> bool:
    """Whether any worker thread is still alive or has yet to deliver."""
    return bool(_running)


def end_all() -> None:
    """Abandon every job and wait for its thread. Call it before the program exits."""
    while _running:
        for job in tuple(_running):
            job.abandon()
        for job in tuple(_running):
            job._worker.wait(10)
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
