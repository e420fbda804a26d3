"""Solves a project's load cases, in processes of their own, and folds their reports into one."""

import logging
import pickle
import tempfile
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path

from rcfe.errors import AnalysisError, InputError
from rcfe.model.cases import Case
from rcfe.project.project import Project
from rcfe.results.merge import in_order_of, merge
from rcfe.results.report import Report
from rcfe.runner.case_job import CaseJob, Cases, Job, PatternJob, Solved, cases_seen, sums_of
from rcfe.runner.grouping import bundles, families, sittings
from rcfe.runner.inputs import changed
from rcfe.runner.processes import Outcome
from rcfe.runner.store import CaseStore
from rcfe.runner.workers import Workers
from rcfe.solver.superposition import Superposition
from rcfe.wording import counted

Progress = Callable[[int, int, str], None]  # cases finished, cases in all, and what is being done

_log = logging.getLogger("rcfe")


class CaseRun:
    """Reports are folded in the project's order whatever order they finish in, so that every run breaks ties alike.

    Those that finish early wait in a private temporary folder, and so memory does not grow with their number.
    inputs gathers what the models read.
    """

    def __init__(self, project: Project, iterate: bool, store: CaseStore | None, progress: Progress) -> None:
        self.project, self.iterate, self.store, self.progress = project, iterate, store, progress
        self.cases = project.cases or (Case(),)
        self.inputs: dict[str, str] = {}
        self._positions = {case.name: position for position, case in enumerate(self.cases)}
        self._families = families(self.cases)
        self._bundles = [bundle for family in self._families for bundle in bundles(family, iterate)]
        self._resumed: dict[str, Cases] = {}  # by the name of the first case in each
        self._finished: set[str] = set()
        self._failures: dict[str, str] = {}
        self._warnings: set[str] = set()
        self._patterns: dict[Superposition, Outcome[Solved]] = {}
        self._folded = 0
        self._places: dict[str, int] = {}  # in the project, for each name in the results, such as a stage's
        self._report: Report | None = None

    def resume(self) -> None:
        for cases in [*self._bundles, *((case,) for case in self.cases)]:
            if self.store and cases[0].name not in self._finished and self.store.has(*cases):
                self._resumed[cases[0].name] = cases
                self._finished.update(case.name for case in cases)
                self.inputs |= self.store.inputs(cases)
        _log.warning("Resuming: %d of %s need not run again.", len(self._finished), counted(len(self.cases), "case"))

    def solve(self, jobs: int, executor: Executor | None, results: frozenset[Path] = frozenset()) -> Report:
        """Raises the first InputError at once, and AnalysisError if no case finishes. results are the run's files."""
        self._elsewhere, self._results = executor is not None, results
        with (
            tempfile.TemporaryDirectory(prefix="rcfe-", ignore_cleanup_errors=True) as spool,
            Workers(jobs, executor, self._keep, self._show) as workers,
        ):
            self._spool = Path(spool)
            self.progress(len(self._finished), len(self.cases), "starting")
            waiting = [family for family in self._families if self._waiting(family)]
            workers.start([PatternJob(self.project, family, results) for family in waiting])
            for job, error in workers.finished():
                _raise_unless_analysis_failed(job, error)  # each case will then say why it fails
            workers.start(self._jobs())
            self._fold_finished()
            for job, error in workers.finished():
                _raise_unless_analysis_failed(job, error)
                if error and len(job.cases) > 1:  # so that a crash costs no other case
                    workers.start([self._job((case,)) for case in job.cases])
                else:
                    self._note_end(job, error)
                    self._fold_finished()
        failures = {case.name: self._failures[case.name] for case in self.cases if case.name in self._failures}
        if self._report is None:
            raise AnalysisError(failure_lines(failures) if self.project.cases else failures[self.cases[0].name])
        report = in_order_of(self._report, sorted(self._places, key=self._places.__getitem__))
        warnings = (*report.warnings, *sorted(self._warnings))
        return replace(report, warnings=warnings, failed_cases={**report.failed_cases, **failures})

    def _waiting(self, cases: Cases) -> Cases:
        return tuple(case for case in cases if case.name not in self._finished)

    def _jobs(self) -> list[CaseJob]:
        def is_summed(case: Case) -> bool:
            sums = sums_of(case, list(self._patterns))
            return sums is not None and sums.gives(case)

        whole = [cases for cases in self._bundles if self._waiting(cases) == cases and all(map(is_summed, cases))]
        jobs = [self._job(cases, as_one=True) for cases in whole]
        left = {case.name for case in self._waiting(self.cases)} - {case.name for cases in whole for case in cases}
        for sitting in (sitting for family in self._families if not self.iterate for sitting in sittings(family)):
            if cases := tuple(case for case in sitting if case.name in left and is_summed(case)):
                jobs.append(self._job(cases))
                left -= {case.name for case in cases}
        jobs += [self._job((case,)) for case in self.cases if case.name in left]
        return sorted(jobs, key=lambda job: self._positions[job.cases[0].name])

    def _job(self, cases: Cases, as_one: bool = False) -> CaseJob:
        wanted = {repr(case.arguments) for case in (*cases, *cases_seen(self.project, cases))}
        sums = [own for own in self._patterns if repr(own.arguments) in wanted]
        return CaseJob(self.project, cases, self._results, self.iterate, sums, as_one)

    def _keep(self, job: Job, outcome: Outcome[Solved]) -> None:
        """Called in a worker's thread, so that a finished case reaches the disk whatever the main thread is doing."""
        solved = outcome.value
        for name in changed(solved.inputs, self.project.folder) if solved and self._elsewhere else []:
            self._warnings.add(f"The model reads the {name.replace(':', ' ', 1)}, which differs on a worker.")
        if not isinstance(job, CaseJob):
            if solved and solved.sums:
                self._patterns[solved.sums] = outcome
        elif solved:
            self._keep_reports(job, solved, outcome.log)
        elif self.store and len(job.cases) == 1 and not isinstance(outcome.error, InputError):
            self.store.save(job.cases, None, outcome.log)

    def _keep_reports(self, job: CaseJob, solved: Solved, log: str) -> None:
        """Cases that were summed rest on what the script read and printed when their patterns were solved."""
        earlier, inputs = [self._patterns[sums] for sums in job.sums], dict(solved.inputs)
        for outcome in earlier:
            inputs |= outcome.value.inputs if outcome.value else {}
        log = log if log.strip() else "".join(outcome.log for outcome in earlier)
        self.inputs |= inputs
        for cases, report in zip(job.parts, solved.reports, strict=True):
            if self.store:
                self.store.save(cases, report, log, inputs)
            self._spooled(cases[0]).write_bytes(report)

    def _show(self, job: Job, text: str) -> None:
        name = job.cases[0].name if len(job.cases) == 1 else counted(len(job.cases), "case")
        self.progress(len(self._finished), len(self.cases), f"{name}: {text}" if self.project.cases else text)

    def _note_end(self, job: Job, error: Exception | None) -> None:
        if error:
            self._failures[job.cases[0].name] = str(error)
        self._finished.update(case.name for case in job.cases)
        self._show(job, "failed" if error else "finished")

    def _fold_finished(self) -> None:
        """A report of several cases is folded in at the first of them."""
        for case in self.cases[self._folded :]:
            if case.name not in self._finished:
                return
            self._folded += 1
            if case.name not in self._failures and (report := self._report_from(case)) is not None:
                for name in (*(own.name for own in report.basis.cases), *(run.case for run in report.iterations)):
                    self._places[name] = self._positions.get(name, self._positions[case.name])
                self._report = report if self._report is None else merge([self._report, report])

    def _report_from(self, case: Case) -> Report | None:
        if self.store and case.name in self._resumed:
            return self.store.load(self._resumed[case.name])
        if not self._spooled(case).exists():
            return None
        report = pickle.loads(self._spooled(case).read_bytes())
        self._spooled(case).unlink()
        return report

    def _spooled(self, case: Case) -> Path:
        return self._spool / str(self._positions[case.name])


def _raise_unless_analysis_failed(job: Job, error: Exception | None) -> None:
    case, names_a_table = job.cases[0], str(error).startswith("[")
    if type(error) is InputError and case.arguments and not names_a_table:
        raise InputError(f'case "{case.name}": {error}')  # the script may be at fault in this case only
    if error and not isinstance(error, AnalysisError):
        raise error


def failure_lines(failures: Mapping[str, str]) -> str:
    """One line for each cause, naming the cases that it stopped."""
    names: dict[str, list[str]] = {}
    for name, cause in failures.items():
        names.setdefault(cause, []).append(f'"{name}"')
    return "\n".join(
        f"{'cases' if len(quoted) > 1 else 'case'} {', '.join(quoted)}: {cause}" for cause, quoted in names.items()
    )
