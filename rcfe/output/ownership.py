"""Which files in a folder are rcfe's own, and so may be moved, replaced or deleted.

rcfe keeps a record beside what it writes, with a digest of each file. A file is its own while it matches the record.
"""

import json
import os
import stat
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from itertools import count
from pathlib import Path

from rcfe.errors import InputError
from rcfe.results.saved import digest

RECORD_FILE = ".rcfe-files.json"
_LARGEST_RECORD = 2**16

Recognise = Callable[[Path], Iterable[str]]  # names rcfe's files in a folder from a release that kept no record


@dataclass(frozen=True)
class Record:
    """sha256 is by file name. set_aside is the name that rcfe gave the folder, if it made it for earlier results."""

    sha256: Mapping[str, str] = field(default_factory=dict)
    set_aside: str = ""

    def write(self, folder: Path) -> None:
        (folder / RECORD_FILE).write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="ascii")


def read_record(folder: Path) -> Record | None:
    """None if there is none, or if something else has its name."""
    path = folder / RECORD_FILE
    try:
        if not is_plain_file(path) or path.stat().st_size > _LARGEST_RECORD:
            return None
        saved = json.loads(path.read_bytes())
        digests = {name: value for name, value in saved["sha256"].items() if name == Path(name).name}
        return Record(digests, str(saved["set_aside"]))
    except OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError:
        return None


def own_files(folder: Path, recognise: Recognise | None = None) -> dict[str, str]:
    """The digests, by name, of the files that are as rcfe wrote them."""
    recorded = (read_record(folder) or Record()).sha256
    own = {name: expected for name, expected in recorded.items() if _digest(folder / name) == expected}
    for name in recognise(folder) if recognise else ():
        if found := _digest(folder / name):
            own[name] = found
    return own


def foreign_files(folder: Path, names: Iterable[str], own: Mapping[str, str]) -> list[str]:
    """Those of the names under which something stands that is not rcfe's: a file, a folder or a link."""
    foreign = [name for name in names if name not in own and os.path.lexists(folder / name)]
    if os.path.lexists(folder / RECORD_FILE) and read_record(folder) is None:
        foreign.append(RECORD_FILE)
    return foreign


def refuse_foreign(folder: Path, names: Iterable[str], own: Mapping[str, str]) -> None:
    if foreign := foreign_files(folder, names, own):
        them = "them" if len(foreign) > 1 else "it"
        raise InputError(
            f"{folder}: the results would replace {', '.join(foreign)}, which rcfe did not write, or which changed "
            f"after it did. Move or delete {them}, or give another folder for the results."
        )


def remove_own(folder: Path) -> None:
    """Delete rcfe's files, its record, and then the folder if nothing else is in it."""
    if read_record(folder) is None:
        return
    for name in (*own_files(folder), RECORD_FILE):
        (folder / name).unlink()
    if not any(folder.iterdir()):
        folder.rmdir()


def numbered(path: Path) -> Iterator[Path]:
    """The path, and then others to try if it is taken: previous, previous-2, previous-3 and so on."""
    yield path
    yield from (path.with_name(f"{path.name}-{number}") for number in count(2))


def is_plain_file(path: Path) -> bool:
    """Not a link, which only a user would have made."""
    return stat.S_ISREG(_mode(path))


def is_plain_folder(path: Path) -> bool:
    return stat.S_ISDIR(_mode(path))


def _mode(path: Path) -> int:
    try:
        return path.lstat().st_mode
    except OSError, ValueError:
        return 0


def _digest(path: Path) -> str | None:
    try:
        return digest(path) if is_plain_file(path) else None
    except OSError:
        return None
