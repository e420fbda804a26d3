"""The second job: give the members the stiffness of their cracked sections, until forces and stiffness agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral, Real
from typing import Any

from rcfe.errors import InputError
from rcfe.host.codes import Codes, deciding, design_codes
from rcfe.jobs.check import check_loading, refuse_unless_frame
from rcfe.jobs.earthquake import shake
from rcfe.jobs.iterating.coupled import Coupled
from rcfe.jobs.iterating.loop import Loop, Progress
from rcfe.jobs.iterating.secant import Secant
from rcfe.jobs.iterating.shedding import Shedding
from rcfe.jobs.iterating.solution import Solution
from rcfe.jobs.shaking.cracking import crack
from rcfe.members.laws import MemberLaws
from rcfe.members.roster import Roster
from rcfe.members.structure import Structure
from rcfe.model.cases import Case
from rcfe.model.frame import Frame
from rcfe.model.in_member import COLUMN
from rcfe.model.results import ALL_DECIDE
from rcfe.results.report import Report
from rcfe.solver.live import LiveFrame
from rcfe.wording import counted


@dataclass(frozen=True, repr=False)
class Run:
    """What `rcfe.iterate` returns. history is the largest relative change of forces in each analysis but the first.

    solution, if it converged, is for the `start` of another run.
    """

    converged: bool
    analyses: int
    history: tuple[float, ...]
    report: Report
    solution: Solution | None = None

    def __bool__(self) -> bool:
        """Whether it converged and passed."""
        return self.converged and self.report.passed

    def __repr__(self) -> str:
        if self.report.iterations[0].is_idle:
            return f"<Run iterated nothing. {self.report.verdict}>"
        outcome = "converged in" if self.converged else "not converged after"
        return f"<Run {outcome} {counted(self.analyses, 'analysis', 'analyses')}. {self.report.verdict}>"

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def iterate(
    frame: Frame,
    *,
    tolerance: float = 0.005,
    max_analyses: int = 30,
    elongation: bool = False,
    stiffness_only: bool = False,
    bar_slip: bool = True,
    codes: Codes = (),
    case: Case | None = None,
    progress: Progress | None = None,
    verdict: str = ALL_DECIDE,
    start: Solution | Sequence[Solution] | None = None,
) -> Run:
    """Iterate the cracked stiffness of a live frame, check it, and leave its model in the last state.

    It stops when no member's forces change by more than the tolerance. max_analyses counts the first, elastic one.
    elongation lets cracked members lengthen. stiffness_only changes stiffnesses and adds no loads.
    bar_slip lets the bars slip where members are anchored in joints and footings.
    codes, case and verdict are as in `check`. progress is called with each analysis' number and change.
    start is the `solution` of an earlier run on these members, with much the same loads and sections, or a list
    of several.
    """
    frame = _live(frame)
    switches = {"elongation": elongation, "stiffness_only": stiffness_only, "bar_slip": bar_slip}
    _check_options(tolerance, max_analyses, switches)
    if case is not None and not isinstance(case, Case):
        raise InputError(f'case: {case!r} is not a Case, such as rcfe.Case("SLS", kind="service").')
    if progress is not None and not callable(progress):
        raise InputError(f"progress: {progress!r} is not a function of an analysis' number and change, such as print.")
    earlier = _solutions(start)
    chosen = design_codes(codes).values()
    deciding(verdict, bool(chosen))
    with frame.iterating(case) as elastic:
        (elastic_loading,) = frame.loadings()
        shaking, last = shake(frame), elastic
        loops = [loop := Loop(frame, frame.case.name, tolerance, max_analyses, progress)]
        if frame.active.any():
            laws_for = partial(_laws, frame, Structure(Roster(frame.members), frame), elongation, bar_slip)
            laws = laws_for(frame.case)
            shedding = Shedding(frame, laws, chosen)
            loop.run(method := (Secant if stiffness_only else Coupled)(frame, laws, shedding, elastic, earlier))
            last = method.last
            if shaking and loop.is_settled():
                loops.append(Loop(frame, f"{frame.case.name}, modes", tolerance, max_analyses, progress))
                short_term = laws_for(replace(frame.case, term="short", creep=None, shrinkage=None))
                crack(shaking, short_term, shedding.may_shed, loops[-1])
        check = partial(check_loading, frame, codes=chosen, verdict=verdict, bar_slip=bar_slip)
        report = shaking.checked(check) if shaking else check(frame.loadings()[0], elastic=elastic_loading)
    outcomes = tuple(each.outcome() for each in loops)
    converged = all(outcome.converged for outcome in outcomes)
    frame.settle(is_own_case=case is None and converged and not shaking)
    report = replace(report, iterations=outcomes, warnings=(*report.warnings, *loop.warnings))
    solution = Solution([str(member.id) for member in frame.members], elastic, last)
    return Run(converged, outcomes[0].analyses, outcomes[0].history, report, solution if converged else None)


def _laws(frame: LiveFrame, structure: Structure, elongation: bool, bar_slip: bool, case: Case) -> MemberLaws:
    slips = bool(bar_slip) and frame.connections() is not None  # a guess could take a pin for a footing
    return MemberLaws(
        frame.members,
        frame.statics,
        frame.active,
        case,
        elongation=elongation,
        is_beam=structure.role != COLUMN,
        anchored=structure.anchored & slips,
    )


def _solutions(start: object) -> list[Solution]:
    given: list[Any] = [] if start is None else list(start) if isinstance(start, list | tuple) else [start]
    for each in given:
        if not isinstance(each, Solution):
            raise InputError(f"start: give the solution of an earlier run, not a {type(each).__name__}.")
    return given


def _live(frame: object) -> LiveFrame:
    refuse_unless_frame(frame, "iterate")
    if not isinstance(frame, LiveFrame):
        raise InputError(
            "these forces are given, so there is no model to analyse again. Check them instead. To iterate, give an "
            "OpenSees model, or a mesh with its supports and loads."
        )
    if not frame.members:
        raise InputError("no member of the model has a section, so there is nothing to iterate.")
    return frame


def _check_options(tolerance: object, max_analyses: object, switches: Mapping[str, object]) -> None:
    if not isinstance(tolerance, Real) or not 0 < float(tolerance) < 0.5:
        raise InputError(f"tolerance: {tolerance!r} is not between 0 and 0.5. It is a fraction: 0.005 is 0.5 %.")
    if not isinstance(max_analyses, Integral) or int(max_analyses) < 1:
        raise InputError(f"max_analyses: {max_analyses!r} is not a whole number above 0.")
    for name, value in switches.items():
        if value not in (True, False, None):  # "false" would count as true
            raise InputError(f"{name}: write True or False, not {value!r}.")
    if switches["elongation"] and switches["stiffness_only"]:
        raise InputError("elongation needs equivalent loads, and stiffness_only adds none. Choose one.")
