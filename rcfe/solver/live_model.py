"""The live OpenSees model as a whole: its beams, its loads and its last solution."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np

from rcfe.errors import AnalysisError
from rcfe.members.statics import AXIAL, Statics, basic_forces, times
from rcfe.model.arrays import Floats
from rcfe.solver.alterations import EQUIVALENT_LOADS, FACTORED_LOADS, alterations_of
from rcfe.solver.element_laws import ElementLaws, active_forces
from rcfe.solver.element_roles import ElementRoles, classes_of
from rcfe.solver.elements import KINDS, coordinates
from rcfe.solver.equilibrium import JointBalance, refuse_held_releases, refuse_unclosed
from rcfe.solver.equivalent_loads import EquivalentLoads
from rcfe.solver.live import NoSolution
from rcfe.solver.other_stiffness import nodal_forces
from rcfe.solver.patterns import read_pattern, span_loads
from rcfe.solver.properties import Properties, read_properties
from rcfe.solver.reanalysis import Analyse, Load, Reanalysis, is_failure

_MOST_CORRECTIONS = 40
_EXACT = 1e-6  # of the largest force or deformation
_ONLY_AS_IT_STANDS = "Such a model can be checked as it stands, but it cannot be iterated or given factors."


class Solution(NamedTuple):
    """The true basic forces of all the beams, and their nodes' displacements."""

    basic: Floats
    displacements: Floats


class LiveModel:
    """levels are the factors on the user's patterns, and statics has the loads that they give, in local axes.

    is_plain: it has only elastic beams on fixed supports, and rcfe's laws of them agree with OpenSees' solution.
    """

    is_plain = False

    def __init__(self, roles: ElementRoles, analyse: Analyse | None) -> None:
        self.beams, self.classes = roles.beams, roles.classes
        self.ops = ops = roles.beams.ops
        self.alterations = alterations = alterations_of(ops)
        self._elastic_attempt: int | None = None
        self._is_in_hand = False  # within a job, which has seen that the model is still the one that was read
        self.properties = self._properties_as_built()
        self._analyse_if_fresh(analyse)
        joints = JointBalance(self.beams)
        self._imbalance = joints.imbalance()
        self._imbalance.refuse_if_large()
        self.patterns = {tag: read_pattern(ops, tag) for tag in alterations.users_patterns()}
        reached = {tag: pattern.reached for tag, pattern in self.patterns.items()}
        self.set_levels({tag: factor + alterations.added.get(tag, 0.0) for tag, factor in reached.items()})

        self.solution = self._read(np.array([alterations.extra.get(tag, np.zeros(6)) for tag in self.beams.tags]))
        if np.array_equal(self.solution.displacements, alterations.spoilt):  # type: ignore[arg-type]
            raise AnalysisError(
                "rcfe tried to analyse this model again, and so lost the history on which its forces depend. Build and "
                "analyse it again."
            )

        self._with_own_law = {tag for tag, item in zip(self.beams.tags, self.properties, strict=True) if not item.parts}
        others = [tag for tag, number in self.classes.items() if number not in KINDS]
        self._with_own_law.update(tag for tag in others if "Shell" not in str(ops.eleType(tag)))
        self.solver = Reanalysis(joints, reached, analyse, is_elastic=not self._with_own_law)
        # A model that rcfe has altered was found repeatable then.
        self._as_found = None if alterations.originals or FACTORED_LOADS in ops.getPatterns() else self.solution

    def set_levels(self, levels: Mapping[int, float]) -> None:
        self.statics = Statics(self.beams.length, span_loads(self.beams, self.patterns, levels))
        self.levels = levels

    def refuse_if_replaced(self) -> None:
        """Another model may have taken its place in OpenSees since it was read."""
        ops, beams = self.ops, self.beams
        self.alterations = alterations_of(ops)
        if (
            classes_of(ops) != self.classes
            or {tag: read_pattern(ops, tag) for tag in self.alterations.users_patterns()} != self.patterns
            or [ops.eleNodes(tag) for tag in beams.tags] != np.take(beams.nodes, beams.joints).tolist()
            or not np.array_equal(coordinates(ops, beams.nodes, beams.units)[beams.joints], beams.ends)
            or self._properties_as_built() != self.properties
        ):
            raise AnalysisError("OpenSees no longer holds the model that this frame was read from. Read it again.")

    @contextmanager
    def put_back(self, always: bool) -> Iterator[None]:
        """After the block, or only if it raises, the model has its former stiffness, loads and displacements."""
        self.refuse_if_replaced()
        alterations, attempts = self.alterations, self.solver.attempts
        kept = alterations.copy()
        present = dict(zip(self.beams.tags, self._last_read, strict=True)) if kept.originals else {}
        equivalent = read_pattern(self.ops, EQUIVALENT_LOADS).nodal if kept.originals else ()
        levels = {tag: factor + kept.added.get(tag, 0.0) for tag, factor in self.solver.reached.items()}

        def load(share: float) -> None:
            self._load(levels, share)
            if equivalent:
                alterations.set_equivalent_loads((node, [share * part for part in own]) for node, own in equivalent)

        def undo() -> None:
            if self.solver.attempts > attempts and self._as_found is None:
                alterations.return_to(kept, present)
                self._solve_with(load)

        self._is_in_hand = True
        try:
            yield
        except BaseException:
            with suppress(AnalysisError):
                undo()
            raise
        finally:
            self._is_in_hand = False
        if always:
            undo()

    def solve_elastic(self, levels: Mapping[int, float]) -> None:
        """Analyse with the model's own stiffness, after showing once that rcfe's analysis repeats the user's."""
        if not self._is_in_hand:
            self.refuse_if_replaced()
        if self._holds_elastic(levels):
            return
        self.alterations.restore_stiffness()
        if found := self._as_found:
            self.is_plain = self._is_only_solution(found)
            if not self.is_plain:
                self._repeat(found)
            self._as_found = None
            if levels == self.levels:
                return
        self._solve_at(levels)
        self._elastic_attempt = self.solver.attempts

    def _holds_elastic(self, levels: Mapping[int, float]) -> bool:
        """Whether that was rcfe's last analysis, and nothing has moved the model since."""
        is_last = self._elastic_attempt == self.solver.attempts and not self.alterations.originals
        return (
            is_last
            and levels == self.levels
            and np.array_equal(self.beams.displacements(), self.solution.displacements)
        )

    def solve(self, equivalent: EquivalentLoads | None = None) -> None:
        def load(share: float) -> None:
            self._load(self.levels, share)
            if equivalent:
                self.alterations.set_equivalent_loads(equivalent.nodal(share))

        self._solve_with(load)
        if equivalent and equivalent.extra.any():
            for _ in range(_MOST_CORRECTIONS):
                if not equivalent.follow(self.beams.end_forces(), self.beams.displacements()):
                    break
                self.solver.correct(load)
            else:
                raise NoSolution("the second-order analysis does not settle. The frame may be close to buckling.")
        self.solution = self._read(equivalent.extra if equivalent else np.zeros(6))

    def _solve_with(self, load: Load) -> None:
        """While stand-ins make the model elastic, it needs no load steps."""
        self.solver.is_elastic = self._with_own_law.issubset(self.alterations.replaced)
        try:
            self.solver.solve(load)
        finally:
            self.solver.is_elastic = not self._with_own_law

    def _load(self, levels: Mapping[int, float], share: float) -> None:
        self.alterations.set_levels(self.patterns, {tag: share * level for tag, level in levels.items()})

    def _is_only_solution(self, found: Solution) -> bool:
        """Elastic beams on fixed supports have only one state that balances and fits together. Is this it?"""
        ops, beams = self.ops, self.beams
        is_plain = self.solver.is_elastic and len(self.classes) == len(beams.tags) and not ops.getConstrainedNodes()
        if not is_plain or self._imbalance.share > _EXACT or self.solver.analyse:
            return False
        if any(ops.nodeDisp(node, dof) for node in ops.getFixedNodes() for dof in ops.getFixedDOFs(node)):
            return False
        if not np.array_equal(beams.displacements(), found.displacements):
            return False
        active = active_forces(beams, self.properties, len(beams.tags))
        of_forces = ElementLaws(beams, self.properties, self.statics, active[:, AXIAL]).deformations(found.basic)
        of_nodes = times(nodal_forces(beams, self.statics).mT, found.displacements.reshape(-1, 12))
        gap = np.abs(of_forces - of_nodes) * active
        return bool(active[:, AXIAL].all() and gap.max() <= _EXACT * np.abs(of_nodes).max())

    def _repeat(self, found: Solution) -> None:
        self.ops.reset()
        is_late = np.array([any(self.ops.eleResponse(tag, "basicDeformation")) for tag in self.beams.tags])
        self._solve_at(self.solver.reached)
        try:
            self.beams.refuse(is_late, f"added after the model had moved, in staged construction. {_ONLY_AS_IT_STANDS}")
            self._refuse_unless_repeated(found)
        except AnalysisError:
            if is_late.any() or not self.solver.is_elastic:
                self.alterations.spoilt = self.solution.displacements
            raise

    def _properties_as_built(self) -> list[Properties]:
        self._last_read = read_properties(self.beams)
        return list(map(self.alterations.as_built, self.beams.tags, self._last_read, strict=True))

    def _solve_at(self, levels: Mapping[int, float]) -> None:
        if levels != self.levels:
            self.set_levels(levels)
        self.solve()

    def _read(self, extra: Floats) -> Solution:
        end_forces, displacements = self.beams.end_forces(), self.beams.displacements()
        refuse_unclosed(self.beams, self.statics, end_forces, displacements)
        refuse_held_releases(self.beams, self.properties, end_forces)
        return Solution(basic_forces(end_forces) - extra, displacements)

    def _analyse_if_fresh(self, analyse: Analyse | None) -> None:
        if analyse and not self._is_loaded() and is_failure(outcome := analyse()):
            raise AnalysisError(f"analyse failed: it returned {outcome}.")
        if not self._is_loaded():
            raise AnalysisError(
                "the model has not been analysed, or its analysis failed, or it has no loads: no load pattern has a "
                "factor above 0. Call ops.analyze first, and see that it returns 0."
            )

    def _is_loaded(self) -> bool:
        return any(self.ops.getLoadFactor(tag) for tag in self.ops.getPatterns())

    def _refuse_unless_repeated(self, found: Solution) -> None:
        is_exact = self.solver.is_elastic and self._imbalance.share < _EXACT
        first, again = (self.statics.end_forces(solution.basic) for solution in (found, self.solution))
        scale = np.abs(first).reshape(-1, 2, 3).max(axis=(0, 2))
        lever = self.beams.length.max()
        # Where there are next to no moments, the forces set their scale, and the other way round.
        scale = np.maximum(scale, 0.01 * scale[::-1] * (1 / lever, lever))
        allowed = (0.002 if is_exact else 0.03) * np.repeat(scale, 3)
        self.beams.refuse(
            (np.abs(again - first) > allowed + 1e-9).any(axis=(1, 2)),
            "analysed again at the same load, the forces are not those that were read. Either the model has changed "
            f"since, or they depend on its history, such as materials loaded and unloaded. {_ONLY_AS_IT_STANDS}",
        )
