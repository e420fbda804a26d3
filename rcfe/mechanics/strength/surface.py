"""The N–My–Mz capacity of a normal section, as a convex surface of its limit planes."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull

from rcfe.errors import InputError
from rcfe.mechanics.strength.hull import Hull, locate
from rcfe.mechanics.strength.planes import TO_KILO, ConcreteLaw, concrete_forces, lever_arms, limit_planes
from rcfe.model.arrays import Floats, Ints
from rcfe.model.body import Body


@dataclass(frozen=True, eq=False)
class PlaneStresses:
    """How n sets of (N, My, Mz) are carried: stress in each bar, forces of the concrete, and the plane of its zone."""

    bars: Floats
    concrete: Floats
    plane: Floats


class BendingSurface:
    """What bars and concrete carry together by plane sections, for given material laws.

    The bars yield at yield_tension and yield_compression (MPa: one number, or one for each bar), and the farthest
    may stretch by steel_limit. Their area is deducted from the concrete, and their prestress is the body's.
    """

    def __init__(
        self,
        body: Body,
        concrete: ConcreteLaw,
        yield_tension: ArrayLike,
        yield_compression: ArrayLike | None = None,
        steel_limit: float = 0.025,
    ) -> None:
        tension = np.asarray(yield_tension, dtype=np.float64)
        compression = tension if yield_compression is None else np.asarray(yield_compression, dtype=np.float64)
        self._body, self._concrete, self._steel_limit = body, concrete, steel_limit
        self._tension, self._compression = tension.copy(), compression.copy()
        self._moduli = np.array([steel.E for steel in body.bar_steels])
        self._triangles: _Triangles | None = None
        _tables_of(self)

    def utilisations(self, forces: ArrayLike) -> Floats:
        """For rows of (N, My, Mz) in kN and kN·m, one over the factor by which each can grow."""
        return self._locate(forces)[1].sum(axis=1)

    def steel_strains(self, forces: ArrayLike) -> Floats:
        """The strain of the most stretched bar when each row of (N, My, Mz) has grown to failure."""
        corners, weights = self._locate(forces)
        strains = (self._tables.stretch[corners] * weights).sum(axis=1)
        return strains / np.maximum(weights.sum(axis=1), 1e-300)

    @property
    def _tables(self) -> _Tables:
        return _tables_of(self)

    def _stresses(self, forces: ArrayLike) -> PlaneStresses:
        """Inside the surface these are the stresses at the limit, scaled down with the forces."""
        (corners, weights), tables = self._locate(forces), self._tables
        concrete, planes = weights[..., None] * tables.concrete[corners], tables.planes[corners]
        thrust = np.abs(concrete[..., :1])
        plane = (thrust * planes).sum(axis=1) / np.maximum(thrust.sum(axis=1), 1e-300)
        bars = self._bar_stresses(planes @ lever_arms(self._body.bar_points).T)
        return PlaneStresses((weights[..., None] * bars).sum(axis=1), concrete.sum(axis=1), plane)

    def _locate(self, forces: ArrayLike) -> tuple[Ints, Floats]:
        """Each row as a sum of three limit planes: which they are, and their weights."""
        rows, hull = np.array(forces, dtype=np.float64, order="C").reshape(-1, 3), self._tables.hull
        facets, weights = np.empty(len(rows), np.int64), np.empty((len(rows), 3))
        locate(hull, rows, facets, weights)
        return hull.facets[facets], weights

    def _bar_stresses(self, strains: Floats) -> Floats:
        return np.clip(self._moduli * strains + self._body.bar_prestress, -self._compression, self._tension)

    def _build(self) -> _Tables:
        body, law, limit = self._body, self._concrete, self._steel_limit
        # The bars in reach of the tension face set the balanced plane, and are taken to be the usual kind.
        yield_strain = float(np.clip(np.median((self._tension - body.bar_prestress) / self._moduli), 1e-4, limit / 2))
        directions, centre, slope = limit_planes(body.geometry, body.bar_points, law, yield_strain, limit)
        planes = np.stack([centre, -slope * directions[:, 1:], slope * directions[:, :1]], axis=-1).reshape(-1, 3)

        arms = lever_arms(body.bar_points)
        strains, per_stress = planes @ arms.T, body.bar_areas[:, None] * arms * TO_KILO
        stresses = self._bar_stresses(strains)
        gross = concrete_forces(body.geometry, law, directions, centre, slope).reshape(-1, 3)
        concrete = gross + law.stress(-strains) @ per_stress
        points = (concrete + stresses @ per_stress) * _dither(len(planes))
        self._triangles = self._triangles or _Triangles(points)
        yielding = (stresses / self._tension).max(axis=1)
        return _Tables(self._triangles.hull(points), planes, concrete, yielding, strains.max(axis=1))


class _Tables(NamedTuple):
    """For each limit plane: the concrete's forces, and the bars' highest stress over yield and highest strain."""

    hull: Hull
    planes: Floats
    concrete: Floats
    yielding: Floats
    stretch: Floats


# Tables take 0.4 MB, so only those last used are kept. The others are built again from their triangles.
_tables_of = lru_cache(maxsize=64)(BendingSurface._build)


class _Triangles:
    """The convex hull of some points, in a twentieth of the memory: it is slow to find, but quick to fill in."""

    def __init__(self, points: Floats) -> None:
        scale = np.abs(points).max(axis=0)
        hull = ConvexHull(points / scale)
        if hull.equations[:, 3].max() >= 0:
            raise InputError(
                "bars: the section fails under its prestress alone. Lower it, or add bars on the other face."
            )
        small = np.min_scalar_type(max(len(points), len(hull.simplices)))
        self._facets = hull.simplices.astype(small)
        # Where Qhull has merged facets and cut them up again, more than two may share an edge.
        self._tangled = np.flatnonzero((_across_edges(self._facets) != hull.neighbors).any(axis=1)).astype(small)
        self._tangled_neighbours = hull.neighbors[self._tangled].astype(small)
        normals = hull.equations[:, :3] / -hull.equations[:, 3:] / scale
        # The corners of a sliver do not fix its plane well enough, so the normals of those are kept.
        error = np.abs((_normals(points[self._facets]) - normals) * scale).max(axis=1)
        self._slivers = np.flatnonzero(~(error < 1e-12)).astype(small)
        self._sliver_normals = normals[self._slivers]

    def hull(self, points: Floats) -> Hull:
        normals = _normals(points[self._facets])
        normals[self._slivers] = self._sliver_normals
        neighbours = _across_edges(self._facets)
        neighbours[self._tangled] = self._tangled_neighbours
        return Hull(points, self._facets.astype(np.int64), normals, neighbours)


def _across_edges(facets: Ints) -> Ints:
    """The triangle across the edge that faces each corner. Sorted by their ends, the edges come in pairs."""
    first, second = (np.roll(facets, -turn, axis=1).ravel().astype(np.int64) for turn in (1, 2))
    order = np.argsort((np.minimum(first, second) << 32) + np.maximum(first, second))
    across = np.empty(len(order), dtype=np.int64)
    across[order] = order.take(np.arange(len(order)) ^ 1, mode="clip") // 3
    return across.reshape(-1, 3)


def _normals(corners: Floats) -> Floats:
    """Of triangles, scaled to give 1 on their planes."""
    first, second, third = corners.transpose(1, 0, 2)
    across = np.cross(second - first, third - first)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.ascontiguousarray(across / (across * first).sum(axis=1, keepdims=True))


@cache
def _dither(count: int) -> Floats:
    """Factors a hair under 1, so that no four points share a plane and a walk over the facets meets no level ground."""
    return 1 - 1e-9 * np.random.default_rng(0).random((count, 1))
