"""The live model as a stiffness matrix of rcfe's own, in which a member may have any 6 x 6 stiffness. In kN and m."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array

from rcfe.members.cholesky import Dissection, Factored, dissection_of
from rcfe.members.frame_model import assembled
from rcfe.members.quadrature import inverse_where
from rcfe.members.statics import AXIAL, Response, times
from rcfe.model.arrays import Bools, Floats
from rcfe.model.connections import Connections
from rcfe.solver.element_laws import ElementLaws, active_forces
from rcfe.solver.live_model import LiveModel
from rcfe.solver.other_stiffness import basic_stiffness, nodal_forces

_PASSES = 3
_BALANCED = 1e-7  # of the largest force
_GROUND = 1e-13  # of a typical stiffness, on every freedom: a pinned joint has none of its own


class Analysis(NamedTuple):
    """moved is nodes x 6: how far they move from where they were in the known response."""

    response: Response
    moved: Floats


class LinearModel:
    """First order, with the supports, ties and other elements of the live model. Displacements are of free freedoms.

    expand gives all the freedoms from those, and deform the members' basic deformations.
    """

    def __init__(self, model: LiveModel, connections: Connections, active: Bools) -> None:
        self.live, self.connections, self._active = model, connections, active
        forces = nodal_forces(model.beams, model.statics)[: len(active)]
        member, place, basic = np.nonzero(np.abs(forces) > 1e-13)
        freedom = 6 * connections.nodes[member, place // 6] + place % 6
        shape = 6 * len(active), 6 * len(connections.points)
        of_all = coo_array((forces[member, place, basic], (6 * member + basic, freedom)), shape=shape).tocsr()

        ties, other = csr_array(connections.ties), connections.other_stiffness
        is_independent = abs(ties).sum(axis=0) > 0
        self.expand = ties[:, np.flatnonzero(is_independent & ~connections.fixed.ravel())]
        self.deform = of_all @ self.expand
        size = self.expand.shape[1]
        other = csr_array((size, size)) if other is None else self.expand.T @ other @ self.expand
        self._other = (other + other.T) / 2

    @cached_property
    def kept_stiffness(self) -> Floats:
        """The tangents of the members that keep their own law, and zeros for those that are iterated."""
        rows = np.flatnonzero(~self._active[:, AXIAL]).tolist()
        return basic_stiffness(self.live.beams, self.live.properties, rows)[: len(self._active)]

    @cached_property
    def own_stiffness(self) -> Floats:
        """That of every member as the user built it."""
        model, count = self.live, len(self._active)
        active = active_forces(model.beams, model.properties, count)
        stiffness = basic_stiffness(model.beams, model.properties, np.flatnonzero(~active[:count, AXIAL]).tolist())
        if active.any():  # from their properties, since the model may hold cracked ones
            laws = ElementLaws(model.beams, model.properties, model.statics, active[:, AXIAL])
            stiffness += inverse_where(laws.flexibility(), active)
        return stiffness[:count]

    def stiffness_from(self, flexibility: Floats) -> Floats:
        """Of every member, from the flexibility of those that are iterated."""
        return inverse_where(flexibility, self._active) + self.kept_stiffness

    def factored(self, stiffness: Floats) -> Factored:
        """The frame's stiffness, from the symmetric ones of its members."""
        matrix = assembled(self.deform, stiffness) + self._other
        diagonal = matrix.diagonal()
        ground = np.full(len(diagonal), _GROUND * np.median(diagonal[diagonal > 0]))
        return Factored(self._dissection, csr_array(matrix + diags_array(ground)))

    @cached_property
    def _dissection(self) -> Dissection:
        return dissection_of(self.deform, self._other)

    def deformations(self, displacements: Floats) -> Floats:
        return (self.deform @ displacements).reshape(len(self._active), 6, *displacements.shape[1:])

    def analyse(self, known: Response, through: Response, flexibility: Floats, symmetric: Floats) -> Analysis | None:
        """The response to the loads of a known one, if each member had this flexibility through another.

        The matrix takes a symmetric flexibility that is near it. The difference goes in as imposed deformations.
        None if the matrix is singular.
        """
        try:
            stiffness = self.stiffness_from(symmetric)
            factored, forces = self.factored(stiffness), through.forces
        except np.linalg.LinAlgError, RuntimeError:
            return None
        for _ in range(1 if symmetric is flexibility else _PASSES):
            imposed = through.deformations + times(flexibility - symmetric, forces - through.forces)
            held = through.forces + times(stiffness, known.deformations - imposed)
            unbalanced = self.deform.T @ ((known.forces - held) * self._active).ravel()
            further = self.deformations(moved := factored.solve(unbalanced))
            forces = held + times(stiffness, further)
        found = Response(forces, known.deformations + further * self._active)
        return Analysis(found, (self.expand @ moved).reshape(-1, 6)) if np.isfinite(forces).all() else None

    def balances(self, forces: Floats, known: Floats) -> bool:
        """Whether these forces in the members carry the same loads as the known ones, with no other element's help."""
        left_over = self.deform.T @ ((forces - known) * self._active).ravel()
        return bool(np.abs(left_over).max() <= _BALANCED * np.abs(known).max())

    @property
    def can_stand_in(self) -> bool:
        """For OpenSees: if that, too, is of first order, no member has a law of its own, and something can move."""
        second_order = self.connections.second_order.any() or self.connections.other_bars.second_order.any()
        return not second_order and bool(self._active[:, AXIAL].all()) and self.deform.nnz > 0
