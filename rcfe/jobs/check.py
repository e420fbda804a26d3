"""The first job: check every member of a frame in every load case."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from operator import call
from os import PathLike

import numpy as np

from rcfe.errors import InputError, suggestion
from rcfe.host.codes import Codes
from rcfe.jobs.checking.batches import batches
from rcfe.jobs.checking.screening import WorstSoFar
from rcfe.jobs.checking.subject import Subject
from rcfe.jobs.checking.surroundings import Surroundings
from rcfe.jobs.checking.tabulate import check_batch
from rcfe.jobs.earthquake import refuse_unshaken, shake
from rcfe.mechanics.compiler import thread_count
from rcfe.members.one_thread import one_thread
from rcfe.model.analysed import AnalysedFrame
from rcfe.model.cases import Case
from rcfe.model.frame import Frame
from rcfe.model.members import Loading, Unchecked, in_order
from rcfe.model.results import ALL_DECIDE, CODES_DECIDE, Basis, Storey
from rcfe.results.envelope import envelope
from rcfe.results.member_results import MemberResults
from rcfe.results.merge import BRIEF, NO_FORCES, concluded, in_order_of, merge, repeated_case
from rcfe.results.report import Report
from rcfe.solver.live import LiveFrame
from rcfe.solver.superposition import SummedFrame, idle_patterns, superposition
from rcfe.version import __version__

NO_GEOMETRY = (
    "The source does not say how the members join, so each one's deflection is measured from its own ends. "
    "Declare `spans` where a span is made of several members."
)
SUPPORTS_INFERRED = (
    "The source gives no supports, so the frame's sway is found with supports and hinges inferred from its forces, "
    "and with no walls. If something else braces it, declare braced = true."
)


def check(
    frame: Frame, *, codes: Codes = (), case: Case | str | Sequence[Case] | None = None, verdict: str = ALL_DECIDE
) -> Report:
    """Check every member in each of the frame's load cases, and give the envelope.

    codes names design codes to check beside the spatial crack, such as "en1992". case says what the frame's forces
    are, such as `Case("SLS", kind="service")`. Of a frame with several cases it picks the one with its name.
    If it has factors, a live model is analysed again under them, and then put back. A live frame takes a list of
    cases too, such as `rcfe.combinations` gives.
    With verdict="codes" the codes decide, and the spatial-crack strength is advice.
    """
    refuse_unless_frame(frame, "check")
    if isinstance(case, Sequence) and not isinstance(case, str):
        return _check_many(frame, case, codes, verdict)
    wanted = case if isinstance(case, Case) else None
    with frame.under(wanted) if isinstance(frame, LiveFrame) else nullcontext():
        subject = Subject(frame, codes, verdict)
        if not isinstance(frame, LiveFrame):
            subject.remember(_service_cases(frame.only_service() if isinstance(frame, SummedFrame) else frame))
        elif case in (None, wanted, frame.case.name) and (shaking := shake(frame)):
            return shaking.checked(lambda loading: _check(subject, [loading]))
        return _check(subject, frame.loadings() if case is None else _chosen(frame, case))


def _check_many(frame: Frame, cases: Sequence[Case], codes: Codes, verdict: str) -> Report:
    """Those of a linear model are summed. The rest, and earthquakes, are analysed one by one."""
    if not isinstance(frame, LiveFrame):
        raise InputError("case: only a live model can be analysed under a list of cases. These forces are given.")
    if not cases or not all(isinstance(case, Case) for case in cases):
        raise InputError("case: the list should hold one rcfe.Case or more.")
    factored = [case for case in cases if case.factors]
    sums = superposition(frame, factored) if len(factored) > 1 else None
    summed = [case for case in cases if sums and sums.gives(case)]
    rest = [case for case in cases if not (sums and sums.gives(case))]
    service = [case for case in cases if case.kind == "service"]
    seen = [*frame.other_cases]
    for case in service if len(service) > 1 and any(case.kind == "service" for case in rest) else ():
        with frame.under(case):
            seen += frame.loadings()

    def reports() -> Iterator[Report]:
        if sums and summed:
            together = SummedFrame(sums, summed)
            together.other_cases, together.keeps_forces = seen, frame.keeps_forces
            yield check(together, codes=codes, verdict=verdict)
        for case in rest:
            frame.other_cases = [other for other in seen if case.kind == "service" and other.case.name != case.name]
            yield check(frame, codes=codes, case=case, verdict=verdict)

    given = frame.other_cases
    try:
        report = in_order_of(merge(reports()), [case.name for case in cases])
    finally:
        frame.other_cases = given
    return replace(report, warnings=(*report.warnings, *idle_patterns(frame, cases)))


def check_loading(
    frame: Frame,
    loading: Loading,
    codes: Codes = (),
    elastic: Loading | None = None,
    verdict: str = ALL_DECIDE,
    bar_slip: bool = True,
) -> Report:
    """Check one set of forces on the frame. elastic, after iterating, is the loading of the first analysis."""
    subject = Subject(frame, codes, verdict, bar_slip)
    return _check(subject, [loading], None if elastic is None else in_order(elastic))


def refuse_unless_frame(given: object, job: str) -> None:
    if isinstance(given, str | PathLike):
        keyword = ", iterate=True" if job == "iterate" else ""
        raise InputError(f'rcfe.{job} takes a frame. For a project file, write rcfe.run("{given}"{keyword}).')
    if not all(hasattr(given, name) for name in ("members", "loadings")):
        raise InputError(
            f"rcfe.{job} takes a frame, such as rcfe.from_opensees(...) gives, not a {type(given).__name__}. "
            "For one section under given forces, use section.strength(forces)."
        )


def _service_cases(frame: Frame) -> Iterator[Loading]:
    """Those of a frame that has several."""
    waiting: list[Loading] = []
    names = set()
    for loading in (loading for loading in frame.loadings() if loading.case.kind == "service"):
        names.add(loading.case.name)
        waiting.append(loading)
        if len(names) > 1:
            yield from waiting
            waiting = []


@one_thread
def _check(subject: Subject, loadings: Iterable[Loading], elastic: Loading | None = None) -> Report:
    frame, roster = subject.frame, subject.roster
    cases: dict[str, Case] = {}
    faults: dict[int, str] = {}
    storeys: dict[str, list[Storey]] = {}
    parts: list[MemberResults] = []
    loaded = np.zeros(len(roster.ids), dtype=bool)
    is_joined = roster.places.ends is not None or bool(roster.declared_spans)
    loadings = _sound(loadings, cases, faults)
    if keeps_forces := getattr(frame, "keeps_forces", False):
        loadings = list(loadings)

    def judged() -> Iterator[Callable[[], tuple[MemberResults, dict[int, str]]]]:
        around, so_far = None, WorstSoFar(len(roster.ids))
        for batch in batches(loadings, keep_whole=is_joined):
            if around is None or around.whole is not batch.whole:
                around = Surroundings(subject, batch.whole or batch)
            for number, sway in around.sways.items():
                storeys[batch.cases[number].name] = [Storey(batch.cases[number].name, *row) for row in sway.storeys]
            loaded[batch.runs.member] = True
            yield check_batch(subject, batch, around, so_far, elastic)

    # The states of one batch are found while the next is judged, unless a plugin's own code would be in both threads.
    with ThreadPoolExecutor(1, thread_name_prefix="rcfe-states") as helper:
        overlaps = thread_count() > 1 and all(section._shares_stiffness_model for section in roster.sections)
        for results, spoilt in helper.map(call, judged(), buffersize=1) if overlaps else map(call, judged()):
            faults.update(spoilt)
            parts.append(results)
            if sum(map(len, parts)) > 4 * len(roster.ids):  # many cases: only the governing diagrams stay in memory
                parts = [envelope(parts, without={str(roster.ids[member]) for member in faults})]
    refused = {str(item.id) for item in frame.unchecked if item.fault}  # the source knows their forces to be false
    members = envelope(parts, without={str(roster.ids[member]) for member in faults} | refused)
    reasons = dict.fromkeys(np.flatnonzero(~loaded).tolist(), NO_FORCES) | faults
    unchecked = [Unchecked(roster.ids[m], reasons[m], True, frame.members[m].ends) for m in sorted(reasons)]
    notes = {
        BRIEF: subject.is_brief,
        NO_GEOMETRY: not is_joined and any(case.kind == "service" for case in cases.values()),
        SUPPORTS_INFERRED: any(row.index > 0.1 for rows in storeys.values() for row in rows)
        and subject.structure.network.inferred,
    }
    return concluded(
        Report(
            members=members,
            unchecked=(*unchecked, *frame.unchecked),
            warnings=(*frame.warnings, *(text for text, applies in notes.items() if applies)),
            basis=Basis(
                version=__version__,
                units=frame.units,
                up=frame.up,
                cases=tuple(cases.values()),
                codes={name: code.title for name, code in subject.codes.items()},
                sections=roster.descriptions,
                verdict=CODES_DECIDE if subject.codes_decide else ALL_DECIDE,
                code_parameters={name: dict(code.configuration) for name, code in subject.codes.items()},
            ),
            sections=dict(zip(roster.labels, roster.sections, strict=True)),
            codes=subject.codes,
            storeys=tuple(row for rows in storeys.values() for row in rows),
            analysed=[AnalysedFrame(frame, loadings)] if keeps_forces else (),
        )
    )


def _sound(loadings: Iterable[Loading], cases: dict[str, Case], faults: dict[int, str]) -> Iterator[Loading]:
    """The loadings in order, less the members whose forces are not numbers. Notes their cases and those faults."""
    for loading in map(in_order, loadings):
        refuse_unshaken(loading.case)
        if cases.setdefault(loading.case.name, loading.case) != loading.case:
            raise repeated_case(loading.case.name)
        finite = np.isfinite(loading.forces).all(axis=1) & np.isfinite(loading.x)
        if not finite.all():
            spoilt = np.unique(loading.member[~finite])
            faults.update(dict.fromkeys(spoilt.tolist(), f"Its forces in {loading.case.name} are not all numbers."))
            rows = ~np.isin(loading.member, spoilt)
            loading = replace(loading, member=loading.member[rows], x=loading.x[rows], forces=loading.forces[rows])
        yield loading


def _chosen(frame: Frame, case: Case | str) -> Iterator[Loading]:
    if not isinstance(case, Case | str):
        raise InputError(f"case: {case!r} is neither an rcfe.Case nor the name of one of the frame's cases.")
    loadings = list(frame.loadings())
    names = list(dict.fromkeys(loading.case.name for loading in loadings))
    name = case if isinstance(case, str) else names[0] if len(names) == 1 else case.name
    if names and name not in names:
        raise InputError(f'the frame has no load case "{name}". {suggestion(name, names)}')
    for loading in (loading for loading in loadings if loading.case.name == name):
        if isinstance(case, Case) and not _same_loads(case, loading.case):
            raise InputError(f"case {case.name}: the frame's forces are not those of its factors or arguments.")
        yield loading if isinstance(case, str) else replace(loading, case=case)


def _same_loads(wanted: Case, analysed: Case) -> bool:
    """A case that asks for no loads of its own takes the forces as they are."""
    return wanted.factors in (None, analysed.factors) and wanted.arguments in ({}, analysed.arguments)
