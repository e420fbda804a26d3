"""Runs a job in a Python process of its own, so that nothing the job does can take the caller down."""

import json
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from rcfe.errors import AnalysisError, InputError
from rcfe.runner.inputs import is_users
from rcfe.search_path import search_path

Tell = Callable[[str, str], None]  # takes the kind of news ("notice" or "progress") and its text

JOB_FILE, ANSWER_FILE, LOG_FILE = "job.pickle", "answer.pickle", "log"  # in a private temporary folder
LOG_BYTES = 2**20
_CRASH = "Fatal Python error"
_LAST_WORDS_LENGTH = 300
FORKS = sys.platform == "linux"  # macOS can fork, but its system libraries do not survive it


@dataclass
class Outcome[Value]:
    """A job's value or else its error, with the end of what it printed and the notices that it logged."""

    value: Value | None = None
    error: InputError | AnalysisError | None = None
    log: str = ""
    notices: list[str] = field(default_factory=list)


class Children:
    """The processes of one run. Leaving its `with` block ends them all.

    A job and its value must pickle. It may have a `warm_up()`, for work that later jobs can share. That is
    done before the second job, or before the first if its `has_followers` is true.
    """

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        self.environment = dict(environment or {})
        self._all: list[_Child] = []
        self._idle: list[_Child] = []
        self._lock = threading.Lock()
        self._stopped = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def run[Value](self, job: Callable[[Tell], Value], tell: Tell | None = None) -> Outcome[Value]:
        """Notices go to `tell` as they come, or else into the outcome."""
        outcome: Outcome[Value] = Outcome()

        def keep_notices(kind: str, text: str) -> None:
            if kind == "notice":
                outcome.notices.append(text)

        with tempfile.TemporaryDirectory(prefix="rcfe-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (folder / JOB_FILE).write_bytes(pickle.dumps(job))
            (folder / LOG_FILE).touch()
            child = self._start(folder / LOG_FILE)
            status = child.do(folder, tell or keep_notices)
            self._idle.append(child)
            outcome.log = _end_of(folder / LOG_FILE)
            if (folder / ANSWER_FILE).exists():
                outcome.value, outcome.error = pickle.loads((folder / ANSWER_FILE).read_bytes())
            else:
                outcome.error = AnalysisError(_cause_of_death(status, outcome.log))
        return outcome

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for child in self._all:
                child.kill()

    def _start(self, log: Path) -> _Child:
        with self._lock:
            if self._stopped:
                raise AnalysisError("the run was stopped.")
            while self._idle:
                child = self._idle.pop()
                if child.process.poll() is None:
                    return child
                child.kill()
                self._all.remove(child)
            self._all.append(_Child(log, self.environment))
            return self._all[-1]


def run_alone[Value](
    job: Callable[[Tell], Value], tell: Tell | None = None, environment: Mapping[str, str] | None = None
) -> Outcome[Value]:
    with Children(environment) as children:
        return children.run(job, tell)


class _Child:
    """One `rcfe.runner.child`, and the copy of it that is doing a job."""

    def __init__(self, log: Path, environment: Mapping[str, str]) -> None:
        self.copy: int | None = None
        with log.open("ab") as file:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-m", "rcfe.runner.child", *(["--fork"] if FORKS else [])],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=file,
                env={**os.environ, **environment, "PYTHONPATH": search_path(), "PYTHONIOENCODING": "utf-8:replace"},
            )

    def do(self, folder: Path, tell: Tell) -> int:
        """Returns the exit status of the process that did the job."""
        assert self.process.stdin and self.process.stdout
        with suppress(OSError, ValueError):  # it is dead already, and its status will say why
            os.write(self.process.stdin.fileno(), json.dumps(str(folder)).encode() + b"\n")
        with suppress(ValueError):  # it was killed, and its pipe closed
            for line in self.process.stdout:
                kind, text = json.loads(line) if line.startswith(b'["') else ("", "")
                if kind == "started":
                    self.copy = int(text)
                elif kind == "ended":
                    self.copy = None
                    return int(text)
                elif kind:
                    tell(kind, text)
        self.copy = None
        return self.process.wait()

    def kill(self) -> None:
        assert self.process.stdin and self.process.stdout
        if copy := self.copy:
            with suppress(OSError):
                os.kill(copy, 9)
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()
        self.process.stdout.close()


def _end_of(log: Path) -> str:
    with log.open("rb") as file:
        file.seek(max(0, log.stat().st_size - LOG_BYTES))
        text = file.read().decode("utf-8", "replace")
    return re.sub(r"Process \d+ Terminating\s*", "", text)


def _cause_of_death(status: int, log: str) -> str:
    printed, _, crash = log.replace("Windows fatal exception", _CRASH).partition(_CRASH)
    if status < 0:
        cause = f"the process was killed by signal {-status} ({signal.strsignal(-status)})"
    elif crash:
        cause = f"the process crashed ({crash.splitlines()[0].strip(': ')})"
    else:
        cause = f"OpenSees or the script ended the process, with status {status}, before the work was done"
    return f"{cause}{_place_in_script(crash)}.{_last_words(printed)}"


def _place_in_script(crash: str) -> str:
    """The innermost line of the user's own code in the stack that Python printed as it crashed."""
    from_current_thread = crash.partition("Current thread")[2]
    stack = from_current_thread.partition("\n\n")[0]
    for file, line in re.findall(r'File "(.*)", line (\d+)', stack):
        if is_users(file):
            return f" at {Path(file).name}, line {line}"
    return ""


def _last_words(printed: str) -> str:
    lines = [line.strip() for line in printed.splitlines() if line.strip()]
    ending = " ".join(lines[-2:])[-_LAST_WORDS_LENGTH:]
    return f" Its last words: {ending}" if ending else ""
