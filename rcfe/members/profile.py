"""Forces between the stations that a source gives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.columns import Columns, changes
from rcfe.model.forces import MY, MZ, VY, VZ

_SAME_STATION = 1e-6  # of a member's length


@dataclass(frozen=True, eq=False, repr=False)
class StationForces(Columns):
    """Forces along the runs, sorted by run and then by x."""

    run: Ints
    x: Floats
    forces: Floats


class Profile:
    """The forces of runs as functions of x.

    Rows at one station are the two sides of a point load. In an envelope each force is known only to lie between a low
    and a high value.
    Moments follow the parabola that the shears call for, where the two agree. All else is straight between stations.
    """

    def __init__(
        self, stations: StationForces, measured: Bools | bool = True, envelope: ArrayLike | None = None
    ) -> None:
        """measured says of each run whether its x is in m: if not, its shears say nothing of its moments.

        envelope is what the source says of each run, with None or NaN if it does not say.
        """
        run, x, forces = stations.run, stations.x, stations.forces
        first = np.flatnonzero(changes(run, x))
        self.run, self.x = run[first], x[first]
        self.rows_at = np.diff(first, append=len(run))
        self.start = np.flatnonzero(changes(self.run))
        self.stations = np.diff(self.start, append=len(first))
        self.x_start, self.x_end = self.x[self.start], self.x[self.start + self.stations - 1]
        self.tolerance = _SAME_STATION * (self.x_end - self.x_start)
        said = np.broadcast_to(np.asarray(envelope, dtype=np.float64), self.start.shape)
        self.is_envelope: Bools = said == 1
        if np.isnan(said).any():
            distinct = np.add.reduceat(changes(run, x, *forces.T), first, dtype=np.int64)
            most, fewest = (f.reduceat(distinct, self.start) for f in (np.maximum, np.minimum))
            self.is_envelope |= np.isnan(said) & ((most > 2) | (fewest > 1))
        self._before, self._after = forces[first], forces[first + self.rows_at - 1]
        self._low, self._high = np.minimum.reduceat(forces, first), np.maximum.reduceat(forces, first)
        self._keys = self._key(self.run, self.x)
        self._bulge = np.column_stack([self._bulges(MY, VZ, 1.0), self._bulges(MZ, VY, -1.0)])
        self._bulge[~np.broadcast_to(measured, self.start.shape)[self.run]] = 0.0

    def at(self, run: Ints, x: Floats, after: Bools | bool = True) -> tuple[Floats, Floats]:
        """The low and high forces just after x, or just before it. They are equal but in an envelope."""
        x = np.clip(x, self.x_start[run], self.x_end[run])
        last = self.start[run] + self.stations[run] - 1
        nudged = self.first_after(run, x + np.where(after, 1, -1) * self.tolerance[run])
        right = np.minimum(np.maximum(nudged, self.start[run] + 1), last)
        left = np.maximum(right - 1, self.start[run])
        step = self.x[right] - self.x[left]
        t = np.clip((x - self.x[left]) / np.where(step > 0, step, 1.0), 0, 1)[:, None]
        forces = (1 - t) * self._after.take(left, axis=0) + t * self._before.take(right, axis=0)
        forces[:, MY:] += t * (1 - t) * self._bulge.take(left, axis=0)
        if not self.is_envelope.any():
            return forces, forces.copy()
        envelope = self.is_envelope[run][:, None]
        low, high = (np.where(envelope, (1 - t) * f[left] + t * f[right], forces) for f in (self._low, self._high))
        return low, high

    def first_after(self, run: Ints, x: Floats) -> Ints:
        """The first station of each run that lies beyond x, or one past its last."""
        return np.searchsorted(self._keys, self._key(run, x), side="right")

    def peaks(self, share: float) -> tuple[Ints, Floats]:
        """The run and x of each moment that peaks between stations, above both by this share of the run's largest."""
        t, above, largest = self._crests
        before, axis = np.nonzero(above > share * largest[self.run, None] + 1e-6)
        return self.run[before], self.x[before] + t[before, axis] * (self.x[before + 1] - self.x[before])

    @cached_property
    def _crests(self) -> tuple[Floats, Floats, Floats]:
        """Where in each step the two moments peak, by how much, and the largest moment of each run."""
        start, end = self._after[:, MY:], np.roll(self._before[:, MY:], -1, axis=0)
        t = np.clip(0.5 + (end - start) / np.where(self._bulge == 0, np.inf, 2 * self._bulge), 0, 1)
        above = np.abs(self._bulge) * np.minimum(t, 1 - t) ** 2
        given = np.maximum(self._high[:, MY:], -self._low[:, MY:])
        return t, above, np.maximum.reduceat(np.maximum(given, above), self.start).max(axis=1)

    def _key(self, run: Ints, x: Floats) -> Floats:
        """One rising number for run and x together."""
        length = self.x_end[run] - self.x_start[run]
        return 2.0 * run + np.clip((x - self.x_start[run]) / np.where(length > 0, length, 1.0), -0.25, 1.25)

    def _bulges(self, moment: int, shear: int, sign: float) -> Floats:
        """For the step after each station, b in M = straight line + b t (1 - t).

        By equilibrium dM/dx = sign V. A table that has its shears the other way round is recognised by the moments.
        """
        step = np.where(np.roll(changes(self.run), -1), 0.0, np.roll(self.x, -1) - self.x)
        following = np.roll(self._before, -1, axis=0)
        rise = np.where(step > 0, following[:, moment] - self._after[:, moment], 0.0)
        mean = sign * step * (following[:, shear] + self._after[:, shear]) / 2
        bulge = -sign * step * (following[:, shear] - self._after[:, shear]) / 2
        reversed_shears = (
            np.add.reduceat(np.abs(rise + mean) - 0.5 * np.abs(rise - mean) + 1e-3 * np.abs(bulge), self.start) < 0
        )
        way = np.where(reversed_shears[self.run], -1.0, 1.0)
        agrees = np.abs(rise - way * mean) <= np.abs(bulge) + 0.02 * np.abs(rise)
        return np.where(agrees & ~self.is_envelope[self.run], way * bulge, 0.0)
