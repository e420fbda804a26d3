"""The forces of some load cases at any place along a frame's lines.

In a line's planes the six are N, two shears, T, and two bending moments. A moment is positive where it bends the line
towards its plane's direction, as sagging does a beam, and it falls along the line by its shear.
"""

import numpy as np

from rcfe.members.lines import Lines
from rcfe.members.profile import Profile
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.columns import find_pairs, spread
from rcfe.model.forces import MY, MZ, VY, VZ

SHEARS, MOMENTS = slice(1, 3), slice(4, 6)


class Along:
    """The profile's runs are sorted by case and then by member, and are given by those two arrays."""

    def __init__(self, lines: Lines, profile: Profile, case: Ints, member: Ints) -> None:
        self.lines, self.profile, self._runs = lines, profile, (case, member)

    def run_of(self, case: Ints | int, member: Ints) -> Ints:
        """-1 where the member has no forces in the case."""
        return find_pairs(self._runs, case, member)

    def at(self, case: Ints | int, s: Floats, after: Bools | bool = True) -> tuple[Floats, Floats]:
        """The low and high forces in the line's planes, just after s or just before. NaN where there are none."""
        lines = self.lines
        segment = lines.segment_at(s, after)
        run = self.run_of(case, lines.member[segment])
        low, high = self.profile.at(np.maximum(run, 0), lines.x_at(segment, s), after != lines.flipped[segment])
        middle = to_planes(lines, segment, (low + high) / 2)
        middle[run < 0] = np.nan
        swing = np.abs(to_planes(lines, segment, (high - low) / 2)) if self.profile.is_envelope.any() else 0.0
        return middle - swing, middle + swing

    def stations_between(self, case: Ints, low: Floats, high: Floats) -> tuple[Ints, Floats]:
        """The s of every station that lies between each low and high in its case, with the row that it is for."""
        profile, whole = self.profile, self.lines.s[-1, 1] + 1
        s = self.lines.locate(self._runs[1][profile.run], profile.x)[0]
        keys = self._runs[0][profile.run] * whole + s
        order = np.argsort(keys)
        first, last = (np.searchsorted(keys[order], case * whole + end) for end in (low + 1e-6, high - 1e-6))
        row, number = spread(np.maximum(last - first, 0))
        return row, s[order[first[row] + number]]


def to_planes(lines: Lines, segment: Ints, six: Floats) -> Floats:
    """From forces or strains in the section's axes."""
    planes, sense = lines.planes.take(segment, axis=0), np.where(lines.flipped, -1.0, 1.0)[segment]
    found = six.copy()
    for plane in (0, 1):
        along_y, along_z = planes[:, plane].T
        found[:, SHEARS.start + plane] = sense * (along_y * six[:, VY] + along_z * six[:, VZ])
        found[:, MOMENTS.start + plane] = along_y * six[:, MZ] - along_z * six[:, MY]
    return found


def to_section(lines: Lines, segment: Ints, six: Floats) -> Floats:
    planes, sense = lines.planes.take(segment, axis=0), np.where(lines.flipped, -1.0, 1.0)[segment]
    found, shears, moments = six.copy(), six[:, SHEARS].T, six[:, MOMENTS].T
    for axis, (shear, moment, sign) in enumerate(((VY, MZ, 1.0), (VZ, MY, -1.0))):
        first, second = planes[:, :, axis].T
        found[:, shear] = sense * (first * shears[0] + second * shears[1])
        found[:, moment] = sign * (first * moments[0] + second * moments[1])
    return found


def larger(one: Floats, other: Floats) -> Floats:
    """Whichever is larger in size, with its sign."""
    return np.where(np.abs(one) >= np.abs(other), one, other)
