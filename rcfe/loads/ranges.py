"""Forces that are known station by station, perhaps only between two bounds, and the ways to combine them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcfe.loads.factors import factored_range
from rcfe.model.arrays import Floats, Ints
from rcfe.model.columns import Columns, changes, spread

BEFORE, BOTH_SIDES, AFTER = -1, 0, 1  # of a point load or a joint
_MOST_ROWS_AT_A_STATION = 200  # on average, in the sum of two stepped cases


@dataclass(frozen=True, eq=False, repr=False)
class Ranges(Columns):
    """One case's rows, sorted by station. Each force lies between low and high, which are equal where it is known.

    Rows on the same side of one station are alternatives, such as the steps of a case.
    """

    station: Ints
    side: Ints
    low: Floats
    high: Floats

    @property
    def has_alternatives(self) -> bool:
        shares_station = self.station[1:] == self.station[:-1]
        is_other_side = (self.side[:-1] == BEFORE) & (self.side[1:] == AFTER)
        return bool((shares_station & ~is_other_side).any())

    @property
    def is_concurrent(self) -> bool:
        """Whether the rows are one state of the structure."""
        return np.array_equal(self.low, self.high) and not self.has_alternatives

    def bounds(self) -> Ranges:
        """One row a station, which holds all its rows."""
        first = np.flatnonzero(changes(self.station))
        low, high = np.minimum.reduceat(self.low, first), np.maximum.reduceat(self.high, first)
        return Ranges(self.station[first], np.full(len(first), BOTH_SIDES), low, high)

    def times(self, factor: float) -> Ranges:
        low, high = factored_range([factor], [(self.low, self.high)])
        return replace(self, low=low, high=high)


def pairs(station: Ints, side: Ints, other_station: Ints, other_side: Ints) -> tuple[Ints, Ints]:
    """Every row with every other row on the same side of its station. The other stations are sorted."""
    first = np.searchsorted(other_station, station, side="left")
    row, number = spread(np.searchsorted(other_station, station, side="right") - first)
    other_row = first[row] + number
    is_same_side = side[row] * other_side[other_row] >= 0
    return row[is_same_side], other_row[is_same_side]


def linear_sum(factors: Sequence[float], parts: Sequence[Ranges]) -> Ranges:
    """One sum for each step of each part. The parts have the same stations.

    Where the steps of two parts would make too many sums, the bounds of the second stand for its steps.
    """
    total = parts[0].times(factors[0])
    stations = np.count_nonzero(changes(total.station))
    for factor, part in zip(factors[1:], parts[1:], strict=True):
        is_too_many = len(total) * len(part) > _MOST_ROWS_AT_A_STATION * stations**2
        added = part.bounds() if is_too_many and total.has_alternatives and part.has_alternatives else part
        left, right = pairs(total.station, total.side, added.station, added.side)
        terms = [(total.low[left], total.high[left]), (added.low[right], added.high[right])]
        side = np.sign(total.side[left] + added.side[right])
        total = Ranges(total.station[left], side, *factored_range([1.0, factor], terms))
    return total


def envelope(factors: Sequence[float], parts: Sequence[Ranges]) -> Ranges:
    """Any one of the parts."""
    every = Ranges.join([part.times(factor) for factor, part in zip(factors, parts, strict=True)])
    every = every.take(np.argsort(every.station, kind="stable"))
    has_too_many = len(every) > _MOST_ROWS_AT_A_STATION * np.count_nonzero(changes(every.station))
    return every.bounds() if has_too_many else every


def range_sum(factors: Sequence[float], parts: Sequence[Ranges]) -> Ranges:
    """Each part acts only where it adds to the force, as pattern loads do."""
    bounds = [part.bounds() for part in parts]
    low, high = factored_range(factors, [(np.minimum(each.low, 0), np.maximum(each.high, 0)) for each in bounds])
    return replace(bounds[0], low=low, high=high)


def absolute_sum(factors: Sequence[float], parts: Sequence[Ranges]) -> Ranges:
    return _sum_of_peaks(factors, parts, power=1)


def srss(factors: Sequence[float], parts: Sequence[Ranges]) -> Ranges:
    """The square root of the sum of the squares, with either sign."""
    return _sum_of_peaks(factors, parts, power=2)


def _sum_of_peaks(factors: Sequence[float], parts: Sequence[Ranges], power: int) -> Ranges:
    bounds = [part.times(factor).bounds() for factor, part in zip(factors, parts, strict=True)]
    peaks = np.array([np.maximum(-each.low, each.high) for each in bounds])
    total = (peaks**power).sum(axis=0) ** (1 / power)
    return replace(bounds[0], low=-total, high=total)
