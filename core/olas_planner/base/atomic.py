"""Replacing a file in one step, so that a failed save leaves the old file as it was."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


class SaveError(Exception):
    """Nothing was written. Cause and remedy are whole sentences in a planner's words."""

    def __init__(self, cause: str, remedy: str, *, retry: bool = True) -> None:
        super().__init__(f"{cause} {remedy}")
        self.cause = cause
        self.remedy = remedy
        self.retry = retry
        """Whether the trouble is with the place, so that another try or folder can help."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of ``path`` once the block has ended without an error."""
    # Through a link, it is the file linked to that the user means.
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".olas-{secrets.token_hex(6)}.tmp")
    check_writable(path)
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        # There may be no old file, and some network drives keep no permissions.
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise _explained(error, path) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: Path) -> None:
    """Raises ``SaveError`` if a file that is there cannot be replaced just now."""
    try:
        _check_target(Path(os.path.realpath(path)))
    except OSError as error:
        raise _explained(error, path) from error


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


def _explained(error: OSError, path: Path) -> SaveError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return SaveError(
            f"There is no room on the disk for {path.name}.",
            "Free some space and try again, or choose another drive.",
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
