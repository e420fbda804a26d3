"""What the loop asks of a way of choosing the next stiffnesses."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from rcfe.jobs.iterating.convergence_norm import ConvergenceNorm
from rcfe.jobs.iterating.shedding import Shedding
from rcfe.jobs.iterating.solution import Solution, first_trial
from rcfe.members.laws import MemberLaws
from rcfe.members.statics import Response, times
from rcfe.model.arrays import Bools, Floats
from rcfe.solver.live import LiveFrame


class Method(ABC):
    """last is the last analysis, and states the members under the forces that were last tried.

    is_final says that the live model holds the last analysis, on secant stiffness. worked_at holds the forces
    under which each member's states were last worked out.
    """

    is_final = True

    def __init__(
        self, frame: LiveFrame, laws: MemberLaws, shedding: Shedding, elastic: Response, earlier: Sequence[Solution]
    ) -> None:
        self.frame, self.laws, self.shedding, self.norm = frame, laws, shedding, ConvergenceNorm(frame)
        self.elastic, self.model = elastic, frame.linear_model()
        self.worked_at: Floats = elastic.forces
        self.start(first_trial(earlier, frame, elastic))

    def start(self, trial: Response | None = None) -> None:
        """Begin, or begin again, from this guess or else the elastic analysis."""
        self.last = self.elastic
        self.try_forces((trial or self.elastic).forces)
        self.review_shedding()

    def try_forces(self, basic: Floats, still: float = 0.0) -> None:
        """Members that have changed by less than `still` since their states were worked out follow their tangents."""
        moved = self.norm.changes(self.worked_at, basic) > still if still else np.ones(len(basic), dtype=bool)
        self.worked_at = np.where(moved[:, None], basic, self.worked_at)
        states = self.laws.under(self.worked_at, moved)
        deformations = states.response.deformations + times(states.flexibility, basic - self.worked_at)
        self._unshed = states._replace(response=Response(basic, deformations))
        self.states = self.shedding.added_to(self._unshed)

    def review_shedding(self) -> Floats:
        """Bring the torques at which members give way up to the last analysis, and return how much they change."""
        changes = self.shedding.review(self.last, self._unshed)
        self.states = self.shedding.added_to(self._unshed)
        return changes

    @abstractmethod
    def step(self, is_last: bool) -> Floats:
        """Analyse once, and return how much each member has changed. After a failure the next try is stiffer.

        If it may be the last, the analysis is a final one.
        """

    @abstractmethod
    def advance(self, tolerance: float) -> None:
        """Prepare the next step."""

    def expected_change(self) -> float:
        """An estimate of the largest in the next step, so that the step that will settle can be a final one."""
        return np.inf

    def finish(self) -> Floats:
        """Make a converged analysis final, if it is not, and return the changes."""
        raise NotImplementedError

    def buckling(self) -> Bools:
        """The members that bend most, if the last analysis found a shape in which the frame could not stay.

        Past buckling, a second-order analysis finds an equilibrium that leans against the load. On the way there
        from the elastic one, the axial forces do more work than the members store.
        """
        forces, deformations = (new - old for new, old in zip(self.last, self.elastic, strict=True))
        stored = np.einsum("mi,mi->m", deformations, times(self.states.weight, deformations))
        noise = 1e-6 * abs(np.vdot(self.last.forces, times(self.states.flexibility, self.last.forces)))
        is_unstable = np.vdot(forces, deformations) > stored.sum() + noise
        return is_unstable & (stored >= 0.2 * stored.max())
