"""Hands jobs to local processes or to an executor."""

import logging
import os
import queue
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import Self

from rcfe.errors import AnalysisError
from rcfe.runner.case_job import Job, Solved
from rcfe.runner.cluster import ClusterWatch
from rcfe.runner.parcel import Parcel, deliver, files_and_environment
from rcfe.runner.processes import Children, Outcome, Tell

_log = logging.getLogger("rcfe")


class Workers:
    """Leaving its `with` block cancels the cases that wait and ends those that run on this machine.

    `keep` is given each outcome, and `progress` each job's news, in whichever thread has them.
    """

    def __init__(
        self,
        jobs: int,
        executor: Executor | None,
        keep: Callable[[Job, Outcome[Solved]], None],
        progress: Callable[[Job, str], None],
    ) -> None:
        self._cluster = ClusterWatch(executor)
        if executor is not None and hasattr(executor, "get_executor"):  # a Dask client
            executor = executor.get_executor(pure=False)
        self.jobs, self.executor, self.keep, self.progress = jobs, executor, keep, progress
        self._children = Children()
        # One thread more than there are processes, so that the next job runs while the last one is kept.
        self._threads = ThreadPoolExecutor(jobs + 1, thread_name_prefix="rcfe-case")
        self._processes = threading.Semaphore(jobs)
        self._futures: dict[Job, Future[Outcome[Solved]]] = {}
        self._finished: queue.SimpleQueue[tuple[Job, Exception | None]] = queue.SimpleQueue()
        self._count = 0
        self._stopped = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._stopped = True
        for future in list(self._futures.values()):
            future.cancel()
        self._children.stop()
        self._threads.shutdown(cancel_futures=True)

    def start(self, jobs: Sequence[Job]) -> None:
        """It may be called again. A process keeps the share of the cores that it started with."""
        self._count += len(jobs)
        if self.executor is None or not jobs:
            self._children.environment = self._share_of_cores()
            for job in jobs:
                self._watch(job, self._threads.submit(self._run_here, job, job))
            return
        files, environment = files_and_environment(jobs[0].project)
        for job in jobs:
            parcel = Parcel(job, files, environment)
            try:
                self._watch(job, self.executor.submit(deliver, parcel), parcel)
            except BrokenExecutor:
                self._rescue(parcel)

    def finished(self) -> Iterator[tuple[Job, Exception | None]]:
        """Each job as it finishes, once it is kept, with its error if it has one."""
        while self._count:
            self._cluster.look()
            try:
                job, error = self._finished.get(timeout=0.2)  # on Windows an endless wait would not hear Ctrl-C
            except queue.Empty:
                continue
            self._count -= 1
            yield job, error

    def _run_here[Value](self, work: Callable[[Tell], Value], job: Job) -> Outcome[Value]:
        with self._processes:
            return self._children.run(work, partial(self._hear, job))

    def _share_of_cores(self) -> dict[str, str]:
        at_once = min(self.jobs, self._count)
        if at_once <= 1 or "NUMBA_NUM_THREADS" in os.environ:
            return {}
        return {"NUMBA_NUM_THREADS": str(max(1, (os.process_cpu_count() or 1) // at_once))}

    def _hear(self, job: Job, kind: str, text: str) -> None:
        if kind == "notice":
            _log.warning("%s", text)
        else:
            self.progress(job, text)

    def _watch(self, job: Job, future: Future[Outcome[Solved]], parcel: Parcel | None = None) -> None:
        self._futures[job] = future
        future.add_done_callback(partial(self._receive, job, parcel))

    def _receive(self, job: Job, parcel: Parcel | None, future: Future[Outcome[Solved]]) -> None:
        self._futures.pop(job, None)
        failure = AnalysisError("it was cancelled") if future.cancelled() else future.exception()
        if self._stopped and (failure or future.result().error):
            return
        if parcel and isinstance(failure, BrokenExecutor):
            self._rescue(parcel)
        elif failure:
            self._finished.put((job, AnalysisError(f"its worker failed: {type(failure).__name__}: {failure}")))
        else:
            self._finished.put((job, self._kept(job, future.result())))

    def _kept(self, job: Job, outcome: Outcome[Solved]) -> Exception | None:
        for notice in outcome.notices:
            _log.warning("%s", notice)
        try:
            self.keep(job, outcome)
        except Exception as error:
            return error  # for the main thread to raise
        return outcome.error

    def _rescue(self, parcel: Parcel) -> None:
        """A pool breaks as a whole when one worker dies. Each case that it held gets a worker of its own here."""
        _log.warning("A worker died and broke the executor. Its unfinished cases now run on this machine.")
        self._watch(parcel.job, self._threads.submit(self._deliver_here, parcel))

    def _deliver_here(self, parcel: Parcel) -> Outcome[Solved]:
        worker = self._run_here(partial(deliver, parcel), parcel.job)
        return worker.value or Outcome(error=worker.error, log=worker.log)
