"""What a model read while it was built, so that a later run can tell whether any of it has changed."""

import hashlib
import os
import site
import sys
import sysconfig
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from rcfe.errors import InputError

Inputs = Mapping[str, str]  # "file:", "folder:" or "variable:" and a name, with a digest of what it held

_SHARED_PACKAGES = [entry for entry in sys.path if Path(entry).name in ("site-packages", "dist-packages")]
_LIBRARIES = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages(), *_SHARED_PACKAGES]
_NOT_USERS = tuple(
    f"{Path(path)}{os.sep}" for path in (*_LIBRARIES, str(Path(__file__).parents[1]), "/proc", "/sys", "/dev")
)
_WRITING = os.O_WRONLY | os.O_TRUNC | os.O_CREAT
_WRAPPERS = {"os", "collections", "_collections_abc", "glob", "pathlib"}


class ResultsFileInUse(InputError):
    """The model opens a file that the results would replace."""


def is_users(file: str) -> bool:
    """Whether a file is the user's own, and no part of Python, an installed package or the system."""
    return not file.startswith(("<", *_NOT_USERS))


def changed(inputs: Inputs, folder: Path) -> list[str]:
    """The inputs that now hold something else. Relative paths start from the folder."""
    return [name for name, digest in inputs.items() if digest_of(name, folder) != digest]


def digest_of(name: str, folder: Path) -> str:
    kind, _, what = name.partition(":")
    try:
        if kind == "file":
            with (folder / what).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        held = os.environ.get(what) if kind == "variable" else sorted(path.name for path in (folder / what).iterdir())
    except OSError, ValueError:
        return "absent"
    return hashlib.sha256(ascii(held).encode()).hexdigest()


@contextmanager
def recording(folder: Path, results: Collection[Path] = ()) -> Iterator[Inputs]:
    """Notes the files, folder listings and environment variables that are read, outside installed packages.

    `results` are the resolved paths of the run's own files. To open one raises ResultsFileInUse.
    Python cannot remove an audit hook, so this is for a process that serves one case.
    """
    recorder = _Recorder(folder, results)
    environment: Any = type(os.environ)
    look_up = environment.__getitem__

    def noting_look_up(variables: Any, name: Any) -> Any:
        if isinstance(name, str) and recorder.is_asked_by_user():
            recorder.note(f"variable:{name}")
        return look_up(variables, name)

    sys.addaudithook(recorder.hear)
    environment.__getitem__ = noting_look_up
    try:
        yield recorder.inputs
    finally:
        recorder.listening = False
        environment.__getitem__ = look_up
        if recorder.refusal:  # whatever the script made of it
            raise recorder.refusal from None


class _Recorder:
    """Digests are taken as each input is first read, so that a change made during a long run is not missed."""

    def __init__(self, folder: Path, results: Collection[Path]) -> None:
        self.folder, self.results = folder, results
        self.refusal: ResultsFileInUse | None = None
        self.inputs: dict[str, str] = {}
        self.listening = True
        self._written: set[Path] = set()

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not self.listening or event not in ("open", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
            return
        path = Path(os.fsdecode(arguments[0] or ".")).absolute()
        if path.suffix == ".pyc":
            with suppress(ValueError):
                path = Path(source_from_cache(str(path)))
        if not is_users(str(path)):
            return
        if event != "open":
            if self.is_asked_by_user():
                self.note(f"folder:{self._named(path)}")
            return
        self._refuse_results_file(path)
        if arguments[2] & _WRITING:
            self._written.add(path)
        elif path not in self._written:
            is_sought_in_vain = not path.exists() and self.is_asked_by_user()
            if path.is_file() or is_sought_in_vain:
                self.note(f"file:{self._named(path)}")

    def _refuse_results_file(self, path: Path) -> None:
        file = Path(os.path.realpath(path))
        if file in self.results:
            self.refusal = ResultsFileInUse(
                f"{file.parent}: the results would overwrite {file.name}, which the model opens. Give another --out."
            )
            raise self.refusal

    def note(self, name: str) -> None:
        if self.listening and name not in self.inputs:
            self.listening = False
            try:
                self.inputs[name] = digest_of(name, self.folder)
            finally:
                self.listening = True

    def is_asked_by_user(self) -> bool:
        """Whether the nearest caller outside the standard library's thin wrappers is the user's own code."""
        frame: Any = sys._getframe(2)
        while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _WRAPPERS:
            frame = frame.f_back
        return bool(frame) and is_users(frame.f_code.co_filename)

    def _named(self, path: Path) -> str:
        return (path.relative_to(self.folder) if path.is_relative_to(self.folder) else path).as_posix()
