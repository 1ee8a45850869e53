"""The files that a document was read from, and what they held."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from olas_planner.workbook.document import InputTable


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


@dataclass(eq=False)
class Origin:
    """What saving compares a document with. All edits of one document share it, and saving
    brings it up to date.
    """

    stamps: Mapping[str, Stamp] = field(default_factory=dict)
    """By the file's name in ``Source.file``."""
    tables: Mapping[str, InputTable] = field(default_factory=dict)
    """As the files hold them: without settings or a choice of parts that were given apart."""
