"""Holds BLAS to one thread. On small blocks more gain nothing, and on shared cores they cost tens of times the work."""

import threading
from contextlib import ContextDecorator, ExitStack
from functools import cached_property

import scipy.linalg  # noqa: F401, so that SciPy's own BLAS is loaded, and so found
from threadpoolctl import ThreadpoolController


class _OneThread(ContextDecorator):
    """The limit is the whole process's. So the first caller sets it and the last lifts it, in whichever threads."""

    def __init__(self) -> None:
        self._lock, self._callers, self._limit = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._callers:
                self._limit.enter_context(self._pools.limit(limits=1, user_api="blas"))
            self._callers += 1

    def __exit__(self, *error: object) -> None:
        with self._lock:
            self._callers -= 1
            if not self._callers:
                self._limit.close()

    @cached_property
    def _pools(self) -> ThreadpoolController:
        return ThreadpoolController()


one_thread = _OneThread()
