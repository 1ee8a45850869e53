"""What a bundle's binary files ask of the system, and what they can do without."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

from trimming import Entry

_BUILD_VERSION, _VERSION_MIN = 0x32, 0x24
"""Mach-O load commands, the second from before macOS 10.14."""


def oldest_macos(files: Iterable[str]) -> tuple[int, int]:
    """The oldest version that all these Mach-O files declare that they run on."""
    from macholib.MachO import MachO

    versions = [
        data.minos if command.cmd == _BUILD_VERSION else data.version
        for file in files
        for header in MachO(file, allow_unknown_load_commands=True).headers
        for command, data, _ in header.commands
        if command.cmd in (_BUILD_VERSION, _VERSION_MIN)
    ]
    return max(versions) >> 16, max(versions) >> 8 & 0xFF


def stripped(entries: list[Entry], folder: Path) -> list[Entry]:
    """On Linux, with copies that lack the symbols which only a debugger reads.

    Libraries that auditwheel has moved into a wheel are left alone: strip breaks their alignment.
    """

    def strip(place: str, source: str, kind: str) -> Entry:
        if kind not in ("BINARY", "EXTENSION") or ".libs" in source or "PySide6" in source:
            return place, source, kind
        (copy := folder / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, copy)
        subprocess.run(["strip", "--strip-unneeded", copy], check=True)
        return place, str(copy), kind

    return [strip(*entry) for entry in entries]
