"""The six forces on a cross-section."""

from typing import Any, NamedTuple

import numpy as np

from rcfe.errors import InputError
from rcfe.model.arrays import Floats
from rcfe.model.labelled import in_order, labelled

N, VY, VZ, T, MY, MZ = range(6)

# Six numbers or n x 6, in order or labelled. It is Any so that a plugin may annotate its overrides as it likes.
ForcesLike = Any


class Forces(NamedTuple):
    """Forces on the +x face, right-handed, in kN and kN·m. Tension is positive, and Mz > 0 is sagging."""

    N: float = 0.0
    Vy: float = 0.0
    Vz: float = 0.0
    T: float = 0.0
    My: float = 0.0
    Mz: float = 0.0

    def __add__(self, other: ForcesLike) -> Forces:  # type: ignore[override]
        return Forces(*(mine + theirs for mine, theirs in zip(self, _as_forces(other), strict=True)))

    def __radd__(self, other: ForcesLike) -> Forces:
        if hasattr(other, "columns"):
            return _added_to_table(other, self)
        starts_a_sum = isinstance(other, int) and other == 0
        return self if starts_a_sum else self + other

    def __sub__(self, other: ForcesLike) -> Forces:
        return self + -_as_forces(other)

    def __rsub__(self, other: ForcesLike) -> Forces:
        return other + -self

    def __mul__(self, factor: float) -> Forces:  # type: ignore[override]
        numbers = (float(value) if isinstance(value, str) else value for value in self)  # text would be repeated
        return Forces(*(number * factor for number in numbers))

    def __rmul__(self, factor: float) -> Forces:  # type: ignore[override]
        return self * factor

    def __truediv__(self, divisor: float) -> Forces:
        return Forces(*(value / divisor for value in self))

    def __neg__(self) -> Forces:
        return self * -1.0

    @property
    def __array_priority__(self) -> float:
        """Above numpy's numbers and below its arrays: a numpy number times forces is then forces."""
        return -1.0

    @property
    def __pandas_priority__(self) -> int:
        """Above a DataFrame's, since pandas would add a tuple by position."""
        return 5000


FORCE_UNITS = dict(zip(Forces._fields, ("kN", "kN", "kN", "kN·m", "kN·m", "kN·m"), strict=True))


def as_rows(values: ForcesLike, what: str = "forces") -> Floats:
    """One set of six numbers, or many, as a new, finite, contiguous n x 6 array. Labels are read by name."""
    rows = in_order(values, Forces._fields, what)
    if rows.shape in ((6,), (0,)):
        rows = rows.reshape(-1, 6)
    if rows.ndim != 2 or rows.shape[1] != 6:
        raise InputError(f"{what} must be n x 6, in the order N, Vy, Vz, T, My, Mz, but the shape is {rows.shape}.")
    if not np.isfinite(rows).all():
        row, column = np.argwhere(~np.isfinite(rows))[0]
        raise InputError(f"{what}, row {row}: the entry for {Forces._fields[column]} is {rows[row, column]}.")
    return rows


def one_row(values: ForcesLike, what: str = "forces") -> Floats:
    """The same for just one set: 1 x 6."""
    rows = as_rows(values, what)
    if len(rows) != 1:
        raise InputError(f"one set of six {what} is needed here, not {len(rows)}.")
    return rows


def _added_to_table(table: Any, forces: Forces) -> Any:
    if labelled(table) is None:
        return table + one_row(forces)[0]
    sums = as_rows(table) + one_row(forces)
    return table.assign(**dict(zip(Forces._fields, sums.T, strict=True)))


def _as_forces(values: ForcesLike) -> Forces:
    return values if isinstance(values, Forces) else Forces(*one_row(values)[0].tolist())
