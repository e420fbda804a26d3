"""The symmetric section that bends as an L does when its slab holds it straight.

With no sideways curvature, strain depends on the height alone. So concrete and bars may be moved sideways, and an L
bends as the T with the same flange.
"""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from rcfe.model.arrays import Floats
from rcfe.model.body import Body
from rcfe.model.geometry import Geometry, depth_inside
from rcfe.model.reinforcement import Bar
from rcfe.sections.section import Section

_made: WeakKeyDictionary[Section, Section] = WeakKeyDictionary()


class _Straightened(Section):
    """It stands in for another section's stiffness, and is never shown or saved."""

    type = "straightened"

    concrete_shape: Any

    def shape(self) -> Geometry:
        return self.concrete_shape

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return ()


def straightened(section: Section, web: Floats) -> Section:
    """web is the outline of the section's web. What stands out beside it is shared between its two sides."""
    if section not in _made:
        body = section.body
        middle = float(web[:, 1].min() + web[:, 1].max()) / 2
        centred_web = web - (0.0, middle)
        cells = [centred_web, *_flange_cells(body, web, middle)]
        _made[section] = _Straightened(
            concrete_shape=Geometry.of(_centred(body.geometry), cells=cells),
            bars=_bars(body, web, middle),
            cover=body.cover,
            concrete=body.concrete,
            steel=body.steel,
            stirrups=body.stirrups,
            name=section.label,
        )
    return _made[section]


def _halved(z: Floats, web: Floats, middle: float) -> Floats:
    """The distance from the web's middle, once the outstand is half as wide."""
    return (np.abs(z - middle) + np.ptp(web[:, 1]) / 2) / 2


def _flange_cells(body: Body, web: Floats, middle: float) -> list[Floats]:
    cells = []
    for outline in (cell.outline for cell in body.geometry.cells if cell.outline is not web):
        half = np.column_stack([outline[:, 0], _halved(outline[:, 1], web, middle)])
        if np.ptp(half[:, 1]) > 3 * body.hoop_depth:  # or it has no room for a stirrup
            cells += [half, half * (1, -1)]
    return cells


def _bars(body: Body, web: Floats, middle: float) -> list[Bar]:
    """The bars of an outstand go to either side in turn."""
    points = body.bar_points
    z = points[:, 1] - middle
    outside = np.flatnonzero(depth_inside(web, points) < 0)
    outside = outside[np.lexsort(points[outside].T[::-1])]
    z[outside] = _halved(points[outside, 1], web, middle) * np.resize([1.0, -1.0], len(outside))
    return [replace(bar, z=across) for bar, across in zip(body.bars, z.tolist(), strict=True)]


def _centred(geometry: Geometry) -> Floats:
    """The outline that has the same width at every height, and is symmetric."""
    starts, ends = geometry.edges
    rise = ends[:, 0] - starts[:, 0]
    side = []
    for low, high in pairwise(np.unique(np.round(starts[:, 0], 6))):
        middle = (low + high) / 2
        cut = (starts[:, 0] < middle) != (ends[:, 0] < middle)
        for y in (low, high):
            z = starts[cut, 1] + (y - starts[cut, 0]) / rise[cut] * (ends[cut, 1] - starts[cut, 1])
            side.append((y, abs(z @ np.sign(rise[cut])) / 2))
    half = np.round(side, 6)
    return np.vstack([half, half[::-1] * (1, -1)])
