"""The one policy by which kernels are compiled."""

import hashlib
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

PATIENCE_SECONDS = 3.0


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and cache where there is somewhere to write."""
    return _compiled(function)


def bare_kernel(function: F) -> F:
    """A kernel that allocates nothing, and so need not count references to its arrays.

    That counting is atomic, and can cost more than a short helper's own work.
    """
    return _compiled(function, _nrt=False)


def _compiled(function: F, **options: Any) -> F:
    options.update(nopython=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    try:
        compiled = numba.jit(cache=True, **options)(function)
    except RuntimeError:  # a read-only install with no cache folder
        return cast(F, numba.jit(**options)(function))
    # Numba's own stamp misses an edit to a kernel that this one calls from another file.
    if index := getattr(getattr(compiled, "_cache", None), "_cache_file", None):
        index._source_stamp = _digest(function.__module__), _digest(__name__)
        index.save = partial(_save_if_possible, index, index.save)
    return cast(F, compiled)


def _save_if_possible(index: Any, save: Callable[..., None], *entry: Any) -> None:
    """On a full disk, go on uncached."""
    try:
        save(*entry)
    except OSError:
        # The index is written first, and might now point at an older release's machine code.
        with suppress(OSError):
            os.remove(index._index_path)


@cache
def _digest(name: str) -> bytes:
    """Changes with the module's source, and with all that its kernels can take from others."""
    module = sys.modules[name]
    digest = hashlib.sha256(module.__loader__.get_data(module.__file__))  # type: ignore[union-attr]
    for value in list(vars(module).values()):
        if isinstance(value, int | float):
            digest.update(repr(value).encode())
        elif _is_compiled_in(value):
            home = getattr(value, "__module__", name)
            if home != name and home.partition(".")[0] == name.partition(".")[0]:
                digest.update(_digest(home))
    return digest.digest()


def _is_compiled_in(value: object) -> bool:
    """Whether it is a kernel, an intrinsic, or a named tuple whose fields kernels read."""
    is_named_tuple = isinstance(value, type) and issubclass(value, tuple)
    return is_named_tuple or type(value).__module__.startswith("numba.")


class CompileNotice(event.Listener):
    """Says once, on standard error, that the wait so far has been spent compiling."""

    def __init__(self, patience: float) -> None:
        self.patience = patience
        self.depth = 0  # kernels compile the kernels that they call
        self.told = False

    def on_start(self, compilation: Any) -> None:
        if _is_ours(compilation):
            self.depth += 1
            if self.depth == 1:
                self.started = time.monotonic()
                self.timer = threading.Timer(max(self.patience, 0), self._tell)
                self.timer.daemon = True
                self.timer.start()

    def on_end(self, compilation: Any) -> None:
        if _is_ours(compilation):
            self.depth -= 1
            if self.depth == 0:
                self.timer.cancel()
                self.patience -= time.monotonic() - self.started

    def _tell(self) -> None:
        if not self.told:
            self.told = True
            print(
                "minfer-ig: compiling for first use; later runs load it at once.", file=sys.stderr
            )


def _is_ours(compilation: Any) -> bool:
    module = compilation.data["dispatcher"].py_func.__module__ or ""
    return module.startswith("minfer_ig.")


NOTICE = CompileNotice(PATIENCE_SECONDS)
event.register("numba:compile", NOTICE)
