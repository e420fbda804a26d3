"""The modes of vibration of a frame with lumped masses. In kN, m, t and s."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import LinearOperator, eigsh

from rcfe.errors import AnalysisError
from rcfe.members.cholesky import Factored
from rcfe.model.arrays import Floats
from rcfe.solver.linear_model import LinearModel

FEWEST, MOST = 12, 192
ENOUGH = 0.95  # of the mass, so that no mode that is left out holds more than 5 %
LONGEST_PERIOD = 60.0  # s. Beyond it, a mass is held by next to nothing
_DENSE = 200  # freedoms with mass
_SHORTEST = 1e-6  # of the first period. Shorter ones are round-off: tied masses have fewer modes than freedoms
_SPARE = 2  # modes, to see whether the last one has a twin


@dataclass(frozen=True, eq=False)
class Modes:
    """Scaled to a unit modal mass. The last axis of each array is the mode.

    shapes is nodes x 6, forces is the members' basic ones, and participation is Γ along each global axis.
    sought is how many were looked for.
    """

    periods: Floats
    shapes: Floats
    forces: Floats
    participation: Floats
    sought: int


class Masses:
    """lumped is nodes x 6, without what the supports hold. total is along each global axis."""

    def __init__(self, model: LinearModel, lumped: Floats) -> None:
        self.model = model
        self.lumped = lumped * (abs(model.expand).sum(axis=1) > 0).reshape(-1, 6)
        self.total = self.lumped[:, :3].sum(axis=0)
        freedoms = np.flatnonzero(self.lumped)
        roots = np.sqrt(self.lumped.ravel()[freedoms])
        self._root = csr_array(diags_array(roots) @ model.expand[freedoms])  # the mass matrix is its square
        self._along_axes = roots * (freedoms % 6 == np.arange(3)[:, None])

    def modes(self, stiffness: Floats, axes: Sequence[int], count: int | None, fewest: int = FEWEST) -> Modes:
        """With these basic stiffnesses of the members. With no count, enough to move the mass along the axes."""
        factored, wanted = self.model.factored(stiffness), count or fewest
        while True:
            flexibilities, vectors = self._longest(factored, wanted)
            participation = self._along_axes @ vectors
            is_enough = all((participation[axis] ** 2).sum() >= ENOUGH * self.total[axis] for axis in axes)
            if count or is_enough or len(flexibilities) < wanted or wanted >= MOST:
                break
            wanted *= 2
        periods = 2 * np.pi * np.sqrt(flexibilities)
        if periods[0] > LONGEST_PERIOD:
            raise AnalysisError(
                f"the first period is {periods[0]:.3g} s. Either a mass can move freely, or the masses are not in the "
                "model's units: its force over its length per second squared."
            )
        free = factored.solve(self._root.T @ vectors) / flexibilities
        shapes = (self.model.expand @ free).reshape(-1, 6, len(periods))
        return Modes(periods, shapes, stiffness @ self.model.deformations(free), participation, wanted)

    def _longest(self, factored: Factored, count: int) -> tuple[Floats, Floats]:
        """1 / ω², and the shapes times the roots of the masses. Freedoms without mass are condensed out."""
        root, size = self._root, self._root.shape[0]
        if size <= max(_DENSE, 3 * count):
            values, vectors = eigh(root @ factored.solve(root.T.toarray()))
        else:
            flexibility = LinearOperator((size, size), lambda load: root @ factored.solve(root.T @ load), dtype=float)
            start = np.random.default_rng(0).standard_normal(size)
            values, vectors = eigsh(flexibility, count + _SPARE, v0=start, tol=1e-9)
        values, vectors = values[::-1], vectors[:, ::-1]
        last = values[min(count, len(values)) - 1]
        is_kept = values > max(last * (1 - 1e-6), _SHORTEST**2 * values[0])  # modes of one period stay together
        return values[is_kept], vectors[:, is_kept]
