"""rcfe's own stiffness model of a whole frame, for its sway. It needs no solver, and so serves every source.

Its elements are pieces: straight stretches with nothing meeting them between their ends. A piece has six basic forces:
N, T, and the moment at each end in each of its two planes.
"""

from functools import cached_property

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import bsr_array, coo_array, csr_array, diags_array

from rcfe.members.bracing import Bracing
from rcfe.members.cholesky import Dissection, Factored, dissection_of
from rcfe.members.network import unit
from rcfe.members.structure import Structure
from rcfe.model.arrays import Bools, Floats, Ints

END_MOMENTS = slice(2, 6)
_RIGID = 1e4  # what holds a piece that is declared braced, over the stiffest freedom of the frame
_GROUND = 1e-11  # what holds every freedom, likewise: a pinned joint has no stiffness of its own
_KRYLOV_STEPS = 3


class FrameModel:
    """`rows` are the pieces that it holds, among the stretches `pieces`. Displacements are of its free freedoms.

    `deform` gives the pieces' basic deformations, and `drift` the rotation of each chord in each of two planes, for
    the pieces and then the other bars. Both have a twin that takes the displacements of all freedoms.
    """

    def __init__(self, structure: Structure, bracing: Bracing) -> None:
        lines, network = structure.lines, structure.network
        connections = network.connections
        is_cut = lines.any_meets() | lines.hinged.any(axis=2) | structure.braces.any(axis=2)
        is_cut |= (lines.node != np.column_stack([np.roll(lines.node[:, 1], 1), np.roll(lines.node[:, 0], -1)])) | (
            network.embedded[lines.joint]
        )
        is_cut[bracing.bays.ends, np.arange(2)] = True
        self.pieces = pieces = lines.cut_at(is_cut)
        bay = bracing.bays.of[pieces.ends[:, 0]]
        self.rows = rows = np.flatnonzero((lines.member[pieces.ends[:, 0]] >= 0) & bracing.in_frame[bay].any(axis=1))
        self.first = first = pieces.ends[rows, 0]
        self.length = pieces.length[rows]
        self.is_braced = bracing.is_declared_braced[bay[rows]]
        slides = np.logical_or.reduceat(lines.slides, pieces.ends[:, 0])[rows]
        hinged = pieces.at_ends(lines.hinged)[rows].transpose(0, 2, 1).reshape(-1, 4)
        self.active: Bools = ~np.hstack([slides, hinged])

        nodes, bars = pieces.at_ends(lines.node)[rows], connections.other_bars.nodes
        self.chord_ends = connections.points[np.concatenate([nodes, bars])]
        chord = self.chord_ends[:, 1] - self.chord_ends[:, 0]
        self.chord_length, tangent = np.linalg.norm(chord, axis=1), unit(chord)
        across = unit(np.cross(tangent, np.eye(3)[np.argmin(np.abs(tangent), axis=1)]))
        across[: len(rows)] = lines.directions[first, 0]
        across = unit(across - (across * tangent).sum(axis=1, keepdims=True) * tangent)
        self.directions = np.stack([across, np.cross(tangent, across)], axis=1)
        drift = np.zeros((len(chord), 2, 2, 6))
        drift[..., :3] = (self.directions / self.chord_length[:, None, None])[:, :, None] * np.array([[-1], [1]])
        size = 6 * len(connections.points)
        self.drift_all = _by_freedom(drift, np.concatenate([nodes, bars]), size)
        own = slice(len(rows))
        self.deform_all = _by_freedom(_deformations(tangent[own], self.directions[own], drift[own]), nodes, size)

        self.other_all = connections.other_stiffness
        reach = abs(self.deform_all).sum(axis=0) + abs(self.drift_all).sum(axis=0)
        if self.other_all is not None:
            reach = reach + abs(self.other_all).sum(axis=0)
        self.is_fixed = connections.fixed.ravel()
        self.ties = csr_array(connections.ties)
        self._expand = self.ties[:, np.flatnonzero((abs(self.ties).T @ reach > 0) & ~self.is_fixed)]
        self.deform, self.drift = self.deform_all @ self._expand, self.drift_all @ self._expand
        free = self._expand.shape[1]
        other = csr_array((free, free)) if self.other_all is None else self._expand.T @ self.other_all @ self._expand
        held = self.drift[np.flatnonzero(self.is_braced.ravel())]
        self._other, self._holding = (other + other.T) / 2, held.T @ held

    def reduced(self, loads: Floats) -> Floats:
        """Loads on all freedoms, as loads on the free ones."""
        return self._expand.T @ loads

    def side_loads(self, directions: Floats) -> Floats:
        """A unit load on every node in each of the directions, as columns."""
        on_node = np.pad(directions, ((0, 0), (0, 3))).T
        return self.reduced(np.tile(on_node, (len(self.is_fixed) // 6, 1)))

    def factored(self, basic: Floats) -> Factored:
        """The frame's stiffness, from the 6 x 6 one of each piece."""
        matrix = assembled(self.deform, basic) + self._other
        scale = np.median(matrix.diagonal()[matrix.diagonal() > 0]) if matrix.nnz else 1.0
        ground = diags_array(np.full(matrix.shape[0], _GROUND * scale))
        return Factored(self._dissection, csr_array(matrix + _RIGID * scale * self._holding + ground))

    @cached_property
    def _dissection(self) -> Dissection:
        return dissection_of(self.deform, abs(self._other) + abs(self._holding))


def assembled(deform: csr_array, basic: Floats) -> csr_array:
    """The stiffness of elements with these 6 x 6 stiffnesses, whose deformations `deform` gives from the freedoms."""
    count = len(basic)
    blocks = bsr_array((basic, np.arange(count), np.arange(count + 1)), shape=(6 * count, 6 * count)).tocsr()
    blocks.eliminate_zeros()
    return deform.T @ (blocks @ deform)


def buckling(stiffness: Factored, geometric: csr_array, starts: Floats) -> tuple[Floats, Floats]:
    """Load over buckling load, in rising order, and the modes, scaled so that φᵀKφ = 1.

    They are Ritz values on the shapes that the axial forces amplify, starting from those given.
    """
    blocks = [starts]
    for _ in range(_KRYLOV_STEPS):
        blocks.append(stiffness.solve(geometric @ _scaled(blocks[-1])))
    basis = np.linalg.qr(_scaled(np.hstack(blocks)))[0]
    energy, shapes = eigh(basis.T @ (stiffness.matrix @ basis))
    basis = basis @ (shapes[:, energy > 0] / np.sqrt(energy[energy > 0]))
    ratios, shapes = eigh(basis.T @ (geometric @ basis))
    return ratios, basis @ shapes


def _scaled(vectors: Floats) -> Floats:
    return vectors / (np.abs(vectors).max(axis=0) + 1e-300)


def _deformations(tangent: Floats, directions: Floats, drift: Floats) -> Floats:
    """pieces x 6 basic deformations x 2 nodes x 6 freedoms: stretch, twist, and each end's turn from the chord."""
    found = np.zeros((len(tangent), 6, 2, 6))
    found[:, 0, :, :3] = found[:, 1, :, 3:] = tangent[:, None] * np.array([[-1], [1]])
    for plane in (0, 1):
        normal, start, end = np.cross(tangent, directions[:, plane]), 2 + 2 * plane, 3 + 2 * plane
        found[:, start], found[:, end] = drift[:, plane], -drift[:, plane]
        found[:, start, 0, 3:], found[:, end, 1, 3:] = -normal, normal
    return found


def _by_freedom(values: Floats, nodes: Ints, size: int) -> csr_array:
    """From elements x rows x 2 nodes x 6 freedoms."""
    element, row, end, freedom = np.nonzero(np.abs(values) > 1e-12)
    places = element * values.shape[1] + row, 6 * nodes[element, end] + freedom
    return coo_array(
        (values[element, row, end, freedom], places), shape=(values.shape[0] * values.shape[1], size)
    ).tocsr()
