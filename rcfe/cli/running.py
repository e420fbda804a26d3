"""`rcfe check`, `rcfe iterate` and `rcfe design`."""

import gc
import logging
import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path

from rcfe.cli.streams import console, say
from rcfe.errors import ExitStatus, InputError
from rcfe.output.terminal import print_summary
from rcfe.results.report import Report
from rcfe.runner.all_cases import Progress, failure_lines
from rcfe.runner.folder import CASES, set_aside_earlier_results
from rcfe.runner.run import run
from rcfe.runner.store import SEAL_FILE

SECONDS_TO_CONNECT = 10


def run_project(
    project: Path, iterate: bool, out: Path | None, jobs: int, scheduler: str | None, resume: bool
) -> ExitStatus:
    out = out or project.parent / f"{project.stem}-results"
    gc.freeze()  # spares the collector all that was imported
    try:
        with _cluster(scheduler, out) as executor, _progress_bar() as bar:
            report = run(project, iterate=iterate, out=out, jobs=jobs, executor=executor, resume=resume, progress=bar)
    except KeyboardInterrupt as interrupt:
        if any(out.glob(f"{CASES}*/*/{SEAL_FILE}")):
            interrupt.add_note("The finished cases are kept: add --resume to go on from them.")
        raise
    return _concluded(report, f"The results are in {out}: open report.html.")


def run_design(project: Path, out: Path | None, jobs: int, scheduler: str | None) -> ExitStatus:
    from rcfe.runner.design import design_project

    out = out or project.parent / f"{project.stem}-results"
    with _cluster(scheduler, out) as executor, _progress_bar() as bar:
        report = design_project(project, out=out, jobs=jobs, executor=executor, progress=bar or _each_run_once())
    return _concluded(report, f"The results are in {out}: open report.html. The bars are in designed.toml.")


def _each_run_once() -> Progress:
    """Where there is no terminal for a bar: a line as each run of the cases starts."""
    said: set[str] = set()

    def show(finished: int, total: int, doing: str) -> None:
        if (run := doing.partition(":")[0]) not in said:
            said.add(run)
            say(f"Designing, {run}.")

    return show


def _concluded(report: Report, where: str) -> ExitStatus:
    screen = console()
    print_summary(report, screen)
    screen.print(where, soft_wrap=True)
    if report.failed_cases:
        say(failure_lines(report.failed_cases))
    return report.exit_status


@contextmanager
def _cluster(address: str | None, out: Path) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        if not address.strip():
            raise ValueError("the address is empty")
        client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except ImportError:
        set_aside_earlier_results(out)
        raise InputError('--scheduler needs Dask, which is an extra: pip install "rcfe[dask]".') from None
    except Exception as error:
        set_aside_earlier_results(out)
        raise InputError(f"--scheduler: no Dask scheduler answers at {address}: {error}.") from None
    with client:
        yield client.get_executor(pure=False)


@contextmanager
def _progress_bar() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress as bars

    text = bars.TextColumn("{task.description}", markup=False)
    columns = (bars.SpinnerColumn("line"), bars.BarColumn(), bars.TimeElapsedColumn(), text)
    with bars.Progress(*columns, console=console(stderr=True), transient=True, refresh_per_second=5) as bar:
        task = bar.add_task("starting", total=None)

        def show(finished: int, total: int, doing: str) -> None:
            if total > 1:
                bar.update(task, completed=finished, total=total + 1, description=f"{finished}/{total} cases, {doing}")
            else:
                bar.update(task, total=None, description=doing)

        yield show
