"""Lets a new Python process import what this one does."""

import os
import sys
from pathlib import Path


def search_path() -> str:
    """`sys.path`, as that process's PYTHONPATH."""
    return os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
