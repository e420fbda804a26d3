"""Elastic sections under service loads, uncracked and fully cracked, in N and mm.

Bars count by their modulus, with no deduction from the concrete, as the codes' transformed sections have them.
"""

from dataclasses import dataclass

import numpy as np

from rcfe.kit import Floats
from rcfe_code_parts.actions import Actions, Mask, Value
from rcfe_code_parts.core import Core
from rcfe_code_parts.faces import FACE_DIRECTIONS, Face, Indices, faces
from rcfe_code_parts.zones import first_moments, lever_arms, planes_beyond, second_moments

_STEPS, _DAMPED_FROM, _TOLERANCE = 60, 20, 1e-5
_RESIDUAL = 1e-7  # of the concrete's stiffness, left in tension so that one row of bars is no mechanism


@dataclass(frozen=True, eq=False)
class Stressed:
    """n strain planes (ε0, κy, κz) per mm, with the stiffness of the section that each leaves uncracked."""

    section: ElasticSection
    planes: Floats
    stiffness: Floats
    held: Mask

    @property
    def curvature(self) -> Floats:
        """About z, per mm."""
        return self.planes[:, 2]

    @property
    def inertia(self) -> Floats:
        """Of the transformed section about its own centroid, for bending about z."""
        return 1 / (self.section.modulus * self.curvature_under(np.array([0.0, 0.0, 1.0])))

    def curvature_under(self, load: Floats) -> Floats:
        """What a further (N, My, Mz) adds, if the cracks stay as they are."""
        return _solve(self.stiffness, np.broadcast_to(load, self.planes.shape), self.held)[:, 2]

    @property
    def extreme_strains(self) -> tuple[Floats, Floats]:
        """The least and the greatest in the concrete."""
        strains = self.planes @ self.section.corner_arms.T
        return strains.min(axis=1), strains.max(axis=1)

    @property
    def tensile_stress(self) -> Floats:
        """The greatest in the concrete, while it is uncracked."""
        return self.section.modulus * self.extreme_strains[1]

    @property
    def compressive_stress(self) -> Floats:
        return np.maximum(-self.section.modulus * self.extreme_strains[0], 0.0)

    @property
    def compressed_share(self) -> Floats:
        """x/h."""
        least, greatest = self.extreme_strains
        return np.clip(-least / np.maximum(greatest - least, 1e-30), 0.0, 1.0)

    @property
    def bar_stresses(self) -> Floats:
        section = self.section
        return section.moduli * (self.planes @ section.bar_arms.T) + section.core.body.bar_prestress

    def tension_face(self) -> tuple[Indices, Face, Floats]:
        """The most stretched face: its number, its bars, and their strain. Bent both ways, that is a corner's."""
        core = self.section.core
        slopes = np.column_stack([-self.planes[:, 2], self.planes[:, 1]])
        rise = np.abs(slopes) * core.extents
        axis = (rise[:, 1] > rise[:, 0] + 1e-6 * np.abs(self.planes[:, 0])).astype(np.intp)
        rows = np.arange(len(axis))
        along, across = slopes[rows, axis], slopes[rows, 1 - axis]
        numbers = 2 * axis + (along > 0)
        face = faces(core, numbers)
        if core.is_round:
            along = np.hypot(along, across)
        level = _face_levels(core)[numbers] - (face.height - face.depth)
        return numbers, face, self.planes[:, 0] + np.abs(along) * level + np.abs(across) * face.reach


class ElasticSection:
    """A section whose concrete has this modulus."""

    def __init__(self, core: Core, modulus: float) -> None:
        body = core.body
        self.core, self.modulus, self.moduli = core, modulus, core.normal_section.moduli
        self.bar_arms, self.corner_arms = lever_arms(body.bar_points), lever_arms(body.geometry.outline)
        self._prestress = (body.bar_areas * body.bar_prestress) @ self.bar_arms
        self._bars = np.einsum("b,bi,bj->bij", self.moduli * body.bar_areas, self.bar_arms, self.bar_arms)
        self._concrete = modulus * second_moments(body.geometry, np.array([[-1.0, 0.0, 0.0]]))[0]

    @property
    def shrinkage_load(self) -> Floats:
        """The (N, My, Mz) that bends the section as a shrinkage strain of 1 does."""
        return self._bars[:, 0].sum(axis=0)

    def uncracked(self, actions: Actions) -> Stressed:
        return self._uncracked(self._loads(actions), _held(actions))

    def cracked(self, actions: Actions, where: Mask, stiffening: Value = 1.0) -> Stressed:
        """With no tension in the concrete where it is cracked. stiffening multiplies the modulus of stretched bars."""
        return self._cracked(self._loads(actions), _held(actions), where, stiffening)

    def cracked_inertias(self) -> Floats:
        """I_cr in sagging and in hogging, with no axial force and no prestress."""
        both = np.ones(2, dtype=bool)
        return self._cracked(np.array([(0.0, 0.0, 1.0), (0.0, 0.0, -1.0)]), both, both, 1.0).inertia

    def _uncracked(self, loads: Floats, held: Mask) -> Stressed:
        stiffness = np.tile(self._concrete + self._bars.sum(axis=0), (len(loads), 1, 1))
        return Stressed(self, _solve(stiffness, loads, held), stiffness, held)

    def _cracked(self, loads: Floats, held: Mask, where: Mask, stiffening: Value) -> Stressed:
        """Newton's method: the stiffness of the zone that one plane compresses gives the next plane."""
        state = self._uncracked(loads, held)
        planes, stiffness, rows = state.planes, state.stiffness, np.flatnonzero(where)
        factors = np.broadcast_to(stiffening, where.shape)
        for step in range(_STEPS):
            if not len(rows):
                break
            before = planes[rows]
            stiffness[rows] = self._cracked_stiffness(before, factors[rows])
            after = _solve(stiffness[rows], loads[rows], held[rows])
            planes[rows] = after if step < _DAMPED_FROM else (before + after) / 2
            change, size = (np.abs(values @ self.corner_arms.T).max(axis=1) for values in (after - before, after))
            rows = rows[change > _TOLERANCE * size]
        return state

    def _cracked_stiffness(self, planes: Floats, stiffening: Floats) -> Floats:
        weights = np.where(planes @ self.bar_arms.T > 0, stiffening[:, None], 1.0)
        concrete = self.modulus * second_moments(self.core.body.geometry, planes) + _RESIDUAL * self._concrete
        return concrete + np.tensordot(weights, self._bars, 1)

    def _loads(self, actions: Actions) -> Floats:
        return np.column_stack([-actions.compression, actions.My, actions.Mz]) - self._prestress


def area_at_face(core: Core, numbers: Indices, face: Face, depth: Floats) -> Floats:
    """The concrete within a depth of each face. A flange counts only if it has bars of that face."""
    planes = planes_beyond(FACE_DIRECTIONS[numbers], _face_levels(core)[numbers] - depth)
    area, in_flange = first_moments(core.geometry, planes)[:, 0], face.area > face.web_area
    area[in_flange] = first_moments(core.body.geometry, planes[in_flange])[:, 0]
    return area


def companion_actions(actions: Actions, companion: Floats | None, share: float) -> Actions:
    """The forces of the other service case. Where they are not known, they are this share of the case's own."""
    assumed = np.zeros((len(actions.Mz), 6))
    assumed[:, [0, 4, 5]] = share * actions.bending
    known = assumed if companion is None else np.where(np.isnan(companion), assumed, companion)
    return Actions.of(known, actions.setting)


def _held(actions: Actions) -> Mask:
    """A beam or slab with no My is taken to be held sideways, so that it bends about z alone."""
    return ~actions.in_column & (actions.My == 0)


def _face_levels(core: Core) -> Floats:
    return (core.outline @ FACE_DIRECTIONS.T).max(axis=0)


def _solve(stiffness: Floats, loads: Floats, held: Mask) -> Floats:
    """Where a section is held, it has no curvature about y."""
    free = np.ones_like(loads)
    free[held, 1] = 0.0
    matrix = stiffness * free[:, :, None] * free[:, None, :]
    matrix[held, 1, 1] = 1.0
    return np.asarray(np.linalg.solve(matrix, (loads * free)[..., None])[..., 0], dtype=np.float64)
