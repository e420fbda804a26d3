"""The concrete of a cross-section, as polygons of (y, z) points in mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from rcfe.errors import InputError
from rcfe.model.arrays import Bools, Floats
from rcfe.model.labelled import in_order
from rcfe.model.read_only import read_only_array

SLIVER = 1e-3  # of a polygon's area: an overlap under this is rounding in the coordinates


@dataclass(frozen=True, eq=False)
class Cell:
    """A convex part of the section with one closed stirrup round it. Cells lie within the outline and do not overlap.

    outline runs along the surface that the cover is measured from. wall is the least thickness if the cell is hollow.
    """

    outline: Floats
    wall: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "outline", read_only_array(self.outline))


@dataclass(frozen=True, eq=False)
class Geometry:
    """An outline with its holes and cells, about the centroid. Every polygon turns from +y towards +z.

    The first cell is the main one: it holds any inner stirrup legs. centroid is where the origin lies in the
    coordinates that the polygons were given in.
    """

    outline: Floats
    holes: tuple[Floats, ...]
    cells: tuple[Cell, ...]
    centroid: Floats

    def __post_init__(self) -> None:
        object.__setattr__(self, "outline", read_only_array(self.outline))
        object.__setattr__(self, "holes", tuple(map(read_only_array, self.holes)))
        object.__setattr__(self, "cells", tuple(self.cells))
        object.__setattr__(self, "centroid", read_only_array(self.centroid))

    @classmethod
    def of(
        cls, outline: ArrayLike, holes: Sequence[ArrayLike] = (), cells: Sequence[ArrayLike | Cell] = ()
    ) -> Geometry:
        """From polygons about any origin, turning either way. With no cells, the outline is the one cell."""
        outer, voids = _polygon(outline), [_polygon(hole) for hole in holes]
        _check_holes(outer, voids)
        area, *first_moments = _moments(outer)[:3] - sum(_moments(void)[:3] for void in voids)
        centroid = np.array(first_moments) / area
        centroid[np.abs(centroid) < 1e-9] = 0.0
        parts = [_cell(given, voids, centroid) for given in list(cells) or [outer]]
        geometry = cls(outer - centroid, tuple(void - centroid for void in voids), tuple(parts), centroid)
        check_cells(geometry)
        return geometry

    @cached_property
    def _net_moments(self) -> Floats:
        return _moments(self.outline) - sum(_moments(hole) for hole in self.holes)

    @property
    def area(self) -> float:
        return float(self._net_moments[0])

    @property
    def Iz(self) -> float:
        """∫y² dA of the gross concrete, in mm⁴: the one that resists Mz."""
        return float(self._net_moments[3])

    @property
    def Iy(self) -> float:
        """∫z² dA."""
        return float(self._net_moments[4])

    @property
    def Iyz(self) -> float:
        """∫yz dA."""
        return float(self._net_moments[5])

    @property
    def depth(self) -> float:
        return float(np.ptp(self.outline[:, 0]))

    @property
    def width(self) -> float:
        return float(np.ptp(self.outline[:, 1]))

    def contains(self, points: Floats) -> Bools:
        """Which of the points lie in the concrete."""
        starts, ends = self.edges
        y, z = points[:, :1], points[:, 1:]
        straddles = (starts[:, 0] > y) != (ends[:, 0] > y)
        rise = np.where(straddles, ends[:, 0] - starts[:, 0], 1.0)
        crossing = starts[:, 1] + (y - starts[:, 0]) / rise * (ends[:, 1] - starts[:, 1])
        return (straddles & (crossing > z)).sum(axis=1) % 2 == 1

    def clearance(self, points: Floats) -> Floats:
        """The distance from each point to the nearest surface: negative outside the concrete."""
        starts, ends = self.edges
        along, offset = ends - starts, points[:, None] - starts
        fraction = np.clip((offset * along).sum(axis=2) / (along**2).sum(axis=1), 0, 1)
        distance = np.linalg.norm(offset - fraction[..., None] * along, axis=2).min(axis=1)
        return np.where(self.contains(points), distance, -distance)

    @cached_property
    def edges(self) -> tuple[Floats, Floats]:
        """The start and end of every edge, with the concrete always on the same hand: holes run backwards."""
        rings = [self.outline, *(hole[::-1] for hole in self.holes)]
        ends = [np.roll(ring, -1, axis=0) for ring in rings]
        return read_only_array(np.vstack(rings)), read_only_array(np.vstack(ends))


def rectangle(b: float, h: float) -> Floats:
    """The corners of a rectangle b wide and h deep, about its centre."""
    return np.array([(h, -b), (h, b), (-h, b), (-h, -b)]) / 2


def regular_polygon(sides: int, across_flats: float) -> Floats:
    """The corners of a regular polygon about its centre, with a flat side on top."""
    angles = 2 * np.pi * (np.arange(sides) - 0.5) / sides
    return across_flats / 2 / np.cos(np.pi / sides) * np.column_stack([np.cos(angles), np.sin(angles)])


def polygon_area(polygon: Floats) -> float:
    """Negative if the polygon turns from +z towards +y."""
    return float(_moments(np.asarray(polygon, dtype=np.float64))[0])


def edge_lengths(polygon: Floats) -> Floats:
    """Edge i runs from corner i to corner i + 1."""
    return np.linalg.norm(np.roll(polygon, -1, axis=0) - polygon, axis=1)


def inward_normals(polygon: Floats) -> Floats:
    along = (np.roll(polygon, -1, axis=0) - polygon) / edge_lengths(polygon)[:, None]
    return np.column_stack([-along[:, 1], along[:, 0]])


def inset(polygon: Floats, distance: float) -> Floats:
    """A convex polygon, turning either way, with every edge moved inwards by the distance."""
    after = inward_normals(polygon) * (1 if polygon_area(polygon) >= 0 else -1)
    before = np.roll(after, 1, axis=0)
    return polygon + distance * (before + after) / (1 + (before * after).sum(axis=1))[:, None]


def depth_inside(polygon: Floats, points: Floats) -> Floats:
    """How far each point lies inside a convex polygon: negative outside it."""
    return ((points[:, None] - polygon) * inward_normals(polygon)).sum(axis=2).min(axis=1)


def is_convex(polygon: Floats) -> bool:
    return bool(depth_inside(polygon, polygon).min() >= -1e-6)


def check_cells(geometry: Geometry) -> None:
    """Refuse cells that would count concrete twice, or concrete that is not there. Messages number them from 1."""
    outlines = [cell.outline for cell in geometry.cells]
    if len(outlines) == 1 and np.array_equal(outlines[0], geometry.outline):
        return
    for number, cell in enumerate(outlines, 1):
        outside = polygon_area(cell) - _shared_area(geometry.outline, cell)
        if outside > SLIVER * polygon_area(cell):
            raise InputError(f"cells: {outside:,.0f} mm² of cell {number} lie outside the outline.")
        for hole in geometry.holes:
            if depth_inside(cell, hole).min() <= 0 and _shared_area(hole, cell) > SLIVER * polygon_area(cell):
                raise InputError(f"cells: the edge of cell {number} runs through a hole.")
    for (first, one), (second, other) in combinations(enumerate(outlines, 1), 2):
        shared = _shared_area(one, other)
        if shared > SLIVER * min(polygon_area(one), polygon_area(other)):
            raise InputError(
                f"cells: {first} and {second} overlap by {shared:,.0f} mm², which would be counted twice. "
                "Give the web over its full depth, and only the parts beside it as further cells."
            )


def _check_holes(outline: Floats, holes: Sequence[Floats]) -> None:
    if not holes:
        return
    solid = Geometry(outline, (), (), np.zeros(2))
    for number, hole in enumerate(holes, 1):
        if solid.clearance(hole).min() < -1e-6:
            raise InputError(f"holes: hole {number} is not inside the outline.")
    for (first, one), (second, other) in combinations(enumerate(holes, 1), 2):
        subject, window = (one, other) if is_convex(other) else (other, one)
        if is_convex(window) and _shared_area(subject, window) > SLIVER * polygon_area(window):
            raise InputError(f"holes: {first} and {second} overlap.")
    if sum(map(polygon_area, holes)) >= polygon_area(outline):
        raise InputError("holes: they leave no concrete.")


def _cell(given: ArrayLike | Cell, holes: Sequence[Floats], centroid: Floats) -> Cell:
    outline = _polygon(given.outline if isinstance(given, Cell) else given)
    if not is_convex(outline):
        raise InputError("the stirrups must follow a convex outline. Split the shape into convex cells.")
    depths = [float(depth_inside(outline, hole).min()) for hole in holes]
    walls = [depth for depth in depths if depth > 0]
    if isinstance(given, Cell) and given.wall:
        walls.append(given.wall)
    return Cell(outline - centroid, min(walls, default=None))


def _shared_area(polygon: Floats, convex: Floats) -> float:
    """The area of any polygon that lies inside a convex one, found by cutting it along each edge of that."""
    for corner, normal in zip(convex, inward_normals(convex), strict=True):
        depth = (polygon - corner) @ normal
        next_depth, step = np.roll(depth, -1), np.roll(polygon, -1, axis=0) - polygon
        crosses = (depth < 0) != (next_depth < 0)
        crossings = polygon + step * (depth / np.where(crosses, depth - next_depth, 1.0))[:, None]
        polygon = np.stack([polygon, crossings], axis=1)[np.column_stack([depth >= 0, crosses])]
        if len(polygon) < 3:
            return 0.0
    return polygon_area(polygon)


def _polygon(points: ArrayLike) -> Floats:
    polygon = in_order(points, ("y", "z"), "an outline")
    if polygon.ndim != 2 or polygon.shape[1] != 2 or not np.isfinite(polygon).all():
        raise InputError("an outline must be a list of (y, z) points.")
    polygon = polygon[edge_lengths(polygon) > 1e-9]
    if len(polygon) < 3 or abs(polygon_area(polygon)) < 1e-12:
        raise InputError("an outline must enclose an area.")
    return polygon if polygon_area(polygon) > 0 else polygon[::-1].copy()


def _moments(polygon: Floats) -> Floats:
    """The integrals of 1, y, z, y², z² and yz over a polygon."""
    (y0, z0), (y1, z1) = polygon.T, np.roll(polygon, -1, axis=0).T
    terms = [
        np.full_like(y0, 1 / 2),
        (y0 + y1) / 6,
        (z0 + z1) / 6,
        (y0 * y0 + y0 * y1 + y1 * y1) / 12,
        (z0 * z0 + z0 * z1 + z1 * z1) / 12,
        (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0) / 24,
    ]
    return np.array(terms) @ (y0 * z1 - y1 * z0)
