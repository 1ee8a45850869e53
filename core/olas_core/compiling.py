"""How kernels run: compiled without the GIL or fast-math, cached where possible, or interpreted."""

from __future__ import annotations

import functools
import hashlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]

_Function = TypeVar("_Function", bound=Callable[..., Any])

is_interpreting = ContextVar("is_interpreting", default=False)
KERNELS: list[Kernel] = []
"""Those of the modules imported so far."""


class Kernel:
    """One function in both its forms. Kernels that call it see the compiled one."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        functools.update_wrapper(self, function)
        self._function, self.compiled = function, _compiled(function, **options)
        KERNELS.append(self)

    def __call__(self, *arguments: Any) -> Any:
        return (self._function if is_interpreting.get() else self.compiled)(*arguments)


def kernel(function: _Function) -> _Function:
    """Compile on first call. Serial, since Numba's thread pools can hang off the main thread."""
    return cast(_Function, Kernel(function))


def inlined_kernel(function: _Function) -> _Function:
    """For work so short that passing it a tuple of arrays would be much of its time."""
    return cast(_Function, Kernel(function, forceinline=True))


@contextmanager
def interpreted() -> Iterator[None]:
    """On this thread, kernels run as plain Python: at once, and about a hundred times slower."""
    token = is_interpreting.set(True)
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        is_interpreting.reset(token)


@contextmanager
def on_compiling(notify: Callable[[float | None], object]) -> Iterator[None]:
    """``notify`` is told the share done when this thread misses the cache, and may then raise.

    It is told None when that kernel is done.
    """
    from numba.core import event

    thread, depth = threading.get_ident(), 0

    class Listener:
        def notify(self, announced: event.Event) -> None:
            nonlocal depth
            if threading.get_ident() == thread:
                depth += 1 if announced.is_start else -1
                done = sum(bool(each.compiled.signatures) for each in KERNELS)
                notify(done / (len(KERNELS) or 1) if depth else None)

    event.Listener.register(Listener)
    with event.install_listener("numba:compile", Listener()):
        yield


class _NotCached(Exception):
    """A kernel would have to be compiled."""


def loads_from_cache(call_kernels: Callable[[], object]) -> bool:
    """Whether this gets by without compiling. If not, it is broken off."""

    def refuse(share: float | None) -> None:
        if share is not None:
            raise _NotCached

    try:
        with on_compiling(refuse):
            call_kernels()
    except _NotCached:
        return False
    return True


@functools.cache
def _numba() -> Any:
    import numba  # Slow to load, and the aliases above are also used where nothing is compiled.
    from numba.extending import typeof_impl

    typeof_impl.register(Kernel)(lambda kernel, _: numba.typeof(kernel.compiled))
    return numba


def _compiled(function: Callable[..., Any], **extra: bool) -> Any:
    # Numba checks only a kernel's own file, and after an upgrade would keep the old code of the
    # kernels that it calls in others. It names the cache after this attribute.
    function.__qualname__ += "_" + _source_digest(_package_of(function))
    options = {"nogil": True, "error_model": "numpy", **extra}
    try:
        return _numba().njit(cache=True, **options)(function)
    except RuntimeError:  # No folder is writable, neither beside the code nor the user's cache.
        return _numba().njit(**options)(function)


def _package_of(function: Callable[..., Any]) -> Path:
    """The folder of the kernel's file, or the solver's if it lies within that."""
    folder = Path(function.__code__.co_filename).parent
    return folder.parent if folder.parent.name == "solver" else folder


@functools.cache
def _source_digest(folder: Path) -> str:
    source = b"".join(file.read_bytes() for file in sorted(folder.rglob("*.py")))
    return hashlib.sha256(source).hexdigest()[:8]
