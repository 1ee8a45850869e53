"""Numba needs MSVCP140.dll, which neither Windows nor Python brings. Qt's binding has a copy."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path


def lend_cpp_runtime() -> None:
    """Only where the system has none, since its own may be newer. Qt is found, not loaded."""
    if sys.platform == "win32":
        system = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32", "msvcp140.dll")
        if not system.exists() and (spec := find_spec("shiboken6")) and spec.origin:
            os.add_dll_directory(str(Path(spec.origin).parent))
