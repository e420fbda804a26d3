"""The compressed zone of a plane section."""

from dataclasses import dataclass

import numpy as np

from rcfe.mechanics.strength.surface import PlaneStresses
from rcfe.model.arrays import Floats
from rcfe.model.geometry import Geometry

SQUARE_ON = np.cos(np.radians(10))  # a zone within this of an axis lies on that face


@dataclass(frozen=True, eq=False)
class CompressedZones:
    """For n plane sections: the zone's direction (y, z), where the concrete ends that way, and the zone's depth."""

    direction: Floats
    top: Floats
    depth: Floats

    @classmethod
    def of(cls, geometry: Geometry, stresses: PlaneStresses, fallback: Floats) -> CompressedZones:
        """fallback is the direction where the plane gives none: nothing is compressed, or all of it equally."""
        centre, shortening = stresses.plane[:, 0], stresses.plane[:, [2, 1]] * (1, -1)
        slope = np.linalg.norm(shortening, axis=1)
        compressed = -stresses.concrete[:, 0] > 1e-9 * np.abs(stresses.bars).max(axis=1)
        tilted = compressed & (slope * geometry.depth > 1e-8)
        slope = np.where(tilted, slope, 1e-300)
        direction = np.where(tilted[:, None], shortening / slope[:, None], fallback)
        heights = direction @ geometry.outline.T
        top = heights.max(axis=1)
        depth = np.clip(top - centre / slope, 0.0, top - heights.min(axis=1))
        return cls(direction, top, np.where(compressed, depth, 0.0))

    def case(self) -> list[str]:
        up, across = self.direction.T
        return np.select(
            [up > SQUARE_ON, up < -SQUARE_ON, np.abs(across) > SQUARE_ON], ["1", "inverted", "2"], "skewed"
        ).tolist()

    def polygon(self, outline: Floats, row: int) -> Floats:
        """The part of the outline that the zone covers."""
        if self.depth[row] == 0:
            return np.empty((0, 2))
        inside = (outline @ self.direction[row] - (self.top[row] - self.depth[row]) + 1e-9).tolist()
        corners = []
        for index, now in enumerate(inside):
            before = inside[index - 1]
            if (before > 0) != (now > 0):
                corners.append(outline[index - 1] + before / (before - now) * (outline[index] - outline[index - 1]))
            if now > 0:
                corners.append(outline[index])
        return np.array(corners)

    def covered(self, middles: Floats, spans: Floats) -> Floats:
        """The fraction of each of n x m lines, given by their middles and their vectors, that lies in the zone."""
        inside = np.einsum("nmk,nk->nm", middles, self.direction) - (self.top - self.depth)[:, None]
        rise = np.abs(np.einsum("nmk,nk->nm", spans, self.direction))
        return np.clip(0.5 + inside / np.maximum(rise, 1e-9), 0.0, 1.0)
