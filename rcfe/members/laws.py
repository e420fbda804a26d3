"""How whole members deform under their basic forces, by integrating the states of their sections."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rcfe.members.bar_slip import BENDING, slip_lengths
from rcfe.members.on_web import Hold, as_held, held_states, hold_of
from rcfe.members.quadrature import Quadrature, inverse_where, lobatto_points
from rcfe.members.statics import Response, Statics
from rcfe.members.stations import Pieces, pieces_of
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.cases import Case
from rcfe.model.columns import changes, rows_by_key
from rcfe.model.forces import N
from rcfe.model.members import Member, section_for

if TYPE_CHECKING:
    from rcfe.model.states import States
    from rcfe.sections.section import Section

# Stations along a member: so many to each depth of its length, unless the frame is too large for the budget.
PER_DEPTH, BUDGET = 4, 16_000
FEWEST, MOST = 17, 49  # what the budget may leave a member: 17 find the moment at a fixed end to 0.6 %
_TRACE = 1e-6  # kN or kN·m: a member with less than this of one force counts as carrying it uniformly


class MemberStates(NamedTuple):
    """Members under some basic forces.

    flexibility is d deformations / d forces. tangent and secant are the six uniform stiffnesses that come nearest to
    each member's, and weight is its secant stiffness matrix. broken marks those whose sections gave no state.
    """

    response: Response
    flexibility: Floats
    tangent: Floats
    secant: Floats
    weight: Floats
    broken: Bools


class MemberLaws:
    """The laws of the basic forces marked active. With no elongation, bending does not lengthen them.

    is_beam is for each member, and anchored, members x 2, marks the ends at which the bars slip.
    kinds lists each section, with the case's creep, and how it is held. kind_of_piece has positions in it.
    """

    def __init__(
        self,
        members: Sequence[Member],
        statics: Statics,
        active: Bools,
        case: Case,
        *,
        elongation: bool,
        is_beam: Bools,
        anchored: Bools,
    ) -> None:
        self.active, self.elongation = active, elongation
        self.length = statics.length
        pieces = pieces_of(statics, members)
        is_iterated = np.any(active[pieces.member], axis=1)
        self.pieces = pieces = Pieces(pieces.member[is_iterated], pieces.start[is_iterated], pieces.end[is_iterated])
        kinds, self.kind_of_piece = _kinds_of(members, pieces, is_beam)
        self.kinds = [(section_for(section, case), hold) for section, hold in kinds]
        depths = np.array([section.body.geometry.depth for section, _ in kinds])
        counts = _counts(pieces, self.length, depths[self.kind_of_piece])
        stations, weights = lobatto_points(pieces, counts)
        self.quadrature = Quadrature(statics, stations, weights)
        kind = np.repeat(self.kind_of_piece, counts)
        self._rows = rows_by_key(kind)
        self._initial = np.array([_initial_strains(as_held(*kind)) for kind in self.kinds])[kind]
        # A slip is entered as more curvature at the end station, over the length that this stands for.
        is_first = changes(stations.member)
        is_last = np.roll(is_first, -1)
        at_start, at_end = anchored[stations.member].T
        slips = (is_first & at_start) | (is_last & at_end)
        self._per_slip = slips / (weights * self.length[stations.member])
        self._strains, self._secant = np.empty((2, len(weights), 6))
        self._flexibility, self._broken = np.empty((len(weights), 6, 6)), np.zeros(len(active), dtype=bool)

    def under(self, basic: Floats, moved: Bools | None = None) -> MemberStates:
        """moved, if given, marks the members whose forces are not those of the last call."""
        quadrature = self.quadrature
        forces = quadrature.forces(basic)
        self._renew(forces, np.ones(len(basic), dtype=bool) if moved is None else moved)
        strains, secant, flexibility = self._strains, self._secant, self._flexibility
        initial = self._initial if self.elongation else self._initial * (np.arange(6) != N)
        energy = forces**2 + _TRACE**2
        return MemberStates(
            Response(basic, quadrature.deformations(strains + initial) * self.active),
            quadrature.flexibility(flexibility) * self.active[:, :, None],
            self._uniform_tangent(flexibility.diagonal(axis1=1, axis2=2)),
            _ratio(quadrature.integral(energy), quadrature.integral(energy / secant)),
            inverse_where(quadrature.flexibility(1 / secant), self.active),
            self._broken.copy(),
        )

    def _renew(self, forces: Floats, moved: Bools) -> None:
        """Work out the states at the stations of these members."""
        of_station = self.quadrature.stations.member
        self._broken[moved] = False
        for index, every in self._rows:
            if not len(rows := every[moved[of_station[every]]]):
                continue
            member, own = of_station[rows], forces[rows]
            strains, secant, flexibility, failed = _states(*self.kinds[index], own, member, self._per_slip[rows])
            if not self.elongation:
                _hold_length(own, strains, secant, flexibility)
            self._strains[rows], self._secant[rows], self._flexibility[rows] = strains, secant, flexibility
            self._broken[member[failed]] = True

    def uniform_flexibility(self, stiffness: Floats) -> Floats:
        """That of members with these six stiffnesses all along them."""
        return self.quadrature.flexibility(1 / stiffness[self.quadrature.stations.member])

    def _uniform_tangent(self, compliance: Floats) -> Floats:
        """For bending, the geometric mean of the two ways in which end moments can load the member."""
        plain, first, second = (self.quadrature.integral(compliance, power) for power in range(3))
        determinant = np.maximum(plain * second - first**2, 1e-4 * plain**2)
        plain[:, BENDING] = np.sqrt(12 * determinant[:, BENDING])
        return _ratio(self.length[:, None], plain)


def _counts(pieces: Pieces, lengths: Floats, depths: Floats) -> Ints:
    """The stations in each piece. A short piece gets more than its share, as it tends to lie at a support."""
    allowed = np.clip(BUDGET // len(np.unique(pieces.member)), FEWEST, MOST)
    slenderness = lengths[pieces.member] * 1e3 / depths
    of_member = np.clip(PER_DEPTH * slenderness, 5, allowed)
    share = (pieces.end - pieces.start) ** 0.7
    return np.maximum(np.ceil(of_member * share - 1e-6), 3).astype(np.int64)


def _hold_length(forces: Floats, strains: Floats, secant: Floats, flexibility: Floats) -> None:
    """Leave the axial strain only what the axial force does by itself. In a tie that is all of it."""
    work = np.einsum("ij,ij->i", forces, strains)
    strains[:, N] = forces[:, N] / secant[:, N]
    share = np.clip(forces[:, N] * strains[:, N] / np.maximum(work, 1e-300), 0.0, 1.0) ** 2
    own = (1 - share) / secant[:, N] + share * flexibility[:, N, N]
    flexibility[:, N] = 0.0
    flexibility[:, N, N] = own


def _states(
    section: "Section", hold: Hold, forces: Floats, member: Ints, per_slip: Floats
) -> tuple[Floats, Floats, Floats, Bools]:
    """Strains, secant stiffnesses, flexibilities and failures. A member on which a plugin fails is kept elastic."""
    try:
        states = held_states(section, forces, hold)
        found = _with_slip(section, states, per_slip)
        if all(np.isfinite(values.sum()) for values in found) and found[1].min() > 0:
            return *found, ~states.converged
    except Exception:  # the check that follows meets the same fault, and reports it
        pass
    starts = np.flatnonzero(changes(member))
    if len(starts) == 1:
        gross = np.tile(_plain_stiffness(section), (len(forces), 1))
        return forces / gross, gross, np.eye(6) / gross[:, :, None], np.ones(len(forces), dtype=bool)
    middle = starts[len(starts) // 2]
    halves = [
        _states(section, hold, forces[half], member[half], per_slip[half])
        for half in (slice(middle), slice(middle, None))
    ]
    strains, secant, flexibility, failed = (np.concatenate(pair) for pair in zip(*halves, strict=True))
    return strains, secant, flexibility, failed.astype(bool)


def _with_slip(section: "Section", states: "States", per_slip: Floats) -> tuple[Floats, Floats, Floats]:
    """Copies of the strains, secants and flexibilities. per_slip is one over the length of a station that slips."""
    strains, secant, flexibility = map(np.array, (states.strains, states.stiffness, states.flexibility))
    if len(ends := np.flatnonzero(per_slip)):
        of_secant, of_tangent = (1 + length[ends] * per_slip[ends] for length in slip_lengths(section, states))
        strains[ends, BENDING] *= of_secant[:, None]
        secant[ends, BENDING] /= of_secant[:, None]
        flexibility[ends, BENDING, BENDING] *= of_tangent[:, None, None]
    return strains, secant, flexibility


def _plain_stiffness(section: "Section") -> Floats:
    """Near enough to stand in, and with no call to the plugin that has just failed."""
    shape = section.body.geometry
    sizes = [shape.area, shape.area / 3, shape.area / 3, min(shape.Iy, shape.Iz), shape.Iy, shape.Iz]
    return section.concrete.E * np.array(sizes) * np.repeat([1e-3, 1e-9], 3)


def _initial_strains(section: "Section") -> Floats:
    """What prestress alone does. The states' strains are counted from there."""
    if not section.body.bar_prestress.any():
        return np.zeros(6)
    return getattr(section.state(np.zeros(6)), "initial_strains", np.zeros(6))


def _kinds_of(members: Sequence[Member], pieces: Pieces, is_beam: Bools) -> tuple[list[tuple["Section", Hold]], Ints]:
    index: dict[tuple[Section, Hold], int] = {}
    of_piece, hold = [], cache(hold_of)
    for row, middle in zip(pieces.member.tolist(), ((pieces.start + pieces.end) / 2).tolist(), strict=True):
        section = next(zone.section for zone in members[row].zones if middle <= zone.end)
        kind = section, hold(section, bool(is_beam[row]), members[row].declared.held_by_slab)
        of_piece.append(index.setdefault(kind, len(index)))
    return list(index), np.array(of_piece)


def _ratio(above: Floats, below: Floats) -> Floats:
    """1 for the members that are not iterated."""
    return np.divide(above, below, out=np.ones(below.shape), where=below > 0)
