"""Checks or iterates every load case of a project file."""

import logging
import os
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

from rcfe.errors import AnalysisError, InputError
from rcfe.host.registry import host
from rcfe.output.files import OUTPUT_FILES
from rcfe.project.project import Project, read_project
from rcfe.results.report import Report
from rcfe.runner.all_cases import CaseRun, Progress
from rcfe.runner.case_job import judge
from rcfe.runner.folder import CASES, prepared, set_aside_earlier_results
from rcfe.runner.input_files import files_read, named_files
from rcfe.runner.inputs import ResultsFileInUse
from rcfe.runner.store import CaseStore
from rcfe.sections.blank import refuse_undesigned

_log = logging.getLogger("rcfe")


def run(
    project: str | os.PathLike[str],
    *,
    iterate: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    resume: bool = False,
    progress: Progress | None = None,
) -> Report:
    """Check a project file's model, or iterate it first, and write the results to the folder `out` if one is given.

    The load cases of a model that is solved run in processes of their own: `jobs` at a time, or wherever the
    executor puts them. One that fails is in the report's `failed_cases`. `resume` reuses the cases in `out` whose
    inputs are unchanged. `progress` is called, from any thread, with the cases finished, their number, and a text.
    Raises InputError, also if the results would replace a file that is not rcfe's own, and AnalysisError if no case
    at all finishes.
    """
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs: it should be a whole number, 1 or more, not {jobs!r}.")
    if resume and out is None:
        raise InputError("resume needs the folder `out` of the earlier run.")
    folder = None if out is None else Path(out).absolute()
    loaded, inputs = begin(Path(project), folder, undesigned=False)
    with each_notice_once(), prepared(folder, inputs) if folder else nullcontext():
        report = solve(loaded, iterate, jobs, executor, progress, folder, resume)
        if folder:
            total = len(loaded.cases) or 1
            (progress or _silent)(total, total, "writing the results")
            report.write(folder)
    return report


def solve(
    project: Project,
    iterate: bool,
    jobs: int,
    executor: Executor | None,
    progress: Progress | None,
    folder: Path | None = None,
    resume: bool = False,
) -> Report:
    """The report on all the project's cases. Those that are solved are kept in the results folder as they finish."""
    files, progress = named_files(project), progress or _silent
    try:
        if not project.source.solves(project.request()):
            return _completed(_read_cases(project, iterate, progress), project, files)
        cases = CaseRun(project, iterate, CaseStore(folder / CASES, project, iterate) if folder else None, progress)
        if resume:
            cases.resume()
        results = frozenset(folder.resolve() / name for name in OUTPUT_FILES) if folder else frozenset()
        report = cases.solve(jobs, executor, results)
    except ResultsFileInUse:
        raise
    except InputError as error:
        raise project.error(error) from None
    return _completed(report, project, files | files_read(cases.inputs))


def _silent(finished: int, total: int, text: str) -> None:
    pass


def begin(path: Path, out: Path | None, undesigned: bool = True) -> tuple[Project, list[Path]]:
    """The project and its files. Earlier results are set aside even if it is wrong: they are no longer its own.

    undesigned says whether it may have bars that are still to be designed.
    """
    inputs = [path]
    try:
        project = read_project(path)
        inputs += project.files().values()
        if not undesigned:
            _refuse_undesigned(project)
    except Exception:
        if out:
            set_aside_earlier_results(out, inputs)
        raise
    return project, inputs


def _refuse_undesigned(project: Project) -> None:
    try:
        refuse_undesigned(project.sections.values())
    except InputError as error:
        raise project.error(error) from None


def _read_cases(project: Project, iterate: bool, progress: Progress) -> Report:
    """A source that only reads forces gives all its cases at once, in this process."""
    progress(0, 1, "reading")
    try:
        frame = project.source.open(project.request())
    except InputError, AnalysisError:
        raise
    except Exception as error:
        raise AnalysisError(f'the source "{project.source.key}" failed: {type(error).__name__}: {error}') from error
    return judge(project, frame, iterate, lambda kind, text: progress(0, 1, text))


def _completed(report: Report, project: Project, files: Mapping[str, str]) -> Report:
    """The report with what only the project knows: its title, its files, and the sections that it left unused."""
    unused = [f"No member has the section {name}." for name in project.sections if name not in report.sections]
    return replace(
        report,
        basis=replace(
            report.basis, title=project.title or project.path.stem, title_block=project.title_block, inputs=files
        ),
        warnings=tuple(dict.fromkeys((*report.warnings, *unused, *host().problems))),
    )


@contextmanager
def each_notice_once() -> Iterator[None]:
    """Every worker may have the same thing to say."""
    said: dict[str, logging.LogRecord] = {}

    def is_new(record: logging.LogRecord) -> bool:
        return hasattr(record, "may_recur") or said.setdefault(record.getMessage(), record) is record

    _log.addFilter(is_new)
    try:
        yield
    finally:
        _log.removeFilter(is_new)
