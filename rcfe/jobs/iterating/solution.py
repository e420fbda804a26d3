"""Converged solutions, as the start of the loop under other loads or with other sections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcfe.members.statics import TORQUE
from rcfe.model.arrays import Floats
from rcfe.solver.live import LiveFrame

FURTHEST = 0.04  # of the elastic moments: a start that differs by more is no better than the elastic forces
_CAUTION = 0.05  # keeps the mean of the solutions from reaching far beyond them


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The basic forces of the members with these ids: on the model's own stiffness, and cracked."""

    ids: Sequence[str]
    elastic: Floats
    cracked: Floats

    def on(self, frame: LiveFrame) -> Floats:
        """Both, for the frame's members. One that it does not know has none."""
        row_of = {name: row for row, name in enumerate(self.ids)}
        rows = np.array([row_of.get(str(member.id), -1) for member in frame.members])
        return np.array([self.elastic[rows], self.cracked[rows]]) * (rows >= 0)[:, None]


def first_trial(earlier: Sequence[Solution], frame: LiveFrame, elastic: Floats) -> Floats | None:
    """A guess at the cracked forces that go with these elastic ones, unless no earlier solution is near.

    What cracking redistributed is in equilibrium with no load, so any sum of such forces may be added. This takes the
    mean of the solutions whose elastic moments come nearest to these, times how much of those moments these hold.
    """
    if not earlier:
        return None
    solutions, moments = np.array([solution.on(frame) for solution in earlier]), elastic[:, TORQUE:]
    misses = (solutions[:, 0, :, TORQUE:] - moments).reshape(len(earlier), -1)
    products = np.einsum("ik,jk->ij", misses, misses)
    weights = np.linalg.solve(products + np.diag(_CAUTION * products.diagonal() + 1e-12), np.ones(len(earlier)))
    before, after = np.einsum("i,i...->...", weights / weights.sum(), solutions)
    multiple = np.clip(np.sum(moments * before[:, TORQUE:]) / (np.sum(before[:, TORQUE:] ** 2) + 1e-300), 0.0, 2.0)
    if np.sum((moments - multiple * before[:, TORQUE:]) ** 2) > FURTHEST**2 * np.sum(moments**2):
        return None
    return elastic + multiple * (after - before) * frame.active
