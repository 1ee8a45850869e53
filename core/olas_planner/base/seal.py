"""Telling the workbooks that this program wrote, untouched since, from all others.

A custom document property holds the workbook's purpose and a digest of its other parts. Any
program that saves the file changes some part, and so breaks the seal.
"""

from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias
from zipfile import ZipFile

from olas_planner.base.atomic import SaveError, check_writable

Purpose: TypeAlias = Literal["inputs", "results"]

SEAL_PART = "docProps/custom.xml"
_LONGEST_SEAL = 4096


class Seal(NamedTuple):
    purpose: Purpose
    digest: str


def seal_text(archive: ZipFile, purpose: Purpose) -> str:
    """The property's value, once all other parts are in the archive."""
    return f"{purpose} {_digest(archive)}"


def read_seal(path: Path) -> Seal | None:
    """None unless the file is exactly as this program wrote it."""
    try:
        if not path.is_file():
            return None
        with ZipFile(path) as archive, archive.open(SEAL_PART) as part:
            found = re.search(rb">(inputs|results) ([0-9a-f]{64})<", part.read(_LONGEST_SEAL))
            digest = _digest(archive)
    # A damaged or encrypted archive fails in many ways, and is not ours in any of them.
    except Exception:
        return None
    if found is None or found[2].decode() != digest:
        return None
    return Seal("inputs" if found[1] == b"inputs" else "results", digest)


class WouldLoseError(SaveError):
    """The file holds something that the new one would not."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause, "Choose another name, and that file stays as it is.", retry=False)


def check_replaceable(path: Path, purpose: Purpose, expected: Seal | None = None) -> None:
    """Raises unless the file is missing, or is ours, untouched and of the same purpose.

    Any other workbook may hold formulas, formats and charts that a document does not.
    ``expected`` is the seal that the file had when it was opened.
    """
    if not os.path.exists(path):  # noqa: PTH110 (never raises)
        return
    seal = read_seal(path)
    if path.is_dir():
        raise WouldLoseError(f"{path.name} is a folder.")
    if seal is None:
        raise WouldLoseError(
            f"{path.name} was made or changed in another program. OLAS Planner writes values "
            "only, so writing over it would lose any formulas, formatting and charts."
        )
    if seal.purpose != purpose:
        raise WouldLoseError(
            f"{path.name} is an export. Saving the data over it would drop its result sheets."
            if seal.purpose == "results"
            else f"{path.name} holds saved data, which an export must not replace."
        )
    if expected not in (None, seal):
        raise WouldLoseError(f"{path.name} has been saved from elsewhere since you opened it.")
    check_writable(path)


def _digest(archive: ZipFile) -> str:
    # The archive's directory has each part's checksum, so nothing needs unpacking.
    parts = sorted(
        f"{part.filename} {part.file_size} {part.CRC}"
        for part in archive.infolist()
        if part.filename != SEAL_PART
    )
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
