"""The loop with no equivalent loads: each member gets the secant stiffness that stores its sections' energy."""

import numpy as np

from rcfe.jobs.iterating.method import Method
from rcfe.jobs.iterating.mixing import Mixing, damping_of
from rcfe.members.statics import Response
from rcfe.model.arrays import Floats
from rcfe.model.forces import T


class Secant(Method):
    """Every analysis is one of OpenSees, on stiffnesses alone."""

    def start(self, trial: Response | None = None) -> None:
        super().start(trial)
        self._next = np.log(self.states.secant)
        self._mixing = Mixing()

    def step(self, is_last: bool) -> Floats:
        before, trial, tried = self.last.forces, self._next, self._mixing.tried
        self._next = (trial + tried[-1]) / 2 if tried else trial + np.log(2)  # in case this one fails
        self.last = self.frame.analyse(np.exp(trial))
        self.try_forces(self.last.forces)
        shed = self.review_shedding()
        misses = np.abs(self._mixing.add(trial, self.states.secant) * self._damping())
        misses[self.shedding.is_shedding, T] = 0.0  # where equilibrium needs the torque, no stiffness is soft enough
        return np.max([self.norm.changes(before, self.last.forces), misses.max(axis=1), shed], axis=0)

    def advance(self, tolerance: float) -> None:
        self._next = self._mixing.next(self._damping())

    def _damping(self) -> Floats:
        damping = damping_of(self.states.secant, self.states.tangent)
        damping[self.shedding.is_shedding, T] = 1.0
        return damping
