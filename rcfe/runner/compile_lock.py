"""Lets one process of a machine compile the kernels, while the others wait and then load them from disk."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
from filelock import BaseFileLock, FileLock
from numba.core import event

_SECONDS_TO_WAIT = 300
_locks: dict[int, BaseFileLock] = {}


class _Turns(event.Listener):
    """numba looks in its cache, compiles and saves under one lock. This widens that lock to all processes."""

    usable = True

    def on_start(self, acquisition: Any) -> None:
        if self.usable:
            try:
                _lock(os.getpid()).acquire(poll_interval=0.01)
            except OSError, NotImplementedError:
                self.usable = False  # compiling twice is slow, but not wrong

    def on_end(self, acquisition: Any) -> None:
        with suppress(OSError):
            _lock(os.getpid()).release()


def _lock(process: int) -> BaseFileLock:
    """One for each process: a lock must not be inherited through a fork.

    functools.cache would give two threads that ask at once a lock each, and they would deadlock.
    """
    if process not in _locks:
        path = Path(tempfile.gettempdir(), f"rcfe-{_cache_name()}.lock")
        _locks.setdefault(process, FileLock(path, timeout=_SECONDS_TO_WAIT))
    return _locks[process]


def _cache_name() -> str:
    """Processes that do not share their kernels have no cause to wait for each other."""
    owner = os.getuid() if hasattr(os, "getuid") else None
    shared = (owner, __file__, sys.version, os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("rcfe"))
    return hashlib.sha256(ascii(shared).encode()).hexdigest()[:16]


@cache
def take_turns_to_compile() -> None:
    event.register("numba:compiler_lock", _Turns())
