"""Newton's method on the members' forces.

Every analysis gives forces in equilibrium and deformations that fit together, and so does any weighted mean of
analyses. What is left to find is the one whose deformations are those of the sections under its forces.
"""

import numpy as np

from rcfe.jobs.iterating.method import Method
from rcfe.members.laws import MemberStates
from rcfe.members.quadrature import inverse_where
from rcfe.members.statics import AXIAL, Response, times
from rcfe.model.arrays import Floats

MEMORY = 8  # analyses that are mixed
_HALVINGS = 5
_STILL, _AGREED = 0.4, 0.1  # of the tolerance


class Coupled(Method):
    """A first-order frame is analysed on rcfe's own model, which takes each member's whole tangent.

    The frame itself gives the last analysis, and all those of any other frame. Its elements take one stiffness
    along their length, and the rest of each member's law goes in as equivalent loads.
    """

    def start(self, trial: Response | None = None) -> None:
        super().start(trial)
        self._on_tangent, self._has_advanced = True, False
        self._known = self.elastic  # the last analysis in OpenSees
        self._untested: Response | None = None  # the one before, if rcfe's own model has been analysed between them
        self._is_trusted = True
        self.analyses = [self.elastic] if trial is None else [self.elastic, trial]
        self.best = self.analyses[-1]

    def step(self, is_last: bool) -> Floats:
        if not is_last and self._is_trusted and (found := self._on_own_model(self._known, self.states.response)):
            self.last, self.is_final = found, False
        else:
            on_tangent, was_on_tangent = self._on_tangent and not is_last, self._on_tangent
            self._on_tangent = False  # for good if this analysis fails: a tangent may buckle where the secant stands
            self._in_opensees(self.states.tangent if on_tangent else self.states.secant, self.states.response)
            self._on_tangent, self.is_final = was_on_tangent, not on_tangent
        self.analyses = [*self.analyses[1 - MEMORY :], self.last]
        return np.maximum(self.norm.changes(self.worked_at, self.last.forces), self.review_shedding())

    def advance(self, tolerance: float) -> None:
        """Go towards the best mix of the analyses, as far as that narrows the gap."""
        self._has_advanced = True
        self._test_own_model(_AGREED * tolerance)
        if len(self.analyses) > 1:
            start, weight = self.best, self.states.weight
            goal, gap = self._best_mix(), _gap(self.states, start, weight)
            for halvings in range(_HALVINGS + 1):
                share = 0.5**halvings
                self.best = Response(*(old + share * (new - old) for old, new in zip(start, goal, strict=True)))
                self.try_forces(self.best.forces, _STILL * tolerance)
                if _gap(self.states, self.best, weight) < gap:
                    return
        # With nothing to mix, or stuck at a kink of the sections' laws where short steps would stay, start afresh.
        self.analyses, self.best = [self.last], self.last
        self.try_forces(self.best.forces)

    def expected_change(self) -> float:
        """That of the forces which would close the gap if the joints stood still."""
        if not self._has_advanced:
            return np.inf
        gap = self.states.response.deformations - self.best.deformations
        try:
            closing = times(inverse_where(self.states.flexibility, self.laws.active), gap)
        except np.linalg.LinAlgError:
            return np.inf
        return float(self.norm.changes(self.worked_at, self.best.forces - closing).max())

    def finish(self) -> Floats:
        """The same solution again, on the secant stiffness that the user's next analysis should see."""
        before = self.last
        self._in_opensees(self.states.secant, before)
        self.analyses, self.is_final = [*self.analyses[1 - MEMORY :], self.last], True
        return self.norm.changes(before.forces, self.last.forces)

    def _in_opensees(self, stiffness: Floats, through: Response) -> None:
        found = self.frame.analyse(stiffness, through)
        self._untested = None if self.last is self._known else self._known
        self.last = self._known = found

    def _test_own_model(self, tolerance: float) -> None:
        """It should find OpenSees' last analysis in balance. If it lacks something, its own must not be mixed in."""
        if self._untested is None:
            return
        own, self._untested = self._on_own_model(self._untested, self._known), None
        if own is None or self.norm.changes(self._known.forces, own.forces).max() > tolerance:
            self._is_trusted, self.analyses = False, [self._known]

    def _on_own_model(self, known: Response, through: Response) -> Response | None:
        if self.model is None or not self.model.can_stand_in:
            return None
        flexibility = self.states.flexibility.copy()
        if not self.laws.elongation:  # bending then does not act on the length, and a symmetric matrix cannot say so
            flexibility[:, AXIAL + 1 :, AXIAL] = 0.0
        found = self.model.analyse(known, through, self.states.flexibility, (flexibility + flexibility.mT) / 2)
        return found.response if found else None

    def _best_mix(self) -> Response:
        """A uniform stiffness is not the member's whole tangent. Mixing makes up for that, as GMRES would."""
        states, best = self.states, self.best
        steps = [Response(*(new - old for new, old in zip(found, best, strict=True))) for found in self.analyses]
        closings = np.array([times(states.flexibility, step.forces) - step.deformations for step in steps])
        weighted = np.einsum("mij,kmj->kmi", states.weight, closings).reshape(len(steps), -1)
        matrix = weighted @ closings.reshape(len(steps), -1).T
        gap = (states.response.deformations - best.deformations).ravel()
        size = np.sqrt(matrix.diagonal()) + 1e-300  # steps of very different sizes would hide each other
        scaled_matrix, scaled_gap = matrix / np.outer(size, size).clip(1e-300), weighted @ gap / size
        shares = np.linalg.lstsq(scaled_matrix, -scaled_gap, rcond=1e-6)[0] / size
        return Response(*(old + np.tensordot(shares, new, 1) for old, *new in zip(best, *steps, strict=True)))


def _gap(states: MemberStates, found: Response, weight: Floats) -> float:
    """The energy of the mismatch between the sections' deformations and the frame's."""
    mismatch = states.response.deformations - found.deformations
    return float(np.vdot(mismatch, times(weight, mismatch)))
