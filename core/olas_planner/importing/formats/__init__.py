"""From a file in any spreadsheet or text format to its cells."""

from __future__ import annotations

import errno
import logging
from pathlib import Path

from olas_core.watch import UNWATCHED, Cancelled, Watch
from olas_planner.base.faults import BusyFileError, InputError
from olas_planner.importing.formats import limits
from olas_planner.importing.formats.detection import SUFFIXES, read_by_content
from olas_planner.importing.formats.file_reader import EXPORT_LESS, Reading
from olas_planner.importing.formats.grid import Grid

__all__ = ["SUFFIXES", "BusyFileError", "read_grids"]

_NOT_DOWNLOADED = (errno.EINVAL, errno.ETIMEDOUT, errno.EDEADLK)
"""How Windows and macOS fail on a placeholder that they cannot fetch."""


def read_grids(path: str | Path, watch: Watch = UNWATCHED) -> list[Grid]:
    """One grid per worksheet, hidden and blank ones included, in the file's order.

    Raises InputError, which names the cause, if the file cannot be read or holds nothing.
    """
    reading = Reading(Path(path), watch)
    reading.report()
    try:
        _check_file(reading)
        grids = read_by_content(reading)
    except (InputError, Cancelled, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except FileNotFoundError as error:
        raise reading.refusal(
            f"There is no such file in {reading.path.absolute().parent}.",
            "Check its name, and whether it was moved or its drive is disconnected.",
        ) from error
    except PermissionError as error:
        cause = "The file is locked by another program, or you may not read it."
        remedy = "Close it in the other program, or copy it to a folder of your own."
        raise BusyFileError(reading.refusal(cause, remedy).faults) from error
    except MemoryError as error:
        cause = "The computer has too little free memory for this file."
        raise reading.refusal(cause, f"Close other programs. {EXPORT_LESS}") from error
    except BaseException as error:
        # The parsers fail on a damaged file with almost any kind of exception, and calamine's
        # panics are not even an Exception.
        logging.getLogger(__name__).info("Cannot read %s", reading.path, exc_info=True)
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            cause = f"The file cannot be read: {error.strerror}."
            remedy = "If it is on a network drive or in the cloud, copy it to this computer first."
            raise BusyFileError(reading.refusal(cause, remedy).faults) from error
        raise reading.damaged() from error
    if not any(grid.rows for grid in grids):
        raise reading.refusal("The file is empty.", "Export or save it again, with its data.")
    return grids


def _check_file(reading: Reading) -> None:
    path = reading.path
    if path.is_dir():
        raise reading.refusal("This is a folder, not a file.", "Choose the files inside it.")
    size = path.stat().st_size
    if path.name.startswith(("~$", ".~lock.")) and size < 1000:
        raise reading.refusal(
            "This is only the marker that a spreadsheet program keeps beside an open workbook.",
            f"Open {path.name.removeprefix('~$').removeprefix('.~lock.').rstrip('#')} instead.",
        )
    if size > limits.MAX_FILE_BYTES:
        raise reading.refusal(
            f"The file has {size / 1e6:,.0f} MB, more than the limit of "
            f"{limits.MAX_FILE_BYTES / 1e6:,.0f} MB.",
            EXPORT_LESS,
        )
    try:
        with path.open("rb") as stream:
            stream.read(1)
    except OSError as error:
        if error.errno not in _NOT_DOWNLOADED:
            raise
        cause = "The file is kept in the cloud, and is not on this computer yet."
        remedy = "Connect to the network, or choose Always keep on this device, and try again."
        raise BusyFileError(reading.refusal(cause, remedy).faults) from error
