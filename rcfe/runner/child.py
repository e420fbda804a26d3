"""The program that `Children` starts. It reads the folder of each job on stdin, and tells its news on stdout.

Where it may fork, it gives each job a copy of itself and stays for the next, so that imports are paid for once.
Elsewhere it does one job and exits.
"""

import ctypes
import faulthandler
import gc
import json
import logging
import os
import pickle
import sys
import threading
import traceback
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

from rcfe.errors import AnalysisError, InputError
from rcfe.runner.inputs import ResultsFileInUse
from rcfe.runner.processes import ANSWER_FILE, JOB_FILE, LOG_FILE, Tell

_SECONDS_TO_EXIT = 10
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from malloc.h


class _Notices(logging.Handler):
    def __init__(self, tell: Tell) -> None:
        super().__init__(logging.WARNING)
        self.tell = tell

    def emit(self, record: logging.LogRecord) -> None:
        self.tell("notice", record.getMessage())


def main(forks: bool) -> None:
    news, orders = os.dup(1), os.dup(0)
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    faulthandler.enable()
    _keep_freed_memory()

    def tell(kind: str, text: str) -> None:
        os.write(news, json.dumps([kind, text]).encode() + b"\n")

    logging.getLogger("rcfe").addHandler(_Notices(tell))
    is_warm = False
    for number, order in enumerate(os.fdopen(orders, "rb", buffering=0, closefd=False)):
        folder = Path(json.loads(order))
        job = pickle.loads((folder / JOB_FILE).read_bytes())
        if not is_warm and (number or (forks and getattr(job, "has_followers", False))):
            is_warm = True
            with suppress(Exception):  # the job will meet the same fault, and report it
                job.warm_up()
        gc.freeze()  # the collector would walk all that was imported, again and again, and in a fork copy it
        copy = _fork() if forks else 0
        if copy == 0:
            threading.Thread(target=_end_with_parent, args=(orders,), daemon=True).start()
            return _work(job, folder, tell)
        tell("started", str(copy))
        tell("ended", str(os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])))
    os._exit(0)


def _keep_freed_memory() -> None:
    """glibc hands large arrays back to the system as they are freed, and a tenth of a job goes on getting them anew."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 2**25)
        mallopt(_M_TRIM_THRESHOLD, 2**27)
        mallopt(_M_ARENA_MAX, 1)  # or each thread would keep its own


def _fork() -> int:
    if sys.platform == "win32":
        return 0
    with warnings.catch_warnings(action="ignore"):  # about the threads of BLAS, which has its own handlers for a fork
        copy = os.fork()
    if copy == 0 and "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed()  # or every case would draw the same numbers
    return copy


def _work(job: Any, folder: Path, tell: Tell) -> None:
    log = os.open(folder / LOG_FILE, os.O_WRONLY | os.O_APPEND)
    os.dup2(log, 1)
    os.dup2(log, 2)
    partial = folder / "partial"
    partial.write_bytes(pickle.dumps(_answer(job, tell)))
    partial.replace(folder / ANSWER_FILE)
    # A normal exit flushes the files that the script left open. Its threads must not hold that up for ever.
    limit = threading.Timer(_SECONDS_TO_EXIT, os._exit, [0])
    limit.daemon = True
    limit.start()
    gc.freeze()  # spares the exit a last walk over every object


def _answer(job: Any, tell: Tell) -> tuple[Any, Exception | None]:
    try:
        return job(tell), None
    except ResultsFileInUse as error:
        return None, ResultsFileInUse(str(error))
    except InputError as error:
        return None, InputError(str(error))
    except AnalysisError as error:
        return None, AnalysisError(str(error))
    except Exception as error:
        traceback.print_exc()
        return None, AnalysisError(f"{type(error).__name__}: {error}")


def _end_with_parent(orders: int) -> None:
    """No order comes while a job runs, so this read returns only when the parent is gone."""
    os.read(orders, 1)
    os._exit(1)


if __name__ == "__main__":
    main(forks="--fork" in sys.argv)
