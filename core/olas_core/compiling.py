"""How kernels are compiled: without the GIL, without fast-math, and cached where possible."""

from __future__ import annotations

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first call. Serial, since Numba's thread pools can hang off the main thread."""
    return _compiled(function)


def inlined_kernel(function: _Function) -> _Function:
    """For work so short that passing it a tuple of arrays would be much of its time."""
    return _compiled(function, forceinline=True)


def _compiled(function: _Function, **extra: bool) -> _Function:
    import numba  # Slow to load, and the aliases above are also used where nothing is compiled.

    # Numba checks only a kernel's own file, and after an upgrade would keep the old code of the
    # kernels that it calls in others. It names the cache after this attribute.
    function.__qualname__ += "_" + _source_digest(_package_of(function))
    options = {"nogil": True, "error_model": "numpy", **extra}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable, neither beside the code nor the user's cache.
        return cast(_Function, numba.njit(**options)(function))


def _package_of(function: Callable[..., Any]) -> Path:
    """The folder of the kernel's file, or the solver's if it lies within that."""
    folder = Path(function.__code__.co_filename).parent
    return folder.parent if folder.parent.name == "solver" else folder


@functools.cache
def _source_digest(folder: Path) -> str:
    source = b"".join(file.read_bytes() for file in sorted(folder.rglob("*.py")))
    return hashlib.sha256(source).hexdigest()[:8]
