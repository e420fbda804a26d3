"""Follows a script's calls to OpenSees: writes them in a journal, and tells its stages apart."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import BuiltinFunctionType, FrameType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from rcfe.model.arrays import Floats
from rcfe.sources.opensees.arguments import unknown_arguments
from rcfe.sources.opensees.journal import (
    CLOCK,
    LOADS,
    SETTINGS,
    SPECTRA,
    Arguments,
    Build,
    Command,
    Fingerprint,
    only_reads,
)
from rcfe.sources.opensees.script_text import ScriptText
from rcfe.sources.opensees.spectra import AskedSpectrum
from rcfe.sources.opensees.stages import Failure, Kind, Stage, is_past_the_needed

_BINARIES = ("openseespylinux.opensees", "openseespywin.opensees", "openseespymac.opensees")
PUSHING = {"DisplacementControl", "ParallelDisplacementControl", "ArcLength", "ArcLength1", "MinUnbalDispNorm"}
PUSHING |= {"HSConstraint", "EQPath"}
_SURVEY_SECONDS = 5.0  # of processor time, for the pushovers and time histories of a script that is only listed

_watching: list[Watcher] = []  # a module that took the commands in an earlier run still reaches the present one


class Stopped(BaseException):
    """Ends the script. It passes the script's own `except Exception`."""


class Watcher:
    """Stands between a script and OpenSees.

    wanted holds the numbers of the stages that are asked for, and None asks for a list of them all. stopped_before is
    the stage at which the script was stopped. analysing holds the lines, by file, from which an analysis was reached.
    """

    def __init__(self, ops: ModuleType, text: ScriptText, wanted: Sequence[int] | None) -> None:
        self.ops, self.text, self.wanted = ops, text, wanted
        self._commands = {name: item for name, item in vars(ops).items() if isinstance(item, BuiltinFunctionType)}
        self._unwatched = SimpleNamespace(**self._commands)
        self.build = self.last_frame = Build()
        self.settings: dict[str, Arguments] = {}
        self.analysing: set[tuple[str, int]] = set()
        self.is_importing = False
        self.refusal = ""  # of a command that rcfe cannot vouch for
        self._modes = 0
        self.forget_stages()

    def forget_stages(self) -> None:
        """What a script analysed on being imported is no part of what its function does."""
        self.stages: list[Stage] = []
        self.stopped_before: Stage | None = None
        self.open_stage: Stage | None = None
        self.spectra: list[AskedSpectrum] = []
        self.loaded_since = self.changed_since = ""  # the first such place after the last analysis
        self._direction: Floats | None = None
        self._seconds_in_steps = 0.0

    @contextmanager
    def installed(self) -> Iterator[None]:
        """While it lasts, every way of importing OpenSees gives the watched commands."""
        is_openseespy = self.ops.__name__.startswith("openseespy")
        modules = [self.ops, *(sys.modules[name] for name in _BINARIES if name in sys.modules and is_openseespy)]
        watched = {name: _watched(name, command) for name, command in self._commands.items()}
        _watching.append(self)
        for module in modules:
            vars(module).update(watched)
        try:
            yield
        finally:
            _watching.pop()
            for module in modules:
                vars(module).update(self._commands)
            self.ops.remove("recorders")

    def call(self, name: str, arguments: Arguments) -> Any:
        if name == "analyze":
            return self._analyze(arguments)
        if cause := unknown_arguments(self.ops, name, arguments):
            self.refusal = f"{self._place()}: {cause}"
            raise Stopped
        if name == "remove" and arguments[:1] in (("recorders",), ("recorder",)):
            with suppress(self.ops.OpenSeesError):  # their tags do not start from 0 again in a second run
                self._commands[name](*arguments)
            return None
        result = self._commands[name](*arguments)
        if name == "wipe":
            self.build, self.settings, self.open_stage = Build(), {}, None
        else:
            self._note(Command(name, _lasting(name, arguments)))
        return result

    def _note(self, command: Command) -> None:
        name, arguments = command
        build, structure = self.build, self.build.structure
        build.add(command)
        build.note(command)
        if build.has_beams:
            self.last_frame = build
        if name in SETTINGS:
            self.settings = self.settings | {name: arguments} if name != "wipeAnalysis" else {}
        elif name == "eigen" or name in SPECTRA:
            self._note_modal(command)
        elif self.stages and not command.is_inert:
            if name in LOADS:
                self.loaded_since = self.loaded_since or self._place()
            elif build.structure != structure and build is self.stages[-1].build:
                self.changed_since = self.changed_since or self._place()
            if self.open_stage and _ends(self.open_stage.kind, command):
                self.open_stage = None

    def _note_modal(self, command: Command) -> None:
        if not self.build.has_beams:
            return
        if command.name == "eigen":
            counts = [int(item) for item in command.arguments if isinstance(item, int | float)]
            kind, self._modes = Kind.MODES, counts[-1]
        else:
            self.spectra.append(AskedSpectrum.of(command.arguments, self.build.series, self._modes, self._place()))
            kind, self.open_stage = Kind.SPECTRUM, None
        if not self.stages or (self.stages[-1].kind, self.stages[-1].build) != (kind, self.build):
            self.stages.append(self._new_stage(kind))

    def _analyze(self, arguments: Arguments) -> Any:
        """Step by step wherever the steps matter, which OpenSees cannot tell from one call for them all."""
        kind = self._kind()
        only_forms_matrices = self.settings.get("integrator", ())[:1] == ("GimmeMCK",)
        if self.is_importing or only_forms_matrices or not self.build.has_beams:
            self.build.add(Command("analyze", arguments))
            return self._commands["analyze"](*arguments)
        if self.open_stage is None or self.open_stage.kind is not kind:
            self._begin(self._new_stage(kind))
        elif self.stages[-1] is not self.open_stage:
            self.stages.pop()  # the modes were found in the course of this stage
        self.loaded_since = self.changed_since = ""
        count = arguments[0] if arguments and isinstance(arguments[0], int) else 0
        goal = self._unwatched.getTime() + count * self._load_step()
        has_own_course = any(not pattern.is_static for pattern in self.build.patterns.values())
        if count < 2 or not (kind.in_steps or has_own_course):
            return self._take(arguments, goal)
        for _ in range(count):
            if code := self._take((1, *arguments[1:]), goal):
                break
        return code

    def _take(self, arguments: Arguments, goal: float) -> Any:
        stage, started, code = self.stages[-1], time.process_time(), None
        self.build.add(Command("analyze", arguments))
        try:
            code = self._commands["analyze"](*arguments)
        finally:
            if code != 0 and stage.failure is None:
                step = self._load_step() if stage.kind is Kind.STATIC else 0.0
                outcome = "raised an error" if code is None else f"failed with code {code}"
                stage.failure = Failure(self._place(), outcome, goal if step else None, rising=step > 0)
        if code == 0:
            self._reached(stage)
        self._seconds_in_steps += (time.process_time() - started) * stage.kind.in_steps
        if self.wanted is None and self._seconds_in_steps > _SURVEY_SECONDS:
            self.stopped_before = stage
            raise Stopped
        return code

    def _reached(self, stage: Stage) -> None:
        factor_of = self._unwatched.getLoadFactor
        patterns = {tag: pattern._replace(factor=factor_of(tag)) for tag, pattern in self.build.patterns.items()}
        if stage.kind is Kind.STATIC:
            varying = [tag for tag, pattern in patterns.items() if pattern.series != "Constant"]
            change = np.array([patterns[tag].factor - stage.patterns[tag].factor for tag in varying])
            if self._turns(change) and not stage.failure:
                direction, stage = self._direction, self._new_stage(Kind.STATIC)
                self._begin(stage)
                self._direction = direction
        stage.steps += 1
        stage.iterates = self.settings.get("algorithm", ())[:1] != ("Linear",)
        stage.reach(patterns, Fingerprint.of(self._unwatched))

    def _turns(self, change: Floats) -> bool:
        """Whether the load factors have left the straight line that they were on. Forces peak at such corners."""
        size = np.linalg.norm(change)
        if size < 1e-9:
            return False
        earlier, self._direction = self._direction, change / size
        return earlier is not None and bool(earlier @ self._direction < 1 - 1e-6)

    def _begin(self, stage: Stage) -> None:
        self.stages.append(stage)
        self.open_stage, self._direction = stage, None
        self.analysing.update((frame.f_code.co_filename, frame.f_lineno) for frame in _callers())
        if self.wanted is not None and is_past_the_needed(self.stages, self.wanted):
            self.stopped_before = self.stages.pop()
            raise Stopped

    def _new_stage(self, kind: Kind) -> Stage:
        build, at, factor_of = self.build, len(self.build.commands), self._unwatched.getLoadFactor
        patterns = {tag: pattern._replace(factor=factor_of(tag)) for tag, pattern in build.patterns.items()}
        return Stage(len(self.stages) + 1, kind, self._place(), build, at, at, build.structure, patterns)

    def _kind(self) -> Kind:
        if "Transient" in str(self.settings.get("analysis")):
            return Kind.TRANSIENT
        if PUSHING.intersection(self.settings.get("integrator", ())[:1]):
            return Kind.PUSHOVER
        follows_loads = any(stage.is_loaded for stage in self.stages if stage is not self.open_stage)
        is_pushed = follows_loads and (self._is_pushed_sideways() or self._is_in_pushing_loop())
        return Kind.PUSHOVER if is_pushed else Kind.STATIC

    def _is_pushed_sideways(self) -> bool:
        """By imposed displacements. Those of a support are a load case."""
        nodes = self.build.pushed_nodes()
        return bool(nodes) and all(set(self._unwatched.getFixedDOFs(node)) <= {1} for node in nodes)

    def _is_in_pushing_loop(self) -> bool:
        return any(frame.f_lineno in self.text.pushing_lines(frame.f_code.co_filename) for frame in _callers())

    def _load_step(self) -> float:
        """The fixed step of a LoadControl integrator, or 0 for any other."""
        integrator = self.settings.get("integrator", ("LoadControl", 1.0))
        return float(integrator[1]) if len(integrator) == 2 and integrator[0] == "LoadControl" else 0.0

    def _place(self) -> str:
        """The line of the user's own files from which the call that is being watched came."""
        own = (frame for frame in _callers() if self.text.is_users(frame.f_code.co_filename))
        frame = next(own, None)
        return self.text.place(frame.f_code.co_filename, frame.f_lineno) if frame else self.text.path.name


def _watched(name: str, command: Callable[..., Any]) -> Callable[..., Any]:
    is_query = only_reads(name)

    def watched(*arguments: Any) -> Any:
        if _watching and (_watching[-1].stopped_before or _watching[-1].refusal):
            raise Stopped  # again, for a script that catches everything
        return command(*arguments) if is_query or not _watching else _watching[-1].call(name, arguments)

    watched.__name__ = name
    return watched


def _callers() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe(1)
    while frame:
        yield frame
        frame = frame.f_back


def _ends(kind: Kind, command: Command) -> bool:
    """Any change ends a static stage. A pushover or a time history may change its model as it goes."""
    changes_patterns = command.name == "pattern" or command.removes_pattern
    return kind is Kind.STATIC or command.name in CLOCK or (kind is Kind.PUSHOVER and changes_patterns)


def _lasting(name: str, arguments: Arguments) -> Arguments:
    """The arguments as they can be given again: from any folder, and with nothing printed or written."""
    if name == "modalProperties":
        return tuple(item for item in arguments if item == "-unorm")
    if list in map(type, arguments):
        arguments = tuple(tuple(item) if isinstance(item, list) else item for item in arguments)
    if name != "timeSeries":
        return arguments
    lasting = list(arguments)
    for at, flag in enumerate(arguments[:-1]):
        if isinstance(flag, str) and flag.startswith("-file"):
            with suppress(OSError, TypeError):
                file = Path(arguments[at + 1]).absolute()
                file.open("rb").close()  # OpenSees reads it unseen by Python. This puts it among the run's inputs
                lasting[at + 1] = str(file)
    return tuple(lasting)
