"""OpenSeesPy itself: importing it, and hearing what it says."""

import io
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

from rcfe.errors import InputError


def opensees() -> ModuleType:
    """The module `openseespy.opensees`, or the `opensees` of the user's own build if they have imported one."""
    own = sys.modules.get("opensees")
    if own is not None and hasattr(own, "getEleTags") and own.getEleTags():
        return own
    try:
        return import_module("openseespy.opensees")
    except (ImportError, RuntimeError) as error:
        raise InputError(
            f"OpenSeesPy cannot be imported by Python {platform.python_version()} on {platform.system()} "
            f"{platform.machine()}: {error.__context__ or error}. Try `pip install openseespy`, and on Windows run "
            "rcfe under WSL. Force tables, and meshes that hold forces, are checked without it."
        ) from None


@contextmanager
def captured() -> Iterator[io.StringIO]:
    """Keeps what OpenSees prints, which is the only place where it gives its reasons."""
    with redirect_stderr(io.StringIO()) as messages:
        yield messages


def printout(ops: ModuleType, *flags: str) -> str:
    """What `printModel` writes. Its numbers have six digits, and with -JSON it may still not be valid JSON."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "model.txt")
        path.write_bytes(b"")  # a file that Python has written is not taken for one of the run's inputs
        ops.printModel(*flags, "-file", str(path))
        return path.read_text(errors="replace")
