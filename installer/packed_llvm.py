"""On Linux, LLVM is two fifths of the bundle. It ships compressed and is unpacked into memory."""

from __future__ import annotations

import functools
import os
import sys
from pathlib import Path

LIBRARY = "libllvmlite.so"
PACKED = "llvm.zst"


def pack(source: Path, folder: Path) -> Path:
    import zstandard

    compressor = zstandard.ZstdCompressor(level=15, threads=-1)
    (folder / PACKED).write_bytes(compressor.compress(source.read_bytes()))
    return folder / PACKED


def unpack_when_needed(packed: Path) -> None:
    """llvmlite joins this name to its own folder, which an absolute path overrides."""
    import llvmlite.utils

    @functools.cache
    def unpacked() -> str:
        import zstandard

        assert sys.platform == "linux"
        memory = os.memfd_create(LIBRARY)
        with packed.open("rb") as source, os.fdopen(memory, "wb", closefd=False) as target:
            zstandard.ZstdDecompressor().copy_stream(source, target, write_size=1 << 22)
        return f"/proc/self/fd/{memory}"

    llvmlite.utils.get_library_name = unpacked
