"""Laplace's equation in a polygon with a given flux, by boundary elements. Points are complex numbers y + iz."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from rcfe.model.arrays import Floats, Ints

Complexes = NDArray[np.complex128]

SHARP_TURN = np.radians(20)  # an outline that turns by less at a corner stands for a curve
NEAR = 12.0  # in half-lengths of a panel: nearer points are integrated exactly, and the rest by Gauss's rule


@dataclass(frozen=True, eq=False)
class Edges:
    """The edges of an outline and of its holes. turn is the angle at the start of each: negative if re-entrant."""

    starts: Complexes
    ends: Complexes
    turn: Floats

    @classmethod
    def of(cls, outline: Floats, holes: list[Floats]) -> Edges:
        rings = [ring[:, 0] + 1j * ring[:, 1] for ring in (outline, *(hole[::-1] for hole in holes))]
        turns = [np.angle((np.roll(ring, -1) - ring) / (ring - np.roll(ring, 1))) for ring in rings]
        return cls(np.concatenate(rings), np.concatenate([np.roll(ring, -1) for ring in rings]), np.concatenate(turns))


class Boundary:
    """Straight panels, shorter near corners, with a polynomial through the Gauss points of each."""

    def __init__(self, edges: Edges) -> None:
        self.edge, self.low, self.high = _split_edges(edges)
        along = (edges.ends - edges.starts)[self.edge]
        self.centre = edges.starts[self.edge] + along * (self.low + self.high) / 2
        self.half = along * (self.high - self.low) / 2
        self.order = 4 if len(self.edge) <= 72 else 3 if len(self.edge) <= 300 else 2
        nodes, weights, _ = _gauss(self.order)
        self.points = (self.centre[:, None] + self.half[:, None] * nodes).ravel()
        self.weights = (np.abs(self.half)[:, None] * weights).ravel()
        self.normals = np.repeat(-1j * self.half / np.abs(self.half), self.order)

    def solve(self, fluxes: Floats) -> Floats:
        """The harmonic functions with these outward derivatives, one a column, at the points."""
        single, double = self._layers()
        # A constant solves the equation with no flux: the added weights pin it.
        system = double + self.weights / self.weights.sum()
        system[np.diag_indices_from(system)] -= double.sum(axis=1)
        return np.linalg.solve(system, single @ fluxes)

    def interpolate(self, values: Floats, edge: Ints, fraction: Floats) -> Floats:
        """Columns of values at the points, carried to a fraction of the way along some edges."""
        panel = np.searchsorted(self.edge + self.low, edge + fraction) - 1
        place = 2 * (fraction - self.low[panel]) / (self.high - self.low)[panel] - 1
        shapes = np.vander(place, self.order, increasing=True) @ _gauss(self.order)[2]
        return np.einsum("pk,pkc->pc", shapes, values.reshape(len(self.edge), self.order, -1)[panel])

    def _layers(self) -> tuple[Floats, Floats]:
        """The integrals of ln r and of its normal derivative over each panel's shapes, from each point."""
        y, z = self.points.real, self.points.imag
        dy, dz = y - y[:, None], z - z[:, None]
        squared = dy * dy + dz * dz
        np.fill_diagonal(squared, 1.0)
        single = np.log(squared) * (self.weights / 2)
        double = (dy * (self.normals.real * self.weights) + dz * (self.normals.imag * self.weights)) / squared

        seen = (self.points[:, None] - self.centre) / self.half
        point, panel = np.nonzero(np.abs(seen) < NEAR)
        logarithm, cauchy = _exact_integrals(seen[point, panel], self.order)
        cauchy[point // self.order == panel] = 0.0
        _, weights, to_nodes = _gauss(self.order)
        half = np.abs(self.half)[panel, None]
        columns = panel[:, None] * self.order + np.arange(self.order)
        single[point[:, None], columns] = half * (logarithm @ to_nodes + np.log(half) * weights)
        double[point[:, None], columns] = cauchy @ to_nodes
        return single, double


def distance_to_segments(points: Complexes, starts: Complexes, ends: Complexes) -> Floats:
    """One row for each point, one column for each segment."""
    seen = (points[:, None] - starts) / (ends - starts)
    return np.abs(seen - np.clip(seen.real, 0, 1)) * np.abs(ends - starts)


def _split_edges(edges: Edges) -> tuple[Ints, Floats, Floats]:
    """Halve panels until each is short beside its distance from every corner. Halving keeps mirror symmetry."""
    along = edges.ends - edges.starts
    finest = _finest_panels(edges)[:, None]
    edge, low, high = np.arange(len(along)), np.zeros(len(along)), np.ones(len(along))
    while True:
        starts, ends = edges.starts[edge] + along[edge] * low, edges.starts[edge] + along[edge] * high
        allowed = (finest + 2 * distance_to_segments(edges.starts, starts, ends)).min(axis=0)
        long = np.abs(ends - starts) > 1.0001 * allowed
        if not long.any():
            order = np.argsort(edge + low)
            return edge[order], low[order], high[order]
        middle = (low + high) / 2
        edge, low = np.concatenate([edge, edge[long]]), np.concatenate([low, middle[long]])
        high = np.concatenate([np.where(long, middle, high), high[long]])


def _finest_panels(edges: Edges) -> Floats:
    """The length of panel that is short enough beside each corner."""
    lengths = np.abs(edges.ends - edges.starts)
    distances = distance_to_segments(edges.starts, edges.starts, edges.ends)
    touching = distances < 1e-9 * lengths.max()
    room = np.where(touching, lengths, distances).min(axis=1)
    sharp = room / np.where(edges.turn < 0, 8, 3)
    curved = np.minimum(np.where(touching, lengths, 0.0).max(axis=1), 4 * room)
    return np.maximum(np.where(np.abs(edges.turn) > SHARP_TURN, sharp, curved), 5e-4 * lengths.sum())


def _exact_integrals(seen: Complexes, order: int) -> tuple[Floats, Floats]:
    """The integrals from -1 to 1 of t^k ln|t - s| and of t^k Im 1/(t - s), for k below the order."""
    right, left = np.log(np.abs(1 - seen)), np.log(np.abs(1 + seen))
    moment = right - left + 1j * np.angle((1 - seen) / (-1 - seen))
    logarithm, cauchy = np.empty((len(seen), order)), np.empty((len(seen), order))
    for power in range(1, order + 1):
        cauchy[:, power - 1] = moment.imag
        moment = seen * moment + (1 - (-1) ** power) / power
        logarithm[:, power - 1] = (right - (-1) ** power * left - moment.real) / power
    return logarithm, cauchy


@cache
def _gauss(order: int) -> tuple[Floats, Floats, Floats]:
    """Gauss's nodes and weights, and the matrix from values at the nodes to a polynomial's coefficients."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return nodes, weights, np.linalg.inv(np.vander(nodes, increasing=True)).astype(np.float64)
