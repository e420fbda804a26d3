"""Converged solutions, as the start of the loop under other loads or with other sections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcfe.members.statics import TORQUE, Response
from rcfe.model.arrays import Floats
from rcfe.solver.live import LiveFrame

_FURTHEST = 0.2  # of the elastic moments: a start that differs by more is no better than the elastic forces
_CAUTION = 0.05  # keeps the mean of the solutions from reaching far beyond them


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The responses of the members with these ids: on the model's own stiffness, and cracked."""

    ids: Sequence[str]
    elastic: Response
    cracked: Response

    def on(self, frame: LiveFrame) -> Floats:
        """2 x 2 x members x 6: both responses, for the frame's members. One that it does not know has zeros."""
        row_of = {name: row for row, name in enumerate(self.ids)}
        rows = np.array([row_of.get(str(member.id), -1) for member in frame.members])
        return np.array([self.elastic, self.cracked])[:, :, rows] * (rows >= 0)[:, None]


def first_trial(earlier: Sequence[Solution], frame: LiveFrame, elastic: Response) -> Response | None:
    """A guess at the cracked response that goes with this elastic one, unless no earlier solution is near.

    What cracking added to a solution fits together and is in equilibrium with no load, so any sum of such may be added.
    This takes the mean of the solutions that comes nearest in its elastic moments, scaled to these.
    """
    if not earlier:
        return None
    solutions, moments = np.array([solution.on(frame) for solution in earlier]), elastic.forces[:, TORQUE:]
    misses = (solutions[:, 0, 0, :, TORQUE:] - moments).reshape(len(earlier), -1)
    products = np.einsum("ik,jk->ij", misses, misses)
    weights = np.linalg.solve(products + np.diag(_CAUTION * products.diagonal() + 1e-12), np.ones(len(earlier)))
    before, after = np.einsum("i,i...->...", weights / weights.sum(), solutions)
    multiple = np.clip(
        np.sum(moments * before[0, :, TORQUE:]) / (np.sum(before[0, :, TORQUE:] ** 2) + 1e-300), 0.0, 2.0
    )
    if np.sum((moments - multiple * before[0, :, TORQUE:]) ** 2) > _FURTHEST**2 * np.sum(moments**2):
        return None
    return Response(*(elastic + multiple * (after - before) * frame.active))
