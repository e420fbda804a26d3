"""What rcfe has changed in the live model. OpenSees holds one model a process, so there is one record of it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from types import ModuleType

from rcfe.errors import AnalysisError
from rcfe.model.arrays import Floats
from rcfe.model.cases import Case
from rcfe.solver.patterns import Pattern
from rcfe.solver.properties import AREA, Part, Properties, write
from rcfe.solver.stand_ins import Recipe, exchange, replace_elements

# Tags of the patterns that rcfe adds, and of their time series while they are being made.
EQUIVALENT_LOADS, FACTORED_LOADS = 2_000_000_001, 2_000_000_002


class Alterations:
    """originals holds the elements whose stiffness is changed, and extra the basic forces that equivalent loads add.

    replaced holds the recipes of those among them that have given way to a stand-in.
    added is the factor on each of the user's patterns in the copy that brings them to a case's factors.
    settled is the case for which the changed stiffness is the converged one, if a frame was read with that case.
    spoilt holds the displacements at which rcfe left a model whose history it could not repeat.
    """

    def __init__(self, ops: ModuleType) -> None:
        self.ops = ops
        self.originals: dict[int, Properties] = {}
        self.replaced: dict[int, Recipe] = {}
        self.extra: dict[int, Floats] = {}
        self.added: dict[int, float] = {}
        self.settled: Case | None = None
        self.spoilt: Floats | None = None
        self._written: dict[tuple[int, tuple[str, ...]], Sequence[float]] = {}  # by element, and path within it
        self._sizes: dict[int, int] = {}  # how many loads rcfe put in each of its patterns

    def forget_if_wiped(self) -> None:
        """The pattern of equivalent loads stands, even if empty, for as long as any stiffness is changed."""
        patterns = self.ops.getPatterns()
        if EQUIVALENT_LOADS not in patterns:
            self.originals, self.extra, self._written, self.settled = {}, {}, {}, None
            self.replaced = {}
        if FACTORED_LOADS not in patterns:
            self.added = {}

    @property
    def is_cracked(self) -> bool:
        return bool(self._written)

    def are_only_those_of(self, case: Case) -> bool:
        """Whether the model has its own loads, and either its own stiffness or that which the loop gave this case."""
        return not self.added and (not self.originals or self.settled == case)

    def copy(self) -> Alterations:
        kept = copy(self)
        kept.originals, kept._written = dict(self.originals), dict(self._written)
        return kept

    def return_to(self, kept: Alterations, present: Mapping[int, Properties]) -> None:
        """Change the stiffness as the copy had it. present holds the elements' properties at that time."""
        self.restore_stiffness()
        if kept.originals:
            self.set_equivalent_loads(())
            self._exchange(kept.replaced, for_stand_ins=True)
            self.replaced = kept.replaced
            for tag in kept.originals:
                for part in present[tag].parts:
                    write(self.ops, tag, part, part.values)
            self.originals, self.extra, self.settled = kept.originals, kept.extra, kept.settled
            self._written = kept._written

    def refuse_strays(self) -> None:
        """OpenSees puts a new load in the newest pattern. If that is rcfe's, the next analysis would lose the load."""
        for tag in self._sizes.keys() & self.ops.getPatterns():
            if self._size(tag) != self._sizes[tag]:
                raise AnalysisError(
                    f"loads were added to pattern {tag}, which is rcfe's own and was the newest. Build the model "
                    "again, and call ops.pattern before you add loads to a model that rcfe has analysed."
                )

    def as_built(self, tag: int, found: Properties) -> Properties:
        """An element's properties without rcfe's changes. Any that the user has set since then stand."""
        if tag not in self.originals:
            return found
        if tag in self.replaced:
            return self.originals[tag]
        parts = []
        for part, original in zip(found.parts, self.originals[tag].parts, strict=False):
            written = self._written.get((tag, part.path)) or self._written.get((tag, ()), original.values)
            values = list(part.values)
            for at in range(AREA, len(values)):
                if math.isclose(values[at], written[at]):
                    values[at] = original.values[at]
            parts.append(part._replace(values=tuple(values)))
        self.originals[tag] = found._replace(parts=tuple(parts))
        return self.originals[tag]

    def replace(self, fibres: Mapping[int, Properties]) -> dict[int, str]:
        """Put stand-ins in the place of these elements. Returns why it could not, for each one that stays."""
        self._drop_factored_loads()
        self.replaced, kept = replace_elements(self.ops, fibres)
        if self.replaced:
            self.set_equivalent_loads(())
            self.originals.update((tag, fibres[tag]) for tag in self.replaced)
        return kept

    def set_stiffness(self, tag: int, part: Part, values: Sequence[float]) -> None:
        write(self.ops, tag, part, values)
        self._written[tag, part.path] = values

    def users_patterns(self) -> list[int]:
        return [tag for tag in self.ops.getPatterns() if tag not in (EQUIVALENT_LOADS, FACTORED_LOADS)]

    def set_equivalent_loads(self, loads: Iterable[tuple[int, list[float]]]) -> None:
        self._renew(EQUIVALENT_LOADS)
        for node, values in loads:
            self.ops.load(node, *values)
        self._sizes[EQUIVALENT_LOADS] = self._size(EQUIVALENT_LOADS)

    def set_levels(self, patterns: Mapping[int, Pattern], levels: Mapping[int, float]) -> None:
        """Bring the user's patterns to these levels. They stay untouched, as their time series cannot be read."""
        added = {tag: levels[tag] - pattern.reached for tag, pattern in patterns.items()}
        added = {tag: factor for tag, factor in added.items() if abs(factor) > 1e-12 * abs(levels[tag])}
        if added == self.added:
            return
        self.added = added
        if not added:
            self._remove(FACTORED_LOADS)
            return
        self._renew(FACTORED_LOADS)
        for tag, factor in added.items():
            patterns[tag].apply(self.ops, factor)
        self._sizes[FACTORED_LOADS] = self._size(FACTORED_LOADS)

    def restore_stiffness(self) -> None:
        self._exchange(self.replaced, for_stand_ins=False)
        for tag, properties in self.originals.items():
            for part in properties.parts:
                write(self.ops, tag, part, part.values)
        self._remove(EQUIVALENT_LOADS)
        self.forget_if_wiped()

    def _exchange(self, recipes: Mapping[int, Recipe], for_stand_ins: bool) -> None:
        if recipes:
            self._drop_factored_loads()
            present = recipes.keys() & self.ops.getEleTags()
            exchange(self.ops, {tag: recipes[tag] for tag in sorted(present)}, for_stand_ins)

    def _drop_factored_loads(self) -> None:
        """The next analysis puts them on again."""
        self._remove(FACTORED_LOADS)
        self.added = {}

    def _size(self, tag: int) -> int:
        return len(self.ops.getNodeLoadTags(tag)) + len(self.ops.getEleLoadTags(tag))

    def _renew(self, tag: int) -> None:
        self._remove(tag)
        self.ops.timeSeries("Constant", tag)
        self.ops.pattern("Plain", tag, tag)
        self.ops.remove("timeSeries", tag)  # the pattern has a copy

    def _remove(self, tag: int) -> None:
        if tag in self.ops.getPatterns():
            self.ops.remove("loadPattern", tag)


_records: dict[str, Alterations] = {}


def alterations_of(ops: ModuleType) -> Alterations:
    record = _records.setdefault(ops.__name__, Alterations(ops))
    record.forget_if_wiped()
    record.refuse_strays()
    return record
