"""The forces along straight members, from their end forces and the loads on them. In kN and m.

A member has six basic forces: N at its far end, T, then My at each end and Mz at each end, all in its local axes.
With its loads they give every other force by statics, whatever the member is made of.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.columns import spread
from rcfe.model.forces import MY, MZ, VY, VZ, N, T

AXIAL, TORQUE, MY_START, MY_END, MZ_START, MZ_END = range(6)


class Stations(NamedTuple):
    """Points on members, at fractions of their lengths. after says on which side of a point load each lies."""

    member: Ints
    fraction: Floats
    after: Bools


class SpanLoads(NamedTuple):
    """Loads between two fractions of a length, sorted by member, along local x, y and z.

    A spread load runs straight from first to last, in kN/m. A point load has start == end, and is first, in kN.
    """

    member: Ints
    start: Floats
    end: Floats
    first: Floats
    last: Floats

    def on_first(self, members: int) -> SpanLoads:
        return SpanLoads(*(column[self.member < members] for column in self))  # type: ignore[arg-type]


class Response(NamedTuple):
    """The basic forces of the members, and the deformations on which they do work: members x 6 each."""

    forces: Floats
    deformations: Floats


@dataclass(frozen=True, eq=False)
class Statics:
    """Members with their loads. top is the cosine and sine from local y to the y in which forces are wanted."""

    length: Floats
    loads: SpanLoads
    top: Floats | None = None

    def forces(self, basic: Floats, places: Stations, of_loads: Floats | None = None) -> Floats:
        """The six forces at each place. of_loads saves working out `load_forces` again."""
        if len(places.member) < len(basic):
            constant, slope = (times(part[places.member], basic[places.member]) for part in self.influence)
        else:
            constant, slope = (times(part, basic)[places.member] for part in self.influence)
        return (
            constant + places.fraction[:, None] * slope + (self.load_forces(places) if of_loads is None else of_loads)
        )

    def load_forces(self, places: Stations) -> Floats:
        """The forces that the loads cause when all the basic forces are zero."""
        member = places.member
        resultant, moment = self._loads_before(places)
        total, total_moment = (whole[member] for whole in self._totals)
        shear = total_moment / self.length[member, None] - resultant
        bending = moment - places.fraction[:, None] * total_moment
        forces = np.zeros((len(member), 6))
        forces[:, N] = total[:, 0] - resultant[:, 0]
        forces[:, VY], forces[:, VZ] = shear[:, 1], shear[:, 2]
        forces[:, MY], forces[:, MZ] = -bending[:, 2], bending[:, 1]
        return forces if self.top is None else turned(forces, self.top[member])

    def end_forces(self, basic: Floats, loaded: bool = True) -> Floats:
        """members x 2 x 6: the forces that the joints put on each end."""
        member = np.repeat(np.arange(len(basic)), 2)
        is_end = np.tile([False, True], len(basic))
        forces = self.forces(basic, Stations(member, is_end * 1.0, is_end), None if loaded else np.zeros(6))
        return forces.reshape(-1, 2, 6) * np.array([-1.0, 1.0])[:, None]

    @cached_property
    def influence(self) -> tuple[Floats, Floats]:
        """Two matrices a member: forces = (constant + fraction * slope) @ basic forces."""
        constant, slope = np.zeros((2, len(self.length), 6, 6))
        constant[:, N, AXIAL] = constant[:, T, TORQUE] = 1.0
        for moment, shear, start, sign in ((MY, VZ, MY_START, 1.0), (MZ, VY, MZ_START, -1.0)):
            constant[:, moment, start] = 1.0
            slope[:, moment, start : start + 2] = -1.0, 1.0
            constant[:, shear, start : start + 2] = np.outer(sign / self.length, (-1.0, 1.0))
        return (constant, slope) if self.top is None else (turned(constant, self.top), turned(slope, self.top))

    @cached_property
    def _first_load(self) -> Ints:
        return np.searchsorted(self.loads.member, np.arange(len(self.length) + 1))

    @cached_property
    def _totals(self) -> tuple[Floats, Floats]:
        count = len(self.length)
        return self._loads_before(Stations(np.arange(count), np.ones(count), np.ones(count, dtype=bool)))

    def _loads_before(self, places: Stations) -> tuple[Floats, Floats]:
        """The resultant of the loads before each place, and its first moment about the place."""
        low, high = self._first_load[places.member], self._first_load[places.member + 1]
        place, number = spread(high - low)
        member, start, end, first, last = (column[low[place] + number] for column in self.loads)
        fraction, length, is_point = places.fraction[place], self.length[member], start == end
        arm = ((fraction - start) * length)[:, None]
        covered = np.clip(arm, 0.0, ((end - start) * length)[:, None])
        rise = (last - first) / np.where(is_point, 1.0, (end - start) * length)[:, None]
        is_passed = is_point & np.where(places.after[place], fraction >= start, fraction > start)
        resultant = first * (covered + is_passed[:, None]) + rise * covered**2 / 2
        moment = resultant * arm - first * covered**2 / 2 - rise * covered**3 / 3
        return sum_by(place, resultant, len(places.member)), sum_by(place, moment, len(places.member))


def basic_forces(end_forces: Floats) -> Floats:
    """From the members x 2 x 6 forces on the ends."""
    start, end = -end_forces[:, 0], end_forces[:, 1]
    return np.column_stack([end[:, N], end[:, T], start[:, MY], end[:, MY], start[:, MZ], end[:, MZ]])


def turned(forces: Floats, top: Floats) -> Floats:
    """Forces, along the second axis of the array, in axes turned about x by the angle whose cosine and sine are top."""
    cosine, sine = (part.reshape(-1, *[1] * (forces.ndim - 2)) for part in top.T)
    result = forces.copy()
    for along_y, along_z in ((VY, VZ), (MY, MZ)):
        result[:, along_y] = cosine * forces[:, along_y] + sine * forces[:, along_z]
        result[:, along_z] = cosine * forces[:, along_z] - sine * forces[:, along_y]
    return result


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix times its vector."""
    return np.einsum("mij,mj->mi", matrices, vectors)


def sum_by(group: Ints, rows: Floats, groups: int) -> Floats:
    """The sum of the rows in each group."""
    return np.column_stack([np.bincount(group, column, groups) for column in rows.T]).astype(np.float64)
