"""Gets the file readers, the charts and the compiled solver ready while the user picks a file.

Numba's compiler holds the GIL for long stretches and cannot be interrupted. So a child process
compiles and fills the cache, and this one only loads it.
"""

from __future__ import annotations

import importlib
import subprocess
import sys
import threading
import time

from PySide6.QtCore import QObject

import olas_core
from olas_core.compiling import loads_from_cache
from olas_desktop.window.jobs import Job, Task

COMPILE_OPTION = "--compile"
_ACTIVITY = "Preparing the solver for this computer. This happens once"
_POLL_SECONDS = 0.02
_SLOW_IMPORTS = ("olas_desktop.window.assistant.opening", "pyqtgraph")
"""Importing them makes no QObject, so any thread may."""

_ready = threading.Event()
_ready.set()
_compiling = threading.Event()


def start_warm_up(owner: QObject) -> Job:
    _ready.clear()
    return Job(owner, _warm_up, lambda _: None)


def wait_for_solver(task: Task) -> None:
    """Call this first in a job that solves. It raises ``Cancelled`` on Stop."""
    while not _ready.wait(_POLL_SECONDS):
        task(_ACTIVITY if _compiling.is_set() else "Loading the solver")


def is_compiling(task: Task) -> bool:
    """Waits only until that is known."""
    while not (_compiling.is_set() or _ready.wait(_POLL_SECONDS)):
        task("Loading the solver")
    return _compiling.is_set()


def _warm_up(task: Task) -> None:
    try:
        for module in _SLOW_IMPORTS:
            importlib.import_module(module)
        if not loads_from_cache(olas_core.warm_up):
            _compiling.set()
            _compile_in_child(task)
            olas_core.warm_up()  # Compiles here after all if the child could not write a cache.
    finally:
        _compiling.clear()
        _ready.set()


def _compile_in_child(task: Task) -> None:
    # -P keeps the current folder, which may hold anything, off the child's import path.
    module = [] if getattr(sys, "frozen", False) else ["-P", "-m", "olas_desktop.window.app"]
    try:
        child = subprocess.Popen(
            [sys.executable, *module, COMPILE_OPTION],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return
    with child:
        try:
            while child.poll() is None:
                task(_ACTIVITY)
                time.sleep(_POLL_SECONDS)
        finally:
            child.kill()  # Numba writes each cache file atomically, so what is done is kept.
