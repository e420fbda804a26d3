"""The commands that a script gave OpenSees, kept so that its model can be brought back to any point of its run."""

import math
from collections.abc import Collection, Iterator
from contextlib import chdir, suppress
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from rcfe.solver.runtime import captured

Arguments = tuple[Any, ...]

SETTINGS = {"constraints", "numberer", "system", "test", "algorithm", "integrator", "analysis", "wipeAnalysis"}
SPECTRA = {"responseSpectrumAnalysis", "responseSpectrum"}
ANALYSES = {"analyze", "eigen", "modalProperties", *SPECTRA}
LOADS = {"load", "eleLoad", "sp", "imposedMotion", "imposedSupportMotion"}
CLOCK = {"loadConst", "setTime", "reset"}
# These change neither the structure nor its static loads.
INERT = {"mass", "rayleigh", "region", "modalDamping", "modalDampingQ", "timeSeries", "groundMotion", "initialize"}
INERT |= {"setElementRayleighFactors", "setElementRayleighDampingFactors", "domainChange", "parameter", "save"}
INERT |= {"database", "addToParameter", "defaultUnits", "setNodeVel", "setNodeAccel"}
_QUERY_PREFIXES = ("get", "print", "basic", "sens", "testNorm", "testIter", "convert")
_QUERY_FAMILIES = ("node", "ele", "section")  # nodeDisp and the like, but not node itself
_BUILDERS = {"node", "element", "eleLoad", "section", "sensitivityAlgorithm"}
_OUTPUT = {"reactions", "record", "recorder", "logFile", "start", "stop", "version", "pyversion", "classType"}
_OUTPUT |= {"numIter", "numFact", "systemSize", "totalCPU", "solveCPU", "accelCPU", "setPrecision", "stripXML"}
_OUTPUT |= {"cbdiDisplacement", "sdfResponse", "domainCommitTag", "setMaxOpenFiles", "metaData", "barrier"}
_PATTERNS = ("loadPattern", "pattern")
_SAMPLED_NODES = 20


def only_reads(name: str) -> bool:
    """Whether the command leaves the model as it is."""
    return name in _OUTPUT or (name.startswith(_QUERY_PREFIXES + _QUERY_FAMILIES) and name not in _BUILDERS)


class Command(NamedTuple):
    name: str
    arguments: Arguments

    @property
    def removes_pattern(self) -> bool:
        return self.name == "remove" and len(self.arguments) > 1 and self.arguments[0] in _PATTERNS

    @property
    def is_inert(self) -> bool:
        """Whether the forces of a static analysis would be the same without it."""
        is_of_series = self.name == "remove" and self.arguments[:1] == ("timeSeries",)
        return is_of_series or self.name in INERT or self.name in SETTINGS or self.name in ANALYSES

    def digest(self, earlier: int) -> int:
        """Of this command after the earlier ones. Numbers are hashed as text where Python takes -1 for -2."""
        with suppress(TypeError, ValueError):
            if -1 not in self.arguments:
                return hash((earlier, self))
        return hash((earlier, repr(self)))


class ScriptPattern(NamedTuple):
    """A load pattern at some moment. Its loads are the first `size` of a list that may grow later.

    series is the type of its time series, or "" if it is not a Plain pattern.
    """

    series: str
    loads: list[Command]
    size: int = 0
    digest: int = 0
    factor: float = 0.0

    @property
    def is_static(self) -> bool:
        return self.series in ("Linear", "Constant")

    @property
    def acts(self) -> bool:
        return bool(self.size and self.factor)


@dataclass(eq=False)
class Build:
    """All from one `wipe` to the next. structure is a digest of the commands that made the structure as it now is."""

    commands: list[Command] = field(default_factory=list)
    patterns: dict[int, ScriptPattern] = field(default_factory=dict)
    series: dict[int, Arguments] = field(default_factory=dict)
    structure: int = 0
    has_beams: bool = False
    _newest: int | None = None
    _has_fibres: bool = False

    def pushed_nodes(self) -> list[int]:
        """Those that the newest pattern of a fibre model moves along X, if that is all that it does."""
        pattern = self.patterns.get(self._newest) if self._has_fibres and self._newest is not None else None
        loads = pattern.loads if pattern else []
        only_pushes = all(load.name == "sp" and load.arguments[1] == 1 for load in loads)
        return [load.arguments[0] for load in loads] if only_pushes else []

    def add(self, command: Command) -> None:
        is_repeated = command.name == "analyze" and self.commands[-1:] == [command]
        self.commands.append(self.commands[-1] if is_repeated else command)

    def note(self, command: Command) -> None:
        """What a command that succeeded did to the structure and its loads."""
        name, arguments = command
        if name in LOADS:
            self._note_load(command)
        elif name == "timeSeries":
            self.series[arguments[1]] = arguments
        elif name == "pattern":
            series = self.series.get(arguments[2], ("",))[0] if arguments[0] == "Plain" else ""
            series = series.removesuffix("Series")
            self.patterns[arguments[1]], self._newest = ScriptPattern(series, []), arguments[1]
        elif command.removes_pattern:
            self.patterns.pop(arguments[1], None)
        elif name not in CLOCK and not command.is_inert:
            self.structure = command.digest(self.structure)
            self._has_fibres |= name in ("patch", "fiber")
            self.has_beams |= name in ("element", "mesh") and "beam" in str(arguments).lower()

    def _note_load(self, command: Command) -> None:
        name, arguments = command
        tag = self._newest
        if "-pattern" in arguments:
            at = arguments.index("-pattern")
            tag, command = arguments[at + 1], Command(name, arguments[:at] + arguments[at + 2 :])
        if tag is not None and (pattern := self.patterns.get(tag)):
            pattern.loads.append(command)
            self.patterns[tag] = pattern._replace(size=pattern.size + 1, digest=command.digest(pattern.digest))


class Fingerprint(NamedTuple):
    """Enough of a model's state to tell it from another."""

    time: float
    movement: float

    @classmethod
    def of(cls, ops: Any) -> Fingerprint:
        nodes = ops.getNodeTags()
        sample = nodes[:: -max(1, len(nodes) // _SAMPLED_NODES)]
        return cls(ops.getTime(), sum(abs(part) for node in sample for part in ops.nodeDisp(node)))

    def matches(self, other: Fingerprint) -> bool:
        pairs = zip(self, other, strict=True)
        return all(math.isclose(own, its, rel_tol=1e-3, abs_tol=1e-12) or math.isnan(own) for own, its in pairs)


class Player:
    """Gives OpenSees a build's commands again. It goes on from where it stands, if it can."""

    def __init__(self, ops: ModuleType, folder: Path, build: Build) -> None:
        self.ops, self._folder, self._at = ops, folder, len(build.commands)
        self._build: Build | None = build

    def forget(self) -> None:
        """The model is about to be changed by other means."""
        self._build = None

    def go_to(self, build: Build, end: int, without: Collection[str] = ()) -> None:
        """To the state after the first `end` commands, leaving out those with these names."""
        if without or build is not self._build or end < self._at:
            self.ops.wipe()
            self._build, self._at = build, 0
        with chdir(self._folder), captured():
            for command in build.commands[self._at : end]:
                if command.name not in without:
                    self.give(command)
        self._build, self._at = None if without else build, end

    def steps(self, build: Build, start: int, end: int) -> Iterator[bool]:
        """Pauses after each analysis that succeeds, and says whether more than analyses came since the last pause."""
        self.go_to(build, start)
        self.forget()
        has_changed = True
        for at in range(start, end):
            command = build.commands[at]
            with captured():
                code = self.give(command)
            has_changed |= not command.is_inert
            if command.name == "analyze" and code == 0:
                yield has_changed
                has_changed = False

    def give(self, command: Command) -> Any:
        """A command that raises did so in the script too, which went on."""
        with suppress(self.ops.OpenSeesError):
            return getattr(self.ops, command.name)(*command.arguments)
