"""The second-order analysis of a whole frame in one load case, on design stiffness.

The source's forces stay as they are. The frame's sway is found from its sections' curvatures under design laws. What
the axial forces do on that sway, and on a lean of the frame, is then carried through the frame and added. Whatever
sway a second-order model has counted already is taken off first.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.sparse import csr_array, diags_array

from rcfe.members.along import MOMENTS, larger
from rcfe.members.frame_model import END_MOMENTS, FrameModel, buckling
from rcfe.members.quadrature import inverse_where, lobatto
from rcfe.members.sampling import Samples
from rcfe.members.statics import times
from rcfe.members.structure import Structure
from rcfe.model.arrays import Bools, Floats
from rcfe.model.forces import N, T
from rcfe.sections.design_laws import DesignLaws

STATIONS, WEIGHTS = lobatto(7)
DIVERGED = 20  # times a piece's own moment, added in one pass
UNSTABLE = 0.95  # of the buckling load
_SHAPES = np.array([1 - STATIONS, STATIONS])
_AXIAL_SHARE, _TORSION_SHARE = 0.6, 0.1  # of EA, and of E times the lesser I, where sway depends little on either
_MOST_BOWING = 0.6  # of a piece's own moment. More is buckling between joints, which the member's own check finds
_TOLERANCE, _PASSES, _PASSES_A_FACTORING = 0.005, 60, 4


def _offset_matrix() -> Floats:
    """From curvatures at the stations to offsets from the chord, on a unit length."""
    fits = legendre.legfit(2 * STATIONS - 1, np.eye(len(STATIONS)), len(STATIONS) - 1)
    offsets = legendre.legval(2 * STATIONS - 1, legendre.legint(fits, 2, scl=0.5))
    return offsets - offsets[:, [0, -1]] @ _SHAPES


_OFFSETS = _offset_matrix()


@dataclass(frozen=True, eq=False)
class ModelState:
    """What the source says of the case beyond its members' forces: the displacements of all freedoms, the tension in
    each other bar, and for each chord whether its sway is in the forces already."""

    displacements: Floats | None
    other_axial: Floats
    second_order: Bools


class Curvatures(NamedTuple):
    """pieces x planes x stations, under the source's forces and these added ones. carried is by piece."""

    added: Floats
    curvature: Floats
    flexibility: Floats
    carried: Bools


class Settled(NamedTuple):
    """added is pieces x 6 basic forces, and of_lean the part of those that the lean causes."""

    stands: bool
    added: Floats
    of_lean: Floats
    carried: Bools
    stiffness: Stiffness


class SecondOrder:
    """A level multiplies all the loads. A lean is one of the horizontal directions, with a sign."""

    def __init__(
        self,
        structure: Structure,
        model: FrameModel,
        laws: DesignLaws,
        samples: Samples,
        creep: Floats,
        state: ModelState,
        inclination: Floats,
    ) -> None:
        """creep is by section, and inclination by piece."""
        self.model, self._laws, self._samples, self._state = model, laws, samples, state
        self._creep, self._planes = creep[samples.section], structure.lines.planes[samples.segment]
        low, high = np.nan_to_num(samples.low), np.nan_to_num(samples.high)
        self.is_envelope = bool((low != high).any())
        self._axial, self._torque = low[:, :, N] @ WEIGHTS, (low + high)[:, :, T] @ WEIGHTS / 2
        self._bending = larger(low, high)[:, :, MOMENTS].transpose(0, 2, 1)
        self._mean_bending = (low + high)[:, :, MOMENTS].transpose(0, 2, 1) / 2
        sizes, section = structure.roster.sizes, samples.section[:, len(STATIONS) // 2]
        rigidities = np.column_stack([_AXIAL_SHARE * sizes.area, _TORSION_SHARE * sizes.inertia.min(axis=1)])
        self.stretch_and_twist = model.length[:, None] / ((sizes.modulus / (1 + creep))[:, None] * rigidities)[section]
        least = 0.03 * (sizes.squash[:, None] * sizes.extent)[section].min(axis=1)
        self._reference = np.maximum(np.abs(self._bending).max(axis=(1, 2)), least)

        up = structure.network.up
        self.horizontal = np.eye(3)[np.abs(up) < 0.5][: 1 if structure.network.connections.plane else 2]
        rise = (model.chord_ends[:, 1] - model.chord_ends[:, 0]) @ up / model.chord_length
        # The rotation of each chord, in each of its planes, when the frame leans by one radian.
        self.unit_lean = (np.einsum("npk,hk->nph", model.directions, self.horizontal) * rise[:, None, None]).reshape(
            -1, len(self.horizontal)
        )
        self.inclination = np.repeat(np.r_[inclination, np.full(len(state.other_axial), inclination.max())], 2)

    def thrusts(self, level: float) -> Floats:
        """The compression in each chord times its length, once for each plane."""
        return np.repeat(-level * np.r_[self._axial, self._state.other_axial] * self.model.chord_length, 2)

    def swaying_thrusts(self, level: float) -> Floats:
        """Without the chords whose sway the source has counted, by an amount that is not known."""
        is_unknown = self._state.second_order & (self._state.displacements is None)
        return self.thrusts(level) * ~np.repeat(is_unknown, 2)

    def curvatures(self, level: float, added: Floats | None = None, before: Curvatures | None = None) -> Curvatures:
        added = np.zeros((len(self._axial), 6)) if added is None else added
        axial = level * self._axial + added[:, 0]
        bending = level * self._bending + _along(added)
        if before is not None:
            expected = before.curvature + before.flexibility * _along(added - before.added)
            bowing = (axial * self.model.length**2)[:, None, None] * (expected @ _OFFSETS)
            most = _MOST_BOWING * np.abs(bending).max(axis=2, keepdims=True)
            bending = bending + np.clip(bowing, -most, most)
        in_section = np.einsum("nspa,nps->nsa", self._planes, bending).reshape(-1, 2)
        curvature, flexibility, carried = self._laws.curvatures(
            self._samples.section.ravel(), np.repeat(axial, len(STATIONS)), in_section, self._creep.ravel()
        )
        shape = (*self._creep.shape, 2)
        flexibility = np.einsum("nspa,nsa->nps", self._planes**2, flexibility.reshape(shape))
        curvature = np.einsum("nspa,nsa->nps", self._planes, curvature.reshape(shape))
        if self.is_envelope:  # its bounds set the stiffness, but only its middle is a state of the frame
            curvature = flexibility * (level * self._mean_bending + _along(added))
        return Curvatures(added, curvature, flexibility, np.all(carried.reshape(shape[:2]), axis=1))

    def settle(
        self,
        level: float,
        first: Curvatures,
        stiffness: Stiffness,
        lean: int,
        sign: float,
        vital: Bools | None = None,
    ) -> Settled:
        """Repeats until the added moments no longer change. It starts from the first-order curvatures.

        It gives up at once if a section of one of the vital pieces is past its strength.
        """
        found, earlier, change = first, first, np.inf
        for number in range(1, _PASSES + 1):
            added, of_lean = self._added(level, found, stiffness, lean, sign)
            before, change = change, self._change(found.added, added)
            rate = max(change / before, 1.3 * stiffness.ratio)
            if stiffness.ratio >= UNSTABLE or change > DIVERGED:
                return Settled(False, of_lean, of_lean, found.carried, stiffness)
            # A section at its very strength can go in and out of it for ever, with no growth in the sway.
            swings = number > 3 and self._change(earlier.added, added) < 0.2 * min(change, 0.1)
            if change * rate <= _TOLERANCE * (1 - rate) or change < 1e-6 or swings:
                return Settled(True, added, of_lean, found.carried, stiffness)
            if vital is not None and number > 1 and not found.carried[vital].all():
                break
            earlier, found = found, self.curvatures(level, added, found)
            if number % _PASSES_A_FACTORING == 0:
                stiffness = Stiffness(self, level, found)
        return Settled(False, added, of_lean, found.carried, stiffness)

    def _change(self, old: Floats, new: Floats) -> float:
        return float((np.abs(new - old)[:, END_MOMENTS].max(axis=1) / self._reference).max())

    def loads(self, level: float, found: Curvatures, basic: Floats) -> tuple[Floats, Floats, Floats]:
        """The loads that bend the frame as its sections are bent; those of the sway that the source has counted; and
        the chords' rotations that moving supports cause."""
        model, moved = self.model, self._state.displacements
        stretch = self.stretch_and_twist * (level * np.column_stack([self._axial, self._torque]) + found.added[:, :2])
        turns = model.length[:, None] * (found.curvature @ (_SHAPES * WEIGHTS).T).reshape(-1, 4)
        deformations = np.hstack([stretch, turns])
        if moved is None:
            loads = model.deform.T @ (times(basic, deformations) - found.added).ravel()
            return loads, np.zeros(len(loads)), np.zeros(model.drift.shape[0])
        imposed = level * (model.ties @ (moved * model.is_fixed))
        deformations -= (model.deform_all @ imposed).reshape(-1, 6)
        loads = model.deform.T @ (times(basic, deformations) - found.added).ravel()
        if model.other_all is not None:
            loads += model.reduced(model.other_all @ (level * moved - imposed))
        counted = self.thrusts(level) * np.repeat(self._state.second_order, 2) * (model.drift_all @ moved)
        return loads, model.drift.T @ counted, model.drift_all @ imposed

    def _added(
        self, level: float, found: Curvatures, stiffness: Stiffness, lean: int, sign: float
    ) -> tuple[Floats, Floats]:
        model, thrusts = self.model, self.swaying_thrusts(level)
        loads, counted, imposed = self.loads(level, found, stiffness.basic)
        given = sign * stiffness.lean_loads[:, lean] - counted + model.drift.T @ (thrusts * imposed)
        sway = stiffness.amplified(loads + given)
        extra = stiffness.factored.solve(stiffness.geometric @ sway + given)
        return stiffness.forces(extra), sign * stiffness.of_leans[lean]


class Stiffness:
    """The frame at one state. ratio is its load over its buckling load, and mode the chords' rotations as it buckles.

    lean_drifts are the chords' first-order rotations under the loads of a lean of one radian.
    """

    def __init__(self, analysis: SecondOrder, level: float, found: Curvatures) -> None:
        self._model = model = analysis.model
        flexibility = np.zeros((len(model.length), 6, 6))
        flexibility[:, [0, 1], [0, 1]] = analysis.stretch_and_twist
        for plane in (0, 1):
            ends = slice(2 + 2 * plane, 4 + 2 * plane)
            weighted = found.flexibility[:, plane] * WEIGHTS * model.length[:, None]
            flexibility[:, ends, ends] = (weighted[:, None] * _SHAPES) @ _SHAPES.T
        self.basic = inverse_where(flexibility, model.active)
        self.factored = model.factored(self.basic)
        self.geometric = csr_array(model.drift.T @ (diags_array(analysis.swaying_thrusts(level)) @ model.drift))

        thrusts, leans = analysis.thrusts(level)[:, None], self._worst_leans(analysis)
        self.lean_loads = model.drift.T @ (thrusts * leans * analysis.inclination[:, None])
        # Random thrusts find the modes that a lean does not start, such as the twisting of a whole floor.
        others = np.random.default_rng(0).normal(size=(len(thrusts), 1))
        starts = self.factored.solve(model.drift.T @ (thrusts * np.hstack([leans, others])))
        self.lean_drifts = model.drift @ starts[:, :-1] * np.sign(leans * analysis.unit_lean)
        self._ratios, self._modes = buckling(self.factored, self.geometric, starts)
        self.ratio = max(float(self._ratios[-1]), 0.0)
        self.mode = model.drift @ self._modes[:, -1]
        self.of_leans = [self.forces(each) for each in self.amplified(self.lean_loads).T]

    def amplified(self, loads: Floats) -> Floats:
        """The second-order displacements. A mode that has buckled counts as one that is about to."""
        ratios = np.minimum(self._ratios, UNSTABLE)
        return self.factored.solve(loads) + (self._modes * (ratios / (1 - ratios))) @ (self._modes.T @ loads)

    def forces(self, displacements: Floats) -> Floats:
        return times(self.basic, (self._model.deform @ displacements).reshape(-1, 6))

    def _worst_leans(self, analysis: SecondOrder) -> Floats:
        """Each storey leans the way that it drifts under a side load. Below a prop at the top, that is backwards."""
        model = self._model
        drifts = model.drift @ self.factored.solve(model.side_loads(analysis.horizontal)) * analysis.unit_lean
        return np.where(drifts < -0.2 * np.abs(drifts).max(axis=0), -1, 1) * analysis.unit_lean


def _along(added: Floats) -> Floats:
    return added[:, END_MOMENTS].reshape(-1, 2, 2) @ _SHAPES
