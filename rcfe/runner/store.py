"""Finished cases in the output folder, each with the fingerprint of all that it depends on."""

import hashlib
import json
import os
import pickle
import re
from functools import cache
from importlib.metadata import PackageNotFoundError, entry_points, version
from pathlib import Path

from rcfe.model.cases import Case
from rcfe.output.ownership import foreign_files, is_plain_file, is_plain_folder, numbered, own_files, read_record
from rcfe.output.staging import staged
from rcfe.project.project import Project
from rcfe.results.load import load_results
from rcfe.results.report import Report
from rcfe.results.saved import DIAGRAMS_FILE, RESULTS_FILE, digest, save_results
from rcfe.runner.case_job import Cases
from rcfe.runner.inputs import Inputs, changed, digest_of
from rcfe.version import __version__

SEAL_FILE = "inputs.json"  # arrives last: a case without it is not finished
PRINTED_FILE = "log.txt"
_CASE_FILES = (PRINTED_FILE, DIAGRAMS_FILE, RESULTS_FILE, SEAL_FILE)


class CaseStore:
    """A case, or a bundle of them that were run as one, is a folder of results in the usual format.

    It holds no code, so anyone's folder is safe to resume.
    """

    def __init__(self, folder: Path, project: Project, iterate: bool) -> None:
        self.folder = next(path for path in numbered(folder) if is_plain_folder(path) or not os.path.lexists(path))
        self.project = project
        files = [digest_of(f"file:{path}", project.folder) for path in project.files().values()]
        self._common = (project.digest, bool(project.cases), files, iterate, _versions(), _source_digest())

    def has(self, *cases: Case) -> bool:
        """Whether the cases are finished and whole, and their inputs are as they were."""
        folder = self._path(cases)
        try:
            seal = json.loads((folder / SEAL_FILE).read_bytes())
            is_whole = seal["results"] == _results_digests(folder)
            is_same_case = seal["fingerprint"] == self._fingerprint(cases)
            return is_whole and is_same_case and not changed(seal["inputs"], self.project.folder)
        except OSError, ValueError, LookupError, TypeError, AttributeError:
            return False

    def save(self, cases: Cases, report: bytes | None, log: str, inputs: Inputs | None = None) -> None:
        """In place of whatever was kept of them. report is pickled. A case that failed keeps only what it printed."""
        folder = self._path(cases)
        if report is None and not log.strip() and not folder.exists():
            return
        with staged(folder, _CASE_FILES, _unrecorded_case) as stage:
            if log.strip():
                (stage / PRINTED_FILE).write_text(log, encoding="utf-8")
            if report:
                save_results(pickle.loads(report), stage)
                seal = {"fingerprint": self._fingerprint(cases), "results": _results_digests(stage)}
                text = json.dumps({**seal, "inputs": inputs}, indent=1)
                (stage / SEAL_FILE).write_text(text, encoding="ascii")

    def load(self, cases: Cases) -> Report:
        return load_results(self._path(cases))

    def inputs(self, cases: Cases) -> Inputs:
        return dict(json.loads((self._path(cases) / SEAL_FILE).read_bytes())["inputs"])

    def _fingerprint(self, cases: Cases) -> str:
        return hashlib.sha256(ascii((self._common, cases)).encode()).hexdigest()

    def _path(self, cases: Cases) -> Path:
        """The digest parts names that a file system would confuse, such as "G+Q" and "g-q".

        A folder in which a file was changed, by the user or by damage, is left as it is, and the next name is taken.
        """
        name = cases[0].name if len(cases) == 1 else f"bundle from {cases[0].name}"
        readable = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-")[:40] or "case"
        first = self.folder / f"{readable}-{hashlib.sha256(ascii(name).encode()).hexdigest()[:8]}"
        return next(filter(_is_usable, numbered(first)))


def _is_usable(folder: Path) -> bool:
    if not is_plain_folder(folder):
        return not os.path.lexists(folder)
    return not foreign_files(folder, _CASE_FILES, own_files(folder, _unrecorded_case))


def _unrecorded_case(folder: Path) -> list[str]:
    """The files of a case from release 0.1.0, which kept no record. Its seal proves them, and came after its log."""
    seal, log = folder / SEAL_FILE, folder / PRINTED_FILE
    try:
        if read_record(folder) or not is_plain_file(seal):
            return []
        text = seal.read_text(encoding="ascii")
        sealed = json.loads(text)
        if text != json.dumps(sealed, indent=1) or sealed["results"] != _results_digests(folder):
            return []
        has_own_log = log.exists() and log.stat().st_mtime_ns <= seal.stat().st_mtime_ns
    except OSError, ValueError, LookupError, TypeError:
        return []
    return [name for name in _CASE_FILES if name != PRINTED_FILE or has_own_log]


def _results_digests(folder: Path) -> list[str]:
    return [digest(folder / name) for name in (RESULTS_FILE, DIAGRAMS_FILE)]


@cache
def _source_digest() -> str:
    """Two installs may bear one version number, and what one has corrected must not be resumed from the other."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()


def _versions() -> list[str]:
    plugins = {f"{entry.dist.name} {entry.dist.version}" for entry in entry_points(group="rcfe") if entry.dist}
    try:
        solver = version("openseespy")
    except PackageNotFoundError:
        solver = ""
    return [__version__, solver, *sorted(plugins)]
