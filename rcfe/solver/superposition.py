"""A linear model's response to each of its load patterns, from which any case is a sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcfe.errors import AnalysisError, InputError
from rcfe.loads.factors import factored_sum, factors_on, name_key
from rcfe.loads.long_term import peaks, with_measured_share
from rcfe.members.statics import SpanLoads, Statics
from rcfe.members.stations import pieces_of, stations
from rcfe.model.arrays import Floats
from rcfe.model.cases import Case
from rcfe.model.connections import Connections, OtherResponse
from rcfe.model.frame import Frame
from rcfe.model.members import Loading
from rcfe.solver.linearity import is_linear
from rcfe.solver.live import LiveFrame
from rcfe.wording import named

_ROUND_OFF = 1e-6  # of the largest force or displacement
_MOST_PATTERNS_A_CASE = 4  # with more, it is quicker to analyse each case


@dataclass(frozen=True, eq=False)
class _Response:
    """A frame's state under one pattern, or under a sum of them."""

    loads: SpanLoads
    basic: Floats
    displacements: Floats
    others: OtherResponse

    @classmethod
    def of(cls, frame: LiveFrame) -> _Response:
        assert frame.others is not None
        return cls(frame.statics.loads, frame.basic, frame.displacements, frame.others)


class Superposition:
    """It holds nothing of the solver, so it can be sent to another process. `superposition` makes one."""

    def __init__(self, frame: LiveFrame, responses: dict[str, _Response], notes: Sequence[str]) -> None:
        self.members, self.unchecked, self.units, self.up = frame.members, frame.unchecked, frame.units, frame.up
        self.warnings = list(dict.fromkeys([*frame.warnings, *notes]))
        self.connections, self.arguments = frame.connections(), frame.case.arguments
        self._length, self._top, self._responses = frame.statics.length, frame.statics.top, responses
        self._has_spectrum = frame.spectrum is not None

    def gives(self, case: Case) -> bool:
        """Whether the case is a sum of these patterns, and has no earthquake."""
        is_shaken = case.spectrum or (self._has_spectrum and case.spectrum is None and case.kind == "ultimate")
        return self.knows_loads_of(case) and not is_shaken

    def knows_loads_of(self, case: Case) -> bool:
        names = {name_key(name) for name in case.factors or ()}
        return bool(names) and names <= self._responses.keys() and case.arguments in ({}, self.arguments)

    def loading(self, case: Case) -> Loading:
        response = self._sum(case)
        statics = Statics(self._length, response.loads, self._top)
        (member, fraction, _), forces = stations(statics, response.basic, pieces_of(statics, self.members))
        x = fraction * self._length[member]
        return Loading(self.measured(case), member, x, forces, response.displacements, others=response.others)

    def measured(self, case: Case) -> Case:
        """A combination with the long-term share that its loads give."""
        if not case.lasting:
            return case
        whole, lasting = (self._peaks(each) for each in (case, replace(case, factors=case.lasting)))
        return with_measured_share(case, whole, lasting)

    def agrees_with(self, case: Case, analysed: _Response) -> bool:
        summed = self._sum(case)
        return all(
            np.abs(own - solved).max() <= _ROUND_OFF * np.abs(solved).max()
            for own, solved in ((summed.basic, analysed.basic), (summed.displacements, analysed.displacements))
        )

    def _peaks(self, case: Case) -> Floats:
        response, count = self._sum(case), len(self._length)
        at_ends = Statics(self._length, response.loads).end_forces(response.basic) * np.array([[-1.0], [1.0]])
        return peaks(np.repeat(np.arange(count), 2), at_ends.reshape(-1, 6), count)

    def _sum(self, case: Case) -> _Response:
        factors = factors_on(case, list(self._responses), "the model has no pattern").tolist()
        parts = list(self._responses.values())
        scaled = [_scaled(part.loads, factor) for factor, part in zip(factors, parts, strict=True)]
        columns = [np.concatenate(column) for column in zip(*scaled, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        return _Response(
            SpanLoads(*(column[order] for column in columns)),
            factored_sum(factors, [part.basic for part in parts]),
            factored_sum(factors, [part.displacements for part in parts]),
            OtherResponse(
                factored_sum(factors, [part.others.displacements for part in parts]),
                factored_sum(factors, [part.others.axial for part in parts]),
            ),
        )


class SummedFrame(Frame):
    """Some cases of a linear model. Each one's forces are worked out when they are asked for."""

    def __init__(self, sums: Superposition, cases: Sequence[Case]) -> None:
        self.members, self.unchecked, self.warnings = sums.members, sums.unchecked, sums.warnings
        self.units, self.up = sums.units, sums.up
        self._sums, self.cases = sums, cases

    def loadings(self) -> Iterator[Loading]:
        return map(self._sums.loading, self.cases)

    def only_service(self) -> SummedFrame:
        return SummedFrame(self._sums, [case for case in self.cases if case.kind == "service"])

    def connections(self) -> Connections | None:
        return self._sums.connections


def superposition(frame: Frame, cases: Sequence[Case]) -> Superposition | None:
    """Solves the patterns that the cases name. None unless the model is linear by its parts and by one trial.

    The trial finds what the parts do not show, such as an initial strain or an element's own flag for large rotations.
    """
    if not isinstance(frame, LiveFrame) or not hasattr(frame, "_model") or not frame.members:
        return None
    known = pattern_names(frame)
    for case in cases:
        factors_on(case, known, "the model has no pattern")
    named_keys = {name_key(name) for case in cases for name in case.factors or ()}
    names = [key for key in dict.fromkeys(map(name_key, known)) if key in named_keys]
    if not 0 < len(names) <= _MOST_PATTERNS_A_CASE * len(cases) or not is_linear(frame._model.ops):
        return None
    trial = Case(factors={name: (-1) ** number * np.sqrt(2 + number % 7) for number, name in enumerate(names)})
    try:
        with frame.under(trial):
            solved, responses = _Response.of(frame), {}
            for name in names:
                frame.start(Case(factors={name: 1.0}))
                responses[name] = _Response.of(frame)
            notes = frame.warnings
    except InputError, AnalysisError:  # such as an imposed displacement, which cannot be taken off
        return None
    sums = Superposition(frame, responses, notes)
    return sums if sums.agrees_with(trial, solved) else None


def pattern_names(frame: LiveFrame) -> list[str]:
    """As a case's factors name them."""
    return list(getattr(frame, "load_names", None) or map(str, frame._model.patterns))


def idle_patterns(frame: Frame, cases: Sequence[Case]) -> list[str]:
    """A warning if the combinations leave out some of a live model's loads."""
    if not any(case.origin for case in cases) or not isinstance(frame, LiveFrame) or not hasattr(frame, "_model"):
        return []
    used = {name_key(name) for case in cases for name in case.factors or ()}
    idle = [name for name in pattern_names(frame) if name_key(name) not in used]
    return [f"The loads of {named(idle, 'pattern')} are in no action, and so in no combination."] if idle else []


def _scaled(loads: SpanLoads, factor: float) -> SpanLoads:
    """Loads that do not act leave no stations behind."""
    rows = slice(None if factor else 0)
    first, last = factor * loads.first[rows], factor * loads.last[rows]
    return SpanLoads(loads.member[rows], loads.start[rows], loads.end[rows], first, last)
