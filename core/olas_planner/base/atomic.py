"""Replacing a file in one step, so that a failed save leaves the old file as it was."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_PAUSES = (0.05, 0.2, 0.5, 1.0)
_LONGEST_WINDOWS_PATH = 259


class SaveError(Exception):
    """Nothing was written. Cause and remedy are whole sentences in a planner's words."""

    def __init__(self, cause: str, remedy: str, *, retry: bool = True) -> None:
        super().__init__(f"{cause} {remedy}")
        self.cause = cause
        self.remedy = remedy
        self.retry = retry
        """Whether the trouble is with the place, so that another try or folder can help."""


class ChangedOnDiskError(SaveError):
    def __init__(self, path: Path) -> None:
        cause = f"{path.name} has changed since it was read, so nothing was written."
        super().__init__(cause, "Read it again, and then save.", retry=False)


@contextmanager
def replacing(path: Path, last_check: Callable[[], object] = tuple) -> Iterator[BinaryIO]:
    """A new file that takes the place of ``path`` once the block has ended without an error.

    ``last_check`` is called just before the swap, and raises if the old file must stay after all.
    """
    # Through a link, it is the file linked to that the user means.
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".olas-{secrets.token_hex(6)}.tmp")
    check_writable(path)
    _remove_abandoned(target.parent)
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                _lock(file)
            yield file
            file.flush()
            os.fsync(file.fileno())
        # There may be no old file, and some network drives keep no permissions.
        with suppress(OSError):
            shutil.copymode(target, draft)
        check_writable(path)
        last_check()
        _swap(draft, target)
    except OSError as error:
        raise explained(error, path) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _swap(draft: Path, target: Path) -> None:
    """On Windows, a virus scanner or a sync client may hold a new file for a moment."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _lock(file: BinaryIO) -> None:
    """Raises if another save holds it. Windows needs no lock: it deletes no file that is open."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _remove_abandoned(folder: Path) -> None:
    """What a save left behind when it was killed."""
    with suppress(OSError):
        for draft in folder.glob(f".olas-{'[0-9a-f]' * 12}.tmp"):
            with suppress(OSError):
                with draft.open("rb") as file:
                    _lock(file)
                draft.unlink()


def check_writable(path: Path) -> None:
    """Raises ``SaveError`` if a file that is there cannot be replaced just now."""
    try:
        _check_target(Path(os.path.realpath(path)))
    except OSError as error:
        raise explained(error, path) from error


def _check_target(target: Path) -> None:
    if not target.exists():
        return
    if not target.is_file():
        raise SaveError(f"{target.name} is a folder or a device.", "Choose another name.")
    if not target.stat().st_mode & stat.S_IWUSR or not os.access(target, os.W_OK):
        raise SaveError(
            f"{target.name} is read-only.", "Allow changes to it, or choose another name."
        )
    target.open("r+b").close()
    # Only Windows refuses that for an open file. Elsewhere Excel and LibreOffice leave a lock
    # file, and their next save would undo ours.
    locks = (f"~${target.name}", f".~lock.{target.name}#")
    if sys.platform != "win32" and any(os.path.lexists(target.with_name(n)) for n in locks):
        raise SaveError(
            f"{target.name} is open in another program.",
            "Close it there and try again, or choose another name.",
        )


def _is_too_long(path: Path) -> bool:
    """Unless long paths are switched on, Windows reports such a file as not found."""
    longest = len(str(path.absolute().parent)) + max(len(path.name), len(".olas-.tmp") + 12) + 1
    return sys.platform == "win32" and longest > _LONGEST_WINDOWS_PATH and path.parent.is_dir()


def explained(error: OSError, path: Path) -> SaveError:
    # Python takes a temporary folder that it cannot write to for one that is not there.
    no_temporary_folder = "temporary directory" in str(error)
    if no_temporary_folder or error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return SaveError(
            f"There is no room on the disk for {path.name}.",
            "Free some space and try again, or choose another drive.",
        )
    if isinstance(error, FileNotFoundError | NotADirectoryError) and _is_too_long(path):
        return SaveError(
            f"The path to {path.name} is too long for Windows.", "Choose a folder further up."
        )
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return SaveError(
            f"The folder {path.parent} cannot be found.",
            "Connect its drive and try again, or choose another folder.",
        )
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return SaveError(
            f"{path.name} is open in another program, or you may not write to its folder.",
            "Close it in Excel and try again, or choose another name or folder.",
        )
    return SaveError(
        f"{path.name} could not be written: {error.strerror or error}.",
        "Try again, or choose another name or folder.",
    )
