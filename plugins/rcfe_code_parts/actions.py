"""Design forces, and their place in a member, in the units that the codes' formulas use."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcfe.kit import Body, Floats, Setting, as_rows

Mask = NDArray[np.bool_]
Value = Floats | float

KILO, MEGA = 1e3, 1e6  # N in a kN or mm in a m, and N·mm in a kN·m
_ROUND_OFF = 1e-6  # kN or kN·m: what an analysis leaves of a force that is zero


def force_rows(forces: ArrayLike) -> Floats:
    """n x 6 forces in kN and kN·m, with round-off set to zero."""
    rows = as_rows(forces)
    return np.where(np.abs(rows) < _ROUND_OFF, 0.0, rows)


@dataclass(frozen=True, eq=False)
class Actions:
    """n force sets, in N and N·mm. Shears (n x 2, along y and z) and torque are sizes, and compression is −N."""

    compression: Floats
    shears: Floats
    torque: Floats
    My: Floats
    Mz: Floats
    setting: Setting

    @classmethod
    def of(cls, forces: ArrayLike, setting: Setting) -> Actions:
        """From n x 6 forces in kN and kN·m."""
        rows = force_rows(forces)
        N, _, _, T, My, Mz = rows.T
        return cls(0.0 - N * KILO, np.abs(rows[:, 1:3]) * KILO, np.abs(T) * MEGA, My * MEGA, Mz * MEGA, setting)

    def take(self, rows: NDArray[np.intp]) -> Actions:
        columns = (self.compression, self.shears, self.torque, self.My, self.Mz)
        compression, shears, torque, My, Mz = (column[rows] for column in columns)
        return Actions(compression, shears, torque, My, Mz, self.setting.take(rows))

    @cached_property
    def bending(self) -> Floats:
        """Rows of (N, My, Mz) in kN and kN·m, as a BendingSurface takes them."""
        return np.column_stack([0.0 - self.compression / KILO, self.My / MEGA, self.Mz / MEGA])

    @cached_property
    def stirrup_shears(self) -> Floats:
        """The shears for the stirrups: near a support, those at d from its face."""
        return np.fmin(np.abs(self.setting.shear) * KILO, self.shears)

    @cached_property
    def in_column(self) -> Mask:
        return self.setting.role == "column"

    @cached_property
    def in_slab(self) -> Mask:
        return self.setting.role == "slab"

    @cached_property
    def in_beam(self) -> Mask:
        return ~self.in_column & ~self.in_slab


def prestress_force(body: Body) -> float:
    """In N."""
    return float(body.bar_areas @ body.bar_prestress)
