"""Compiles kernels with numba, keeps them on disk, and runs them over the rows of arrays in threads."""

import logging
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, cast

import numba
from numba.core import event

from rcfe.mechanics.kernel_cache import KernelCache

ROWS_PER_TASK = 256
# Reordering lets sums be vectorised. Infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp", "nsz"}}
_log = logging.getLogger("rcfe")


def kernel[Function: Callable[..., Any]](function: Function) -> Function:
    """Compile a function that Python calls, and keep its machine code on disk."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    compiled._cache = KernelCache(compiled)
    return cast(Function, compiled)


def step[Function: Callable[..., Any]](function: Function) -> Function:
    """Compile a function that only kernels call. It cannot allocate, and so pays nothing for counting references."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, **_OPTIONS}
    return cast(Function, numba.njit(**options)(function))


def over_rows(run: Callable[[slice], None], rows: int, fewest: int = ROWS_PER_TASK) -> None:
    """Call `run` on slices that cover the rows, in as many threads as NUMBA_NUM_THREADS allows.

    fewest is the number of rows that is worth a thread.
    """
    threads = thread_count()
    if rows <= fewest or threads == 1:
        run(slice(0, rows))
        return
    size = max(fewest, -(-rows // (4 * threads)))
    starts = iter(range(0, rows, size))

    def take_turns() -> None:
        for start in starts:
            run(slice(start, start + size))

    # The caller works too, and so is not held up when the pool is busy with another thread's rows.
    helpers = [_pool(os.getpid(), threads - 1).submit(take_turns) for _ in range(threads - 1)]
    try:
        take_turns()
    finally:
        for helper in [helper for helper in helpers if not helper.cancel()]:
            helper.result()


def thread_count() -> int:
    return numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]


@cache
def _pool(process: int, threads: int) -> ThreadPoolExecutor:
    """One pool for each process: a forked child inherits the object but not its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="rcfe")


class _CompileNotice(event.Listener):
    """Says, once, why the first run is slow."""

    said = False

    def on_start(self, compilation: Any) -> None:
        if not self.said and compilation.data["dispatcher"].py_func.__module__.startswith("rcfe."):
            self.said = True
            _log.warning("rcfe is compiling its kernels. This happens once, and takes about half a minute.")

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
