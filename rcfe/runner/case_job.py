"""The work of one process: open the model or take its sums, then check or iterate some load cases."""

import math
import pickle
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rcfe.errors import AnalysisError, InputError
from rcfe.host.codes import design_codes
from rcfe.jobs.check import check
from rcfe.jobs.iterate import iterate as iterate_frame
from rcfe.jobs.iterating.solution import Solution
from rcfe.model.cases import Case
from rcfe.model.forces import Forces
from rcfe.model.frame import Frame
from rcfe.model.frame_series import FrameSeries
from rcfe.model.members import Loading, Member
from rcfe.project.keys import in_table
from rcfe.project.project import Project
from rcfe.results.merge import merge
from rcfe.results.report import Report
from rcfe.runner.compile_lock import take_turns_to_compile
from rcfe.runner.inputs import Inputs, recording
from rcfe.runner.processes import Tell
from rcfe.runner.series import judge_series
from rcfe.solver.live import LiveFrame
from rcfe.solver.superposition import SummedFrame, Superposition, idle_patterns, superposition

Cases = tuple[Case, ...]


@dataclass(frozen=True)
class Solved:
    """What a job's model read, and its results. Reports are pickled, so that no worker need open them."""

    inputs: Inputs
    reports: Sequence[bytes] = ()
    sums: Superposition | None = None


@dataclass(frozen=True, eq=False)
class Job:
    """Work on some cases that have the same arguments, for a process of its own. results are the run's files."""

    project: Project
    cases: Cases
    results: frozenset[Path]

    def __call__(self, tell: Tell) -> Solved:
        raise NotImplementedError

    def warm_up(self) -> None:
        """Load the plugins and the kernels, but not OpenSees, for the jobs to come."""
        take_turns_to_compile()
        self.project.source.solves(self.project.request())
        design_codes(self.project.codes)
        section, forces = next(iter(self.project.sections.values())), [Forces(Vy=1, T=1, Mz=1)]
        for calculate in (section.strengths, section.states, section.cracking_factors):
            calculate(forces)

    def _open(self, case: Case) -> Frame:
        frame = self.project.source.open(self.project.request([case] if self.project.cases else []))
        frame.warnings = [*frame.warnings, *idle_patterns(frame, self.project.cases)]
        return frame


class PatternJob(Job):
    """Solves each load pattern that the cases name, if the model is linear."""

    has_followers = True

    def __call__(self, tell: Tell) -> Solved:
        tell("progress", "solving the load patterns")
        with recording(self.project.folder, self.results) as inputs:
            frame = self._open(self.cases[0])
        return Solved(inputs, sums=superposition(frame, self.cases))


@dataclass(frozen=True, eq=False)
class CaseJob(Job):
    """Gives a report for each case, or with as_one their envelope. sums are those that it may have a use for.

    In the loop each case starts from those before it.
    """

    iterate: bool = False
    sums: Sequence[Superposition] = ()
    as_one: bool = False

    @property
    def parts(self) -> list[Cases]:
        """The cases of each report."""
        return [self.cases] if self.as_one else [(case,) for case in self.cases]

    def __call__(self, tell: Tell) -> Solved:
        tell("progress", "analysing")
        own = sums_of(self.cases[0], self.sums)
        is_summed = own is not None and not self.iterate and all(map(own.gives, self.cases))
        with recording(self.project.folder, self.results) as inputs:
            analysed, live = self._others_and_frame(is_summed)
        take_turns_to_compile()
        solutions: list[Solution] = []

        def judged(cases: Cases) -> Report:
            frame = SummedFrame(own, cases) if own and live is None else live
            assert frame is not None
            frame.is_brief = self.as_one and is_summed and self.project.is_brief
            seen = [case for case in cases_seen(self.project, cases) if is_summed or case not in cases]
            frame.other_cases = _OtherCases(frame, seen, self.sums, analysed)
            case = own.measured(cases[0]) if own and live else None
            return judge(self.project, frame, self.iterate, tell, case, solutions)

        reports = (judged(part) if is_summed else merge(judged((case,)) for case in part) for part in self.parts)
        return Solved(inputs, list(map(pickle.dumps, reports)))

    def _others_and_frame(self, is_summed: bool) -> tuple[dict[str, list[_Analysed]], Frame | None]:
        """The forces of the cases to be seen that no sums give, by name, and the live frame if one is needed.

        The script runs again only for those that are not other factors on the same model.
        """
        first, analysed = self.cases[0], {}
        others = [case for case in cases_seen(self.project, self.cases) if not sums_of(case, self.sums)]
        others = [case for case in others if case not in self.cases]
        alike = [case for case in others if not is_summed and share_a_model(case, first)]
        for case in (case for case in others if case not in alike):
            analysed[case.name] = self._opened_for(case)
        if is_summed:
            return analysed, None
        frame = self._open(first)
        if isinstance(frame, LiveFrame):
            for case in alike:
                with suppress(AnalysisError), frame.under(case):
                    analysed[case.name] = [(frame.members, loading) for loading in frame.loadings()]
        elif alike:
            analysed |= {case.name: self._opened_for(case) for case in alike}
            frame = self._open(first)
        return analysed, frame

    def _opened_for(self, case: Case) -> list[_Analysed]:
        """Nothing if its analysis fails, which that case's own job reports."""
        try:
            frame = self._open(case)
            return [(frame.members, loading) for loading in frame.loadings()]
        except AnalysisError:
            return []


_Analysed = tuple[Sequence[Member], Loading]


@dataclass(frozen=True, eq=False)
class _OtherCases:
    """Their forces on the frame's members. Sums are worked out one at a time, as they are asked for."""

    frame: Frame
    cases: Sequence[Case]
    sums: Sequence[Superposition]
    analysed: dict[str, list[_Analysed]]

    def __iter__(self) -> Iterator[Loading]:
        for case in self.cases:
            sums = sums_of(case, self.sums)
            for members, loading in [(sums.members, sums.loading(case))] if sums else self.analysed.get(case.name, ()):
                yield loading if members is self.frame.members else _on_members_of(self.frame, members, loading)


def share_a_model(case: Case, other: Case) -> bool:
    return bool(case.factors and other.factors) and repr(case.arguments) == repr(other.arguments)


def sums_of(case: Case, sums: Sequence[Superposition]) -> Superposition | None:
    return next((own for own in sums if repr(own.arguments) == repr(case.arguments) and own.knows_loads_of(case)), None)


def cases_seen(project: Project, cases: Cases) -> list[Case]:
    """A case that may be long-term sees the cracks of every service case, and codes need the long-term ones."""
    terms = {case.term for case in cases if case.kind == "service"}
    service = [case for case in project.cases if case.kind == "service"] if terms else []
    has_creep = any(section.concrete.creep for section in project.sections.values())
    if len(service) < 2:
        return []
    if "long" in terms or (None in terms and has_creep):
        return service
    return [case for case in service if case.term == "long" and project.codes]


def _on_members_of(frame: Frame, members: Sequence[Member], loading: Loading) -> Loading:
    """A script may build other members in another case."""
    positions = {str(member.id): position for position, member in enumerate(frame.members)}
    member = np.array([positions.get(str(own.id), -1) for own in members], dtype=np.int64)[loading.member]
    known = member >= 0
    return Loading(loading.case, member[known], loading.x[known], loading.forces[known], envelope=loading.envelope)


def judge(
    project: Project,
    frame: Frame,
    iterate: bool,
    tell: Tell,
    case: Case | None = None,
    solutions: list[Solution] | None = None,
) -> Report:
    """case, if given, is analysed on the live frame in place of the one that it was opened with.

    The loop starts from the solutions of other cases, and adds its own to them.
    """
    if isinstance(frame, FrameSeries):
        return judge_series(frame, iterate, lambda part: judge(project, part, iterate, tell))
    if not frame.members:
        raise InputError(_nothing_to_check(frame))
    frame.keeps_forces = project.keeps_forces
    if not iterate:
        tell("progress", "checking")
        return check(frame, codes=project.codes, verdict=project.verdict, case=case)

    def progress(analyses: int, change: float) -> None:
        tell("progress", f"analysis {analyses}" + (f", change {100 * change:.2g} %" if math.isfinite(change) else ""))

    options = {"codes": project.codes, "verdict": project.verdict, **project.loop_options}
    with nullcontext() if isinstance(frame, LiveFrame) else in_table("model"):
        run = iterate_frame(frame, case=case, progress=progress, start=solutions, **options)
        if solutions and not run.converged:  # its neighbours must not be what fails it
            run = iterate_frame(frame, case=case, progress=progress, **options)
    if solutions is not None and run.solution:
        solutions.append(run.solution)
    return run.report


def _nothing_to_check(frame: Frame) -> str:
    ids = [str(element.id) for element in frame.unchecked]
    if not ids:
        return "[model] holds no members."
    listed = ", ".join(ids[:5]) + (f" ... {ids[-1]}" if len(ids) > 5 else "")
    reason = frame.unchecked[0].reason.rstrip(".")
    return f"[sections] members: none of the model's elements ({listed}) can be checked. Element {ids[0]}: {reason}."
