"""Living with a terminal: its encoding, its error stream and Ctrl+C."""

from __future__ import annotations

import codecs
import io
import re
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from olas_core.stopping import StoppingRule
from olas_planner.base.faults import Fault

_BAR = "{l_bar}{bar}|"
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_PLAINER = str.maketrans(
    {"“": '"', "”": '"', "’": "'", "…": "...", "≤": "<=", "×": "x", "–": "-", "−": "-", "€": "EUR"}
)


def tolerate_any_text() -> None:
    """A Windows code page lacks most characters; printing one must not end the run."""
    codecs.register_error("olas", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="olas")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end].translate(_PLAINER)
    return text.encode("ascii", "backslashreplace").decode(), error.end


def one_line(text: str) -> str:
    """A cell's text must not move the cursor or recolour the terminal."""
    return _CONTROLS.sub(" ", text)


def fault_text(fault: Fault) -> str:
    return f"{fault} {fault.option}".rstrip()


def print_faults(faults: Iterable[Fault]) -> None:
    for fault in faults:
        print(f"{fault.severity.capitalize()}: {one_line(fault_text(fault))}", file=sys.stderr)


def print_notes(notes: Iterable[str], stream: TextIO) -> None:
    for note in notes:
        print(one_line(note), file=stream)
    stream.flush()


@contextmanager
def showing_compilation() -> Iterator[None]:
    """On a terminal, a bar while the solver is compiled, which happens once on each computer."""
    if not sys.stderr.isatty():
        yield
        return
    from tqdm import tqdm

    from olas_core.compiling import on_compiling

    def show(share: float | None) -> None:
        text = "Preparing the solver for this computer, once"
        bar = "" if share is None else tqdm.format_meter(share, 1, 0, 78, text, bar_format=_BAR)
        print(bar.ljust(78), end="\r", file=sys.stderr, flush=True)

    with on_compiling(show):
        yield


@contextmanager
def stop_on_interrupt() -> Iterator[StoppingRule]:
    """The first Ctrl+C makes the rule true; a second one interrupts as usual."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, ask)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, before)
