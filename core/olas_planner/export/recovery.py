"""Copies of unsaved work that outlive a crash.

Each window keeps one copy and holds a lock on it. The system frees the lock when the program
dies, so a copy whose lock can be taken belongs to no running window.
"""

from __future__ import annotations

import json
import secrets
import threading
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock

from olas_core.watch import UNWATCHED, Watch
from olas_planner.base.atomic import replacing
from olas_planner.base.user_folder import user_folder
from olas_planner.export.snapshot import read_snapshot, snapshot_lines
from olas_planner.workbook.document import Document


class RecoveryCopy:
    """One copy's place on the disk. Its methods may be called from any thread."""

    def __init__(self, file: Path | None = None) -> None:
        self.file = file or _folder() / f"{secrets.token_hex(8)}.jsonl"
        self._lock = FileLock(self.file.with_suffix(".lock"), timeout=0, thread_local=False)
        self._writing = threading.Lock()

    def claim(self) -> None:
        """Raises ``OSError`` if a running window has it."""
        if not self._lock.is_locked:
            self.file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock.acquire()

    def keep(self, document: Document, path: Path | None, watch: Watch = UNWATCHED) -> None:
        """``path`` is the document's own file. Raises ``OSError`` or ``SaveError``."""
        with self._writing:
            # Asked under the lock, so that a cancelled write cannot bring back a discarded copy.
            watch("Keeping a recovery copy", None)
            self.claim()
            with replacing(self.file) as file:
                name = path.name if path else ", ".join(document.files)
                header = {"name": name, "path": path and str(path.absolute())}
                file.write(f"{json.dumps(header)}\n".encode())
                for line in snapshot_lines(document):
                    watch("Keeping a recovery copy", None)
                    file.write(f"{line}\n".encode())

    def describe(self) -> tuple[str, datetime]:
        """The document's name, or "" if it has none, and when the copy was written."""
        name = ""
        with suppress(ValueError, LookupError, TypeError), self.file.open(encoding="ascii") as file:
            name = str(json.loads(file.readline())["name"])
        return name, datetime.fromtimestamp(self.file.stat().st_mtime)

    def read(self) -> tuple[Document, Path | None]:
        """The document and its own file, unless that was saved since. Raises ``ValueError``."""
        with self.file.open(encoding="ascii") as file:
            header = json.loads(file.readline())
            document = read_snapshot(file)
        with suppress(OSError, LookupError, TypeError):
            path = Path(header["path"])
            if path.stat().st_mtime <= self.file.stat().st_mtime:
                return document, path
        return document, None

    def discard(self) -> None:
        """Delete the copy, if this is its holder."""
        with self._writing:
            if self._lock.is_locked:
                with suppress(OSError):
                    self.file.unlink()
                self.release()

    def release(self) -> None:
        """Leave the copy for a later launch."""
        self._lock.release()
        if not self.file.exists():
            with suppress(OSError):
                self.file.with_suffix(".lock").unlink()


def orphaned_copy() -> RecoveryCopy | None:
    """The newest copy that no running window holds, claimed for the caller."""
    written: dict[Path, float] = {}
    for file in _folder().glob("*.jsonl"):
        with suppress(OSError):
            written[file] = file.stat().st_mtime
    for file in sorted(written, key=written.__getitem__, reverse=True):
        copy = RecoveryCopy(file)
        with suppress(OSError):
            copy.claim()
            if file.exists():
                return copy
            copy.release()
    return None


def _folder() -> Path:
    return user_folder() / "recovery"
