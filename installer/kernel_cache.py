"""The compiled solver that a bundle ships, so that its first launch compiles nothing.

    python installer/kernel_cache.py FOLDER

Numba's own cache is tied to the processor, the executable and the path of the source. This one is
for a generic processor, and each file's name already holds a digest of the solver's source.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

SHIPPED = "compiled"
"""Its folder in the bundle."""


class Locator:
    """As Numba's NUMBA_CACHE_LOCATOR_CLASSES asks for."""

    def __init__(self, function: Callable[..., object], file: str) -> None:
        self._line = function.__code__.co_firstlineno
        self._folder = Path(os.environ["NUMBA_CACHE_DIR"], Path(file).parent.name)

    @classmethod
    def from_function(cls, function: Callable[..., object], file: str) -> Locator | None:
        locator = cls(function, file)
        with suppress(OSError):
            locator.ensure_cache_path()
            return locator
        return None

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return str(self._line)


def use(folder: Path) -> None:
    """Before Numba is imported."""
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "kernel_cache.Locator"
    os.environ["NUMBA_CPU_NAME"], os.environ["NUMBA_CPU_FEATURES"] = "generic", ""


def use_copy_of(shipped: Path, home: Path) -> None:
    """The bundle may be read-only or signed, and Numba writes whatever it finds missing."""
    files = sorted(shipped.glob("*/*.nb[ci]"))
    indexes = b"".join(file.read_bytes() for file in files if file.suffix == ".nbi")
    folder = home / hashlib.sha256(indexes).hexdigest()[:12]
    if not folder.is_dir():
        with suppress(OSError):
            shutil.rmtree(home, ignore_errors=True)  # Those of earlier versions.
            home.mkdir(parents=True, exist_ok=True)
            draft = Path(tempfile.mkdtemp(dir=home))
            for file in files:
                (draft / file.parent.name).mkdir(exist_ok=True)
                shutil.copyfile(file, draft / file.parent.name / file.name)
            draft.rename(folder)
    use(folder)


if __name__ == "__main__":
    use(Path(sys.argv[1]))

    from olas_core.solving import prepare

    prepare(with_search=True, with_sharing=True)
