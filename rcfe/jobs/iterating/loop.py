"""Runs the analyses, and keeps the record of how they went."""

from collections.abc import Callable

import numpy as np

from rcfe.jobs.iterating.method import Method
from rcfe.model.arrays import Bools, Floats
from rcfe.model.results import Convergence
from rcfe.solver.live import LiveFrame, NoSolution
from rcfe.wording import named

Progress = Callable[[int, float], object]

_NEEDED = 'The torque of {} is not shed, in spite of torsion = "compatibility": equilibrium needs it.'


class Loop:
    """changes holds each member's last change. It is infinite for one whose forces are not known to be right."""

    def __init__(
        self, frame: LiveFrame, name: str, tolerance: float, max_analyses: int, progress: Progress | None
    ) -> None:
        self.name = name
        self.frame, self.tolerance, self.max_analyses, self.progress = frame, tolerance, max_analyses, progress
        self._unknown = np.where(frame.active.any(axis=1), np.inf, 0.0)
        self.changes: Floats = self._unknown.copy()
        self.history: list[float] = []
        self.warnings: list[str] = []

    def run(self, method: Method) -> None:
        try:
            self._converge(method)
        except NoSolution as error:
            was_moving = self.changes >= min(self.tolerance, self.changes.max())  # one member at least
            self.changes = np.where(was_moving, np.inf, 0.0)
            self.warnings.append(f"With cracked stiffness, {error} The forces given are the elastic ones.")
            self.frame.start(self.frame.case)
            return
        self._say(method.shedding.needed, _NEEDED)
        self._doubt(method.states.broken, "No strains were found for the section under the forces of {}.")
        self._doubt(method.buckling(), "Once cracked, the frame buckles under this load. It bends most in {}.")

    def outcome(self) -> Convergence:
        count = np.count_nonzero(self.changes > self.tolerance)
        worst_first = np.argsort(-self.changes, kind="stable")[:count]
        unsettled = tuple(self.frame.members[member].id for member in worst_first)
        history = tuple(self.history)
        converged = not unsettled and bool(self.frame.active.any())
        return Convergence(self.name, converged, len(history) + 1, self.tolerance, history, unsettled)

    def _converge(self, method: Method) -> None:
        has_failed = False
        while (analysis := len(self.history) + 2) <= self.max_analyses:
            is_last = analysis == self.max_analyses
            is_confirming = self.is_settled()
            try:
                if is_confirming:
                    moved = np.maximum(method.finish(), self.changes)
                else:
                    moved = method.step(is_last or method.expected_change() <= self.tolerance)
            except NoSolution:
                self._record(1.0)
                if not is_last and method.shedding.gives_up(None):
                    self.changes = self._unknown.copy()
                    method.start()
                    continue
                if has_failed or is_last or is_confirming:
                    raise
                has_failed = True
                continue
            if not is_last and not is_confirming and method.shedding.gives_up(method.last):
                self._record(1.0)
                method.start()
                continue
            self.note(moved)
            if is_last or (self.is_settled() and method.is_final):
                return
            if not self.is_settled():
                method.advance(self.tolerance)

    def is_settled(self) -> bool:
        return bool(self.changes.max() <= self.tolerance)

    def note(self, changes: Floats) -> None:
        self.changes = changes
        self._record(float(changes.max()))

    def _record(self, change: float) -> None:
        self.history.append(change)
        if self.progress:
            self.progress(len(self.history) + 1, change)

    def _doubt(self, members: Bools, text: str) -> None:
        self.changes[members] = np.inf
        self._say(members, text)

    def _say(self, members: Bools, text: str) -> None:
        if ids := [self.frame.members[member].id for member in np.flatnonzero(members).tolist()]:
            self.warnings.append(text.format(named(ids, "member")))
