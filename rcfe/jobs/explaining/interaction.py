"""The T–M interaction curve of a section under the other forces that act on it, with the demand.

The demand lies inside the curve exactly when the section holds. To make sure of that whatever the number of points,
each demand's own limit, where its T and M would meet the curve if they alone grew, is one of the curve's points.
Points are (M, T) in kN·m, with T reversed where the demand's torque is negative.
"""

from typing import TYPE_CHECKING

import numpy as np

from rcfe.model.arrays import Floats, Ints
from rcfe.model.forces import MY, MZ, T
from rcfe.results.working import NO_CURVE, UNBOUNDED, InteractionCurve, Interactions

if TYPE_CHECKING:
    from rcfe.sections.section import Section

FINE_RAYS, COARSE_RAYS = 49, 25
SHARING_STEP = 0.02  # of the section's strength under each force alone
SHARING_TOLERANCE = 0.03  # how far a demand's own limit may lie from a curve that it borrows


def interaction_under(section: "Section", forces: Floats) -> Interactions | str:
    """For a few force sets, each with a fine curve."""
    return interactions(section, forces, section.utilisations(forces), fine=len(forces))


def interactions(section: "Section", forces: Floats, utilisation: Floats, fine: int) -> Interactions | str:
    """The first `fine` demands get a fine curve each. The rest get coarse ones, shared where the others nearly match.

    A plugin's own mechanics may set no limit on the torque or on the moment, and then there is no curve.
    """
    count, rows = len(forces), np.arange(len(forces))
    planes = _Planes(section, forces)
    if not planes.bounded:
        return UNBOUNDED
    holds = utilisation <= 1
    loaded = np.abs(planes.demand / planes.scale).max(axis=1) > 1e-9
    reach = np.full(count, np.nan)
    reach[loaded] = _reach(section, (forces - planes.others)[loaded], planes.others[loaded])
    others_alone = np.zeros(count)
    doubtful = ~(reach > 0)
    others_alone[doubtful] = section.utilisations(planes.others[doubtful])
    reach_agrees = (reach > 0) & ((reach >= 1) == holds)
    from_origin = np.where(loaded, reach_agrees, holds)
    has_limit = from_origin & np.isfinite(reach)
    limit = np.where(has_limit[:, None], planes.demand, np.nan) * reach[:, None]

    curves: list[InteractionCurve] = []
    curve, slot = np.full(count, NO_CURVE), np.zeros(count, dtype=np.int64)

    def trace(owners: Ints, rays: int, round_demand: bool = False) -> Floats:
        points = planes.trace(owners, planes.others[owners], rays, round_demand)
        curve[owners] = len(curves) + np.arange(len(owners))
        slot[owners] = planes.slots(owners, rays)
        curves.extend(map(InteractionCurve, points, planes.others[owners], strict=True))
        return points

    trace(rows[from_origin & (rows < fine)], FINE_RAYS)
    trace(rows[holds & ~from_origin], FINE_RAYS, round_demand=True)
    rest = rows[from_origin & (rows >= fine)]
    first, group = planes.alike(rest)
    shared = trace(rest[first], COARSE_RAYS)[group]
    curve[rest], slot[rest] = curve[rest[first]][group], planes.slots(rest, COARSE_RAYS)
    astray = _miss(shared, slot[rest], limit[rest]) > SHARING_TOLERANCE
    astray[first] = False
    trace(rest[astray], COARSE_RAYS)

    _, first, reference = np.unique(planes.moment * planes.sign, return_index=True, return_inverse=True)
    alone = list(planes.trace(first, np.zeros((len(first), 6)), FINE_RAYS))
    return Interactions(
        holds, planes.moment, planes.sign, planes.demand, limit, slot, curve, others_alone, reference, curves, alone
    )


class _Planes:
    """Each demand's plane: the torque, and whichever moment takes more of the section's strength."""

    def __init__(self, section: "Section", forces: Floats) -> None:
        self._section = section
        alone = section.strengths(np.vstack([np.eye(6), -np.eye(6)])).load_factor.reshape(2, 6).max(axis=0)
        self._strength = np.where(np.isfinite(alone) & (alone > 0), alone, 1.0)
        share = np.abs(forces) / self._strength
        rows = np.arange(len(forces))
        self.moment = np.where(share[:, MY] > share[:, MZ] + 1e-9, MY, MZ)
        self.bounded = bool(np.isfinite(alone[[T, *np.unique(self.moment)]]).all())
        self.sign = np.where(share[:, T] > 1e-9, np.sign(forces[:, T]), 1.0)
        self.demand = np.column_stack([forces[rows, self.moment], np.abs(forces[:, T])])
        self.scale = np.column_stack([self._strength[self.moment], np.full(len(forces), self._strength[T])])
        self.others = forces.copy()
        self.others[:, T] = self.others[rows, self.moment] = 0.0

    def trace(self, rows: Ints, held: Floats, rays: int, round_demand: bool = False) -> Floats:
        """rows x rays x 2: the limits along a half fan from the origin, or a whole one from the demand."""
        angles = np.linspace(0, 2 * np.pi if round_demand else np.pi, rays)
        fan = np.column_stack([np.cos(angles), np.sin(angles)]).round(12)
        directions = fan * self.scale[rows, None]
        centres = np.broadcast_to(self.demand[rows, None] if round_demand else 0.0, directions.shape)
        fixed = self._as_forces(rows, centres) + np.repeat(held, rays, axis=0)
        reach = _reach(self._section, self._as_forces(rows, directions), fixed)
        return centres + directions * np.minimum(reach, 100).reshape(len(rows), rays, 1)

    def slots(self, rows: Ints, rays: int) -> Ints:
        """The first ray beyond each demand."""
        moment, torque = (self.demand[rows] / self.scale[rows]).T
        return np.clip(np.ceil(np.arctan2(torque, moment) / np.pi * (rays - 1)), 1, rays - 1).astype(np.int64)

    def alike(self, rows: Ints) -> tuple[Ints, Ints]:
        """Groups of the rows whose other forces nearly match: the first of each group, and the group of each row."""
        steps = np.rint(self.others[rows] / self._strength / SHARING_STEP) + 0.0
        keys = np.column_stack([steps, self.moment[rows] * self.sign[rows]])
        _, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return first, group.ravel()

    def _as_forces(self, rows: Ints, points: Floats) -> Floats:
        forces = np.zeros((*points.shape[:2], 6))
        forces[np.arange(len(rows)), :, self.moment[rows]] = points[..., 0]
        forces[..., T] = points[..., 1] * self.sign[rows, None]
        return forces.reshape(-1, 6)


def _reach(section: "Section", growing: Floats, fixed: Floats) -> Floats:
    return section.strengths(growing, fixed).load_factor if len(growing) else np.empty(0)


def _miss(curves: Floats, slot: Ints, limit: Floats) -> Floats:
    """How far each limit lies from the side of its curve that its ray crosses, as a fraction of its distance."""
    rows = np.arange(len(curves))
    start, side = curves[rows, slot - 1], curves[rows, slot] - curves[rows, slot - 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        fraction = _cross(start, side) / _cross(limit, side)
    return np.where(np.isnan(limit[:, 0]), 0.0, np.nan_to_num(np.abs(fraction - 1), nan=np.inf))


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
