"""A script as a row of stages, and which of them are to be checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from rcfe.errors import AnalysisError, InputError
from rcfe.sources.opensees.journal import Build, Fingerprint, ScriptPattern
from rcfe.wording import counted, listed, named

_MOST_LISTED = 12


class Kind(Enum):
    STATIC = "static loads"
    MODES = "modes"
    SPECTRUM = "response spectrum"
    PUSHOVER = "pushover"
    TRANSIENT = "time history"

    @property
    def in_steps(self) -> bool:
        return self in (Kind.PUSHOVER, Kind.TRANSIENT)


class Failure(NamedTuple):
    """An analysis that failed. goal is the time that it was to reach, where that is known."""

    place: str
    outcome: str
    goal: float | None
    rising: bool

    def is_made_good_at(self, time: float) -> bool:
        if self.goal is None:
            return True
        return (self.goal - time if self.rising else time - self.goal) <= 1e-6 * max(1.0, abs(time))


@dataclass(eq=False)
class Stage:
    """Analyses of one kind under one set of loads: the build's commands from start to end.

    structure, patterns and fingerprint are as its last step left them. is_own marks a stage that rcfe adds, for loads
    that the script never analyses. unloads says that some load fell during it, and iterates that its algorithm is not
    Linear.
    """

    number: int
    kind: Kind
    place: str
    build: Build
    start: int
    end: int
    structure: int
    patterns: dict[int, ScriptPattern]
    steps: int = 0
    fingerprint: Fingerprint | None = None
    failure: Failure | None = None
    is_own: bool = False
    unloads: bool = False
    iterates: bool = True
    peaks: dict[int, float] = field(default_factory=dict)

    @property
    def is_loaded(self) -> bool:
        return any(pattern.acts for pattern in self.patterns.values())

    @property
    def title(self) -> str:
        return f"stage {self.number}, the {self.kind.value} at {self.place}"

    def reach(self, patterns: dict[int, ScriptPattern], fingerprint: Fingerprint) -> None:
        """After a step that succeeded."""
        self.patterns, self.fingerprint = patterns, fingerprint
        self.end, self.structure = len(self.build.commands), self.build.structure
        for tag, pattern in patterns.items():
            self.peaks[tag] = peak = max(self.peaks.get(tag, 0.0), abs(pattern.factor))
            self.unloads |= abs(pattern.factor) < 0.999 * peak
        if self.failure and self.failure.is_made_good_at(fingerprint.time):
            self.failure = None

    def has_loads_of(self, other: Stage) -> bool:
        """Whether the same loads are defined on the same structure, at whatever level."""
        own, its = ({tag: pattern.digest for tag, pattern in stage.patterns.items()} for stage in (self, other))
        return self.structure == other.structure and own == its

    def repeats(self, other: Stage) -> bool:
        if not (self.fingerprint and other.fingerprint and self.has_loads_of(other)):
            return False
        is_level = all(math.isclose(own.factor, other.patterns[tag].factor) for tag, own in self.patterns.items())
        return is_level and math.isclose(self.fingerprint.movement, other.fingerprint.movement, rel_tol=1e-6)

    def described(self) -> str:
        details = []
        if self.kind is Kind.STATIC:
            acting = [tag for tag, pattern in self.patterns.items() if pattern.acts]
            details.append(named(acting, "pattern") if acting else "none acting")
        elif self.kind.in_steps and self.steps:
            details.append(counted(self.steps, "step"))
        details += ["analysed by rcfe" if self.is_own else self.place, *["fails"] * bool(self.failure)]
        return f"{self.number}: {self.kind.value} ({'; '.join(details)})"


def listing(stages: Sequence[Stage]) -> list[str]:
    """A line for each stage, or for the first and last few of many."""
    lines = [stage.described() for stage in stages]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED - 4 : -3] = [f"and {len(lines) - _MOST_LISTED + 1:,} more"]
    return lines


def is_past_the_needed(stages: Sequence[Stage], wanted: Sequence[int]) -> bool:
    """Whether the script may stop, now that the last of these stages is about to begin."""
    *earlier, coming = stages
    if wanted:
        return coming.number > max(wanted)
    is_all_there_is = coming.kind is Kind.PUSHOVER and not any(stage.is_loaded for stage in earlier)
    return coming.kind.in_steps and not is_all_there_is


def chosen(stages: Sequence[Stage], wanted: Sequence[int]) -> list[Stage]:
    """The stages to check, of those that ran. Raises if one of them has no forces that can be trusted."""
    if wanted:
        found = [_numbered(stages, number) for number in sorted(set(wanted))]
    else:
        static = [stage for stage in stages if stage.kind is Kind.STATIC]
        found = [
            stage
            for stage in stages
            if stage.kind in (Kind.STATIC, Kind.PUSHOVER) and (stage.is_loaded or stage.failure or stage.is_own)
            if not any(_supersedes(later, stage) for later in static if later.number > stage.number)
        ]
    for stage in found:
        # A pushover that was asked for may well end at the collapse of its model.
        may_fail = stage.kind.in_steps and bool(wanted) and stage.steps
        if stage.failure and not may_fail:
            sound = [each.number for each in found if each.number < stage.number and not each.failure]
            raise AnalysisError(
                f"{stage.failure.place}: analyze {stage.failure.outcome}, and the script did not go on to the full "
                "load. Look for a missing support, or more load than the model can carry." + only_these(sound)
            )
    return found


def only_these(numbers: Sequence[int]) -> str:
    """Advice to end a message with."""
    if not numbers:
        return ""
    value = numbers[0] if len(numbers) == 1 else f"[{listed(numbers, _MOST_LISTED)}]"
    return f" To check only what came before, write stage = {value} under [model]."


def _supersedes(later: Stage, stage: Stage) -> bool:
    """It tries a failed analysis again, or comes to the same state."""
    if stage.kind is not Kind.STATIC or later.failure:
        return False
    if stage.failure:
        return later.has_loads_of(stage) and later.is_loaded and _starts_again(stage, later)
    return later.repeats(stage)


def _starts_again(stage: Stage, later: Stage) -> bool:
    between = stage.build.commands[stage.end : later.start]
    from_rest = later.build is not stage.build or any(command.name == "reset" for command in between)
    return bool(from_rest and stage.failure and later.fingerprint) and (
        stage.failure.is_made_good_at(later.fingerprint.time)  # type: ignore[union-attr]
    )


def _numbered(stages: Sequence[Stage], number: int) -> Stage:
    known = f"Its stages are {'. '.join(listing(stages))}." if stages else "It analyses nothing."
    if number > len(stages):
        raise InputError(f"[model] stage: the script has no stage {number}. {known}")
    stage = stages[number - 1]
    if stage.kind in (Kind.MODES, Kind.SPECTRUM):
        raise InputError(f"[model] stage: {stage.title}, has no forces of its own to check. {known}")
    return stage
