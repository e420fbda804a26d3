"""A convex outline as the straight faces that bound it, to find where a bar lies at a given distance from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcfe.model.arrays import Bools, Floats
from rcfe.model.geometry import edge_lengths, inward_normals, is_convex, polygon_area, rectangle

_SMALL = 1e-9
_GENTLE = np.cos(np.radians(44))  # a face that slopes less than this is a top or a bottom, and not a side
_WIDE = 0.25  # of the width: a level face as wide as this is the whole top


@dataclass(frozen=True, eq=False)
class Faces:
    """The inside is where normals @ (y, z) <= offsets. The normals point outwards, and turn from +y towards +z."""

    normals: Floats
    offsets: Floats

    @classmethod
    def of(cls, outline: Floats) -> Faces:
        """An outline that is not convex stands for the rectangle round it."""
        polygon = np.asarray(outline, dtype=np.float64)
        polygon = polygon[edge_lengths(polygon) > _SMALL]
        if polygon_area(polygon) < 0:
            polygon = polygon[::-1]
        if len(polygon) < 3 or not is_convex(polygon):
            low, high = polygon.min(axis=0), polygon.max(axis=0)
            polygon = rectangle(*(high - low)[::-1]) + (low + high) / 2
        normals = -inward_normals(polygon)
        turns = _cross(np.roll(normals, 1, axis=0), normals) > _SMALL
        return cls(normals[turns], (normals * polygon).sum(axis=1)[turns])

    @cached_property
    def corners(self) -> Floats:
        """Face i runs from corner i to corner i + 1."""
        before, offset_before = np.roll(self.normals, 1, axis=0), np.roll(self.offsets, 1)
        y = offset_before * self.normals[:, 1] - self.offsets * before[:, 1]
        z = self.offsets * before[:, 0] - offset_before * self.normals[:, 0]
        return np.column_stack([y, z]) / _cross(before, self.normals)[:, None]

    @cached_property
    def lengths(self) -> Floats:
        """Negative for a face whose neighbours meet before they reach it."""
        return _cross(self.normals, np.roll(self.corners, -1, axis=0) - self.corners)

    @cached_property
    def top(self) -> Bools:
        """Which faces form the top: a wide level one, or else all that slope gently. None if the top is pointed."""
        level = self.normals[:, 0] > 1 - _SMALL
        wide = self.lengths >= _WIDE * np.ptp(self.corners[:, 1])
        return level if (level & wide).any() else self.normals[:, 0] > _GENTLE

    def mirrored(self, axis: int) -> Faces:
        """With y reversed for axis 0, and z for axis 1."""
        signs = np.where(np.arange(2) == axis, -1.0, 1.0)
        return Faces(self.normals[::-1] * signs, self.offsets[::-1])

    def moved_in(self, distances: float | Floats) -> Faces | None:
        """Each face moved inwards, without those that then vanish, as a small chamfer does. None if nothing is left."""
        faces = Faces(self.normals, self.offsets - distances)
        while faces.lengths.min() < -_SMALL:
            kept = np.arange(len(faces.offsets)) != faces.lengths.argmin()
            faces = Faces(faces.normals[kept], faces.offsets[kept])
            if _cross(np.roll(faces.normals, 1, axis=0), faces.normals).min() < _SMALL:
                return None
        return faces

    def cut_level(self, span: float, distance: float) -> Faces:
        """With a level face over a pointed top, so placed that a row at the distance from the faces is `span` long."""
        ring = self.moved_in(distance)
        if ring is None:
            return self
        heights = np.unique(ring.corners[:, 0])[::-1]
        widths = ring.rightmost(heights, 0.0) + ring.mirrored(1).rightmost(heights, 0.0)
        widening = slice(widths.argmax() + 1)
        level = np.interp(span, widths[widening], heights[widening]) + distance
        normals, offsets = np.vstack([self.normals, (1.0, 0.0)]), np.append(self.offsets, level)
        order = np.argsort(np.arctan2(normals[:, 1], normals[:, 0]))
        return Faces(normals[order], offsets[order])

    def ends_of_top(self, distance: float, depth: float) -> tuple[float, float]:
        """The range of z along the top, at the distance from the faces and a further depth below the top.

        The bottom is left out of account: a thin flange may have less room below its bars than above them.
        """
        size = np.ptp(self.corners, axis=0).max()
        bottom = self.normals[:, 0] < -_GENTLE
        distances = np.where(bottom & ~self._beside_top(), -size, distance + depth * self.top)
        ring = self.moved_in(distances)
        if ring is None:  # too narrow: the ends pass each other
            return self.corners[:, 1].min() + distance, self.corners[:, 1].max() - distance
        outside_top = ring.corners @ self.normals[self.top].T - (self.offsets - distances)[self.top]
        nearness = outside_top.max(axis=1, initial=-np.inf)
        on_top = ring.corners[nearness >= nearness.max() - 1e-6, 1]
        return on_top.min(), on_top.max()

    def highest(self, z: Floats, distances: Floats, depth: float) -> Floats:
        """At each z, the highest y that is its distance from the faces and a further depth below the top."""
        return self._furthest(0, z, distances[:, None] + depth * self.top)

    def rightmost(self, y: Floats, distances: float | Floats) -> Floats:
        """At each y, the largest z that is its distance from the faces."""
        return self._furthest(1, y, np.reshape(distances, (-1, 1)))

    def _furthest(self, axis: int, other: Floats, distances: Floats) -> Floats:
        facing = self.normals[:, axis] > 1e-6
        room = self.offsets - distances - other[:, None] * self.normals[:, 1 - axis]
        return (room[:, facing] / self.normals[facing, axis]).min(axis=1)

    def _beside_top(self) -> Bools:
        return np.roll(self.top, 1) | np.roll(self.top, -1)


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
