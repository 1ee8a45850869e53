"""The files that a document was read from, and what they held."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from olas_planner.workbook.document import Document, InputTable


class Stamp(NamedTuple):
    """A file's content at one moment. Its date would not do: synced folders change that."""

    path: Path
    digest: str
    """Blank if the file was missing or could not be read."""

    @classmethod
    def of(cls, path: Path) -> Stamp:
        """Take it before reading, so that a change during the read shows as a change."""
        try:
            if path.is_file():
                with path.open("rb") as file:
                    return cls(path.absolute(), hashlib.file_digest(file, "sha256").hexdigest())
        except OSError:
            pass
        return cls(path.absolute(), "")

    @property
    def is_workbook(self) -> bool:
        """Whether results can be saved into it."""
        return self.path.suffix.lower() in (".xlsx", ".xlsm")

    @classmethod
    def of_content(cls, path: Path, content: bytes) -> Stamp:
        return cls(path.absolute(), hashlib.sha256(content).hexdigest())


class StoredLine(NamedTuple):
    """A row of the recommended policies that a workbook holds."""

    component: str
    supplier: str
    policy: str
    planned: int
    price: float | None
    """Landed."""
    chance: float | None


@dataclass(eq=False)
class Origin:
    """What saving compares a document with. All edits of one document share it, and saving
    brings it up to date.
    """

    stamps: Mapping[str, Stamp] = field(default_factory=dict)
    """By the file's name in ``Source.file``."""
    tables: Mapping[str, InputTable] = field(default_factory=dict)
    """As the files hold them: without settings or a choice of parts that were given apart."""
    plan: tuple[StoredLine, ...] = ()
    reread: Callable[[Mapping[Path, Path]], Document] | None = None
    """Reads the files again in the same way, with copies standing in for some of them."""
    is_narrowed: bool = False
    """Parts were unticked on importing, which must not delete their rows from the user's file."""

    @property
    def changed_files(self) -> list[Path]:
        return [stamp.path for stamp in self.stamps.values() if Stamp.of(stamp.path) != stamp]
