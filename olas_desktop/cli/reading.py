"""Reading a command's files, with the solver loading meanwhile."""

from __future__ import annotations

import argparse
import gc
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from olas_core import Watch
from olas_desktop.cli.output import check_outputs
from olas_planner import read

if TYPE_CHECKING:
    from olas_planner.study.study import Study

_LARGE_BYTES = 500_000
"""A smaller file is read sooner than the solver loads, and its errors would have to wait."""
_SURVEYED = 0.49
"""From this share on, reading a workbook leaves the GIL free for a while."""


def read_study(args: argparse.Namespace) -> Study:
    from olas_core.compiling import loads_from_cache
    from olas_core.solving import prepare

    check_outputs(args)
    size = 0
    with suppress(OSError):
        size = sum(file.stat().st_size for file in args.files)
    was_collecting = gc.isenabled()
    # What is read stays to the end, so looking for garbage in it is a tenth of the time wasted.
    gc.disable()
    try:
        with ThreadPoolExecutor(1) as pool:
            is_to_load = size > _LARGE_BYTES

            def load_solver(activity: str, share: float | None) -> None:
                nonlocal is_to_load
                if is_to_load and (share or 0) > _SURVEYED:
                    is_to_load = False
                    pool.submit(loads_from_cache, partial(prepare, with_search=True))

            watch = Watch(show=load_solver)
            return read(*args.files, settings=args.set, columns=args.column, watch=watch)
    finally:
        if size > _LARGE_BYTES:
            gc.freeze()
        if was_collecting:
            gc.enable()
