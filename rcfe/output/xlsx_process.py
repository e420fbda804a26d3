"""Has a second process write a large workbook, which takes as long as all the other files together."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from rcfe.output.xlsx import write_workbook
from rcfe.results.cells import Sheet
from rcfe.search_path import search_path

MANY_CELLS = 100_000  # with fewer, starting the process would cost much of what it saves
_ORDER = "sheets.pickle"  # in a private temporary folder


@contextmanager
def writing_workbook(sheets: Mapping[str, Sheet], path: Path) -> Iterator[None]:
    """It is whole when the block ends. If the other process fails, this one writes it, and so meets the cause."""
    cells = sum(len(column) for sheet in sheets.values() for column in sheet.values())
    with ExitStack() as stack:
        helper = None
        if cells > MANY_CELLS and (os.process_cpu_count() or 1) > 1 and not hasattr(sys, "frozen"):
            with suppress(OSError):
                helper = stack.enter_context(_started(sheets, path))
        yield
        is_written = helper is not None and helper.wait() == 0 and path.exists()
    if not is_written:
        write_workbook(sheets, path)


@contextmanager
def _started(sheets: Mapping[str, Sheet], path: Path) -> Iterator[subprocess.Popen[bytes]]:
    """The process keeps its own temporary files in the private folder, so that none stays if it is ended."""
    with tempfile.TemporaryDirectory(prefix="rcfe-", ignore_cleanup_errors=True) as folder:
        with Path(folder, _ORDER).open("wb") as file:
            pickle.dump((sheets, path.absolute()), file)
        with subprocess.Popen(
            [sys.executable or "", "-P", "-m", __name__, folder],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": search_path(), "TMPDIR": folder, "OPENBLAS_NUM_THREADS": "1"},
        ) as helper:
            try:
                yield helper
            finally:
                helper.kill()


if __name__ == "__main__":
    write_workbook(*pickle.loads(Path(sys.argv[1], _ORDER).read_bytes()))
