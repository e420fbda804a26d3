"""The frame of a live OpenSees model."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from rcfe.members.facing import section_axes, up_vector
from rcfe.members.quadrature import inverse_where
from rcfe.members.statics import AXIAL, Response, Statics, times
from rcfe.model.arrays import Floats
from rcfe.model.cases import Case
from rcfe.model.connections import Connections
from rcfe.model.forces import MY, MZ, VY, VZ
from rcfe.model.members import Member, MemberId
from rcfe.solver.comparison import Sizes, size_warnings
from rcfe.solver.connections import LiveConnections
from rcfe.solver.element_laws import ElementLaws, active_forces, refuse_unknown_laws
from rcfe.solver.element_roles import ElementRoles
from rcfe.solver.equivalent_loads import EquivalentLoads
from rcfe.solver.false_forces import FalseForces
from rcfe.solver.fibre_differences import fibre_warnings
from rcfe.solver.fibres import SectionLibrary
from rcfe.solver.linear_model import LinearModel
from rcfe.solver.live import LiveFrame
from rcfe.solver.live_model import LiveModel, Solution
from rcfe.solver.orientation import tops
from rcfe.solver.patterns import levels_for
from rcfe.solver.properties import Properties, has_pin, read_properties, values_for, write
from rcfe.solver.reanalysis import REPLACED, Analyse
from rcfe.solver.vertical import likely_up
from rcfe.wording import named

_NOT_ITERATED = "Checked, but not iterated: {}. {}."
_OWN_LAW = "A ModElasticBeam keeps its own law, and so does a dispBeamColumn that is not integrated exactly"
_STAYS = "It cannot be replaced by an elastic element, because {}"
_OFF_CENTRE = "its fibres' centroid lies off its axis"
_PINNED = "one of its sections is so soft that it is meant as a release"
_STOOD_IN = "For iterating, elastic elements with rcfe's cracked stiffness replaced the model's own in {}."
_NO_UP = "No axis is given as up, so {} is taken{}. If it is {}, the top bars are in the wrong place."


class OpenSeesFrame(LiveFrame):
    """The forces are read once, and again after each analysis that rcfe runs."""

    # Whether the user goes on with the model afterwards. It must then hold the last analysis, and they must hear of
    # changed settings.
    is_users = True
    _stand_in: LinearModel | None = None

    def __init__(self, roles: ElementRoles, up: str | None, case: Case, analyse: Analyse | None) -> None:
        beams, count = roles.beams, len(roles.ids)
        self._model = model = LiveModel(roles, analyse)
        refuse_unknown_laws(beams, model.properties, model.alterations)
        self.up, up_warnings = _vertical(up, model)
        self.units, self._left_out = beams.units.name, roles.unchecked

        library, own = SectionLibrary(beams.ops), model.properties[:count]
        sizes = Sizes(beams, own, roles.assignments, library)
        self._top, self._gross = tops(beams, roles.assignments, sizes, self.up), sizes.gross
        axes = section_axes(beams.axes[:count], self._top)
        zones = [assignment.zones for assignment in roles.assignments]
        places = beams.length[:count].tolist(), beams.ends[:count], axes
        self.members = list(map(Member, roles.ids, zones, *places, strict=True))
        self._false_forces = FalseForces(beams, self.members, own, sizes, self._top, self.up)
        self._pinned = {
            row
            for row, item in enumerate(own)
            if item.points and has_pin(np.array([library.stiffness(point.section) for point in item.points]))
        }
        self._is_iterating = False
        self._follow(model.properties)
        self._size_warnings = partial(size_warnings, roles.assignments, self.members, sizes, self._top)
        self._of_sizes = self._size_warnings(np.zeros(count, dtype=bool))
        self.warnings = [
            *roles.warnings,
            *up_warnings,
            *self._of_sizes,
            *fibre_warnings(self.members, own, self._top, library, beams.units),
        ]
        if absent := sorted({tag for pattern in model.patterns.values() for tag in pattern.absent}):
            self._warn(f"OpenSees ignored the loads on {named(absent)}, which the model does not have.")

        self._joined = LiveConnections(model, self._top)
        self._warn(*self._joined.warnings)
        levels = self._take(case)
        if case.factors is not None or not model.alterations.are_only_those_of(case):
            with model.put_back(always=False):
                model.solve_elastic(levels)
        self._refresh()

    @property
    def spans(self) -> Statics:
        """The first release's name for `statics`."""
        return self.statics

    def connections(self) -> Connections:
        return self._joined.connections

    @contextmanager
    def iterating(self, case: Case | None) -> Iterator[Response]:
        self._is_iterating = True
        try:
            with super().iterating(case) as elastic:
                yield elastic
        finally:
            self._is_iterating = False

    def start(self, case: Case) -> Response:
        model = self._model
        levels, properties = self._take(case), model.properties
        reasons: dict[int, str] = {}
        if self._is_iterating and any(item.points for item in properties[: len(self.members)]):
            model.solve_elastic(model.solver.reached)  # shows, the first time, that the model can be given back
            properties, reasons = self._with_stand_ins()
            model.set_levels(levels)
            model.solve()
        else:
            model.solve_elastic(levels)
        self._follow(properties)
        if self._is_iterating:
            self.warnings = [text for text in self.warnings if text not in self._of_sizes]
            self._warn(*self._size_warnings(self.active[:, AXIAL]), *self._not_iterated(reasons))
        self._laws = ElementLaws(model.beams, properties, model.statics, self._active[:, AXIAL])
        self._equivalent = EquivalentLoads(model.beams, model.statics)
        self._elastic = self._response(), self.others
        self._stand_in = None
        if self._is_iterating and not self.is_users and model.is_plain and len(self.active) == len(self._active):
            self._stand_in = own if (own := self.linear_model()) and own.can_stand_in else None
        return self._elastic[0]

    def linear_model(self) -> LinearModel | None:
        return self._stand_in or super().linear_model()

    def analyse(self, stiffness: Floats, through: Response | None = None) -> Response:
        model, laws, tags = self._model, self._laws, self._model.beams.tags
        laws.take(self._for_all_beams(self._in_local_axes(stiffness), 1.0))
        if found := self._without_opensees(through):
            return found
        iterated = np.flatnonzero(self._active[:, AXIAL]).tolist()
        model.alterations.set_equivalent_loads(())
        model.alterations.originals.update((tags[row], model.properties[row]) for row in iterated)
        laws.write(model.alterations)
        extra: Floats = np.zeros(self._active.shape)
        if through is not None:
            forces, deformations = (self._for_all_beams(part, 0.0) for part in through)
            extra = times(inverse_where(laws.flexibility(), self._active), deformations - laws.deformations(forces))
        self._equivalent.extra = extra
        model.alterations.extra = {tags[row]: extra[row] for row in iterated}
        model.solve(self._equivalent)
        return self._response()

    def _without_opensees(self, through: Response | None) -> Response | None:
        """The same analysis of a plain frame, on rcfe's own matrix. Only one state balances and fits together."""
        elastic, others = self._elastic
        if self._stand_in is None or others is None:
            return None
        flexibility = self._laws.flexibility()
        through = through or Response(elastic.forces, self._laws.deformations(elastic.forces))
        found = self._stand_in.analyse(elastic, through, flexibility, flexibility)
        if found is None or not self._stand_in.balances(found.response.forces, elastic.forces):
            return None
        self.others = replace(others, displacements=others.displacements + found.moved)
        self.basic, self.displacements = found.response.forces, self.others.displacements[self.connections().nodes]
        self.cracked = True
        self._find_unchecked(Solution(self.basic, self.displacements), iterated=range(len(self.members)))
        return found.response

    def restore(self) -> None:
        """Give the model back its own stiffness and loads, and analyse it. A case's factors are dropped too."""
        before = self._state()
        try:
            self._rewind()
            self._model.solve_elastic(self._take(replace(self.case, factors=None)))
        except BaseException:
            self._set_state(before)
            raise
        self._refresh()
        self._as_read, self._holds_own_case = None, True

    def settle(self, is_own_case: bool) -> None:
        super().settle(is_own_case)
        self._model.alterations.settled = self.case if is_own_case else None

    def _model_put_back(self, always: bool) -> AbstractContextManager[None]:
        return self._model.put_back(always)

    def _state(self) -> dict[str, Any]:
        return {**super()._state(), "unchecked": self.unchecked}

    def _follow(self, properties: Sequence[Properties]) -> None:
        self._active = active_forces(self._model.beams, properties, len(self.members))
        self.active = self._active[: len(self.members)]

    def _with_stand_ins(self) -> tuple[list[Properties], dict[int, str]]:
        """Puts in stand-ins of gross stiffness. Returns the beams' properties, and why some rows stay."""
        model, beams, is_off_centre = self._model, self._model.beams, self._false_forces.is_off_centre
        rows = {beams.tags[row]: row for row in range(len(self.members)) if model.properties[row].points}
        stays = {tag: _OFF_CENTRE for tag, row in rows.items() if is_off_centre[row]}
        stays |= {tag: _PINNED for tag, row in rows.items() if row in self._pinned}
        stays |= model.alterations.replace(
            {tag: model.properties[row] for tag, row in rows.items() if tag not in stays}
        )
        properties, present = list(model.properties), read_properties(beams)
        gross = self._in_local_axes(self._gross) / beams.stiffness_unit
        replaced = [rows[tag] for tag in model.alterations.replaced]
        for row in replaced:
            parts = present[row].parts
            (values,) = values_for(parts[:1], gross[row]).tolist()
            write(model.ops, beams.tags[row], parts[0]._replace(path=()), values)
            properties[row] = Properties(tuple(part._replace(values=tuple(values)) for part in parts))
        if replaced:
            self._warn(_STOOD_IN.format(named([self.members[row].id for row in replaced], "member")))
        return properties, {rows[tag]: _STAYS.format(cause) for tag, cause in stays.items()}

    def _not_iterated(self, reasons: Mapping[int, str]) -> list[str]:
        kept: dict[str, list[MemberId]] = {}
        for row in np.flatnonzero(~self.active[:, AXIAL]).tolist():
            kept.setdefault(reasons.get(row, _OWN_LAW), []).append(self.members[row].id)
        return [_NOT_ITERATED.format(named(ids, "member"), reason) for reason, ids in kept.items()]

    def _take(self, case: Case) -> dict[int, float]:
        levels, notes = levels_for(case, self._model.patterns, self._model.ops)
        self.case = case
        self._warn(*notes)
        return levels

    def _warn(self, *notes: str) -> None:
        self.warnings = list(dict.fromkeys([*self.warnings, *notes]))

    def _refresh(self) -> None:
        model, count = self._model, len(self.members)
        self.statics = Statics(model.beams.length[:count], model.statics.loads.on_first(count), self._top)
        self.basic, self.displacements = (part[:count] for part in model.solution)
        self.others = self._joined.response()
        self.cracked = model.alterations.is_cracked
        iterated = {row for row, tag in enumerate(model.beams.tags) if tag in model.alterations.originals}
        self._find_unchecked(model.solution, iterated)
        if model.solver.is_replaced and self.is_users:
            self._warn(REPLACED)

    def _find_unchecked(self, solution: Solution, iterated: Collection[int]) -> None:
        self.unchecked = [*self._false_forces.among(self._model.statics, *solution, iterated), *self._left_out]

    def _response(self) -> Response:
        self._refresh()
        deformations = self._laws.deformations(self._model.solution.basic + self._equivalent.extra)
        return Response(self.basic, deformations[: len(self.members)] * self.active)

    def _in_local_axes(self, stiffness: Floats) -> Floats:
        compliance, (cosine, sine) = 1 / stiffness, self._top.T
        for y, z in ((VY, VZ), (MY, MZ)):
            own, other = compliance[:, [y, z]], compliance[:, [z, y]]
            compliance[:, [y, z]] = cosine[:, None] ** 2 * own + sine[:, None] ** 2 * other
        return 1 / compliance

    def _for_all_beams(self, of_members: Floats, others: float) -> Floats:
        return np.pad(of_members, ((0, len(self._active) - len(of_members)), (0, 0)), constant_values=others)


def _vertical(up: str | None, model: LiveModel) -> tuple[tuple[float, float, float], list[str]]:
    """The vector, and what the user should know of it."""
    if up is not None or model.beams.is_plane:
        return up_vector(up, model.beams.is_plane)
    likely = likely_up(model.beams, model.patterns.values())
    taken, other = ("Y", "Z") if likely.value == "Y" else ("Z", "Y")
    return up_vector(taken, False)[0], [_NO_UP.format(taken, f": {likely.origin}" if likely.value else "", other)]
