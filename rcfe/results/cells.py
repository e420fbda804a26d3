"""Columns of text and numbers as files hold them. It imports little, for the process that writes a large workbook."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Sheet = dict[str, NDArray[Any]]

INFINITE = 1e30  # JSON has no infinity, and a number this large fails every comparison that infinity fails
_ROWS_AT_ONCE = 10_000


def blocks(sheet: Mapping[str, NDArray[Any]]) -> Iterator[list[NDArray[Any]]]:
    """The columns, some thousands of rows at a time, with no infinity and no minus zero."""
    for start in range(0, len(next(iter(sheet.values()))), _ROWS_AT_ONCE):
        block = [column[start : start + _ROWS_AT_ONCE] for column in sheet.values()]
        yield [column if column.dtype == object else np.minimum(column, INFINITE) + 0.0 for column in block]
