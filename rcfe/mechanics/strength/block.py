"""The block that the spatial crack cuts off, for n force sets at failure: the crack's path and the forces across it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from rcfe.mechanics.strength.resistance import Limits, Resistance
from rcfe.mechanics.strength.spatial import flow_per_stirrup
from rcfe.mechanics.strength.surface import PlaneStresses
from rcfe.mechanics.strength.zones import CompressedZones
from rcfe.model.arrays import Bools, Floats
from rcfe.model.failure import Crack, Face, NormalSection
from rcfe.model.forces import MY, MZ, VY, VZ, N

CLOSING = np.cos(np.radians(50))  # a face closes the crack if it looks this nearly towards the compressed zone


class Blocks:
    """Arrays are n x faces unless they say otherwise. Flows are in N/mm."""

    def __init__(self, resistance: Resistance, limits: Limits) -> None:
        self.resistance, self.forces, self.records, self.flows = resistance, limits.forces, limits.records, limits.flows
        self.along = np.column_stack([resistance.faces["along_y"], resistance.faces["along_z"]])
        self.middles = np.stack([self.flows["y"], self.flows["z"]], axis=-1)
        self.spans = self.flows["length"][..., None] * self.along
        flow = np.abs(self.flows["flow"])
        self.flowing = flow > 1e-9 * flow.max(axis=1, keepdims=True)

    @cached_property
    def stresses(self) -> PlaneStresses:
        """At the crack's middle section."""
        return self.resistance.stresses(np.column_stack([self.records[f"middle_{name}"] for name in ("n", "my", "mz")]))

    @cached_property
    def normal_stresses(self) -> PlaneStresses:
        return self.resistance.stresses(self.forces[:, [N, MY, MZ]])

    @cached_property
    def normal_zones(self) -> CompressedZones:
        sideways = np.abs(self.forces[:, VZ]) > np.abs(self.forces[:, VY])
        return CompressedZones.of(self.resistance.body.geometry, self.normal_stresses, np.eye(2)[sideways.astype(int)])

    @cached_property
    def zones(self) -> CompressedZones:
        """Of the spatial section. Where the zone carries shear flow, it is at least as deep as the tube."""
        zones = CompressedZones.of(self.resistance.body.geometry, self.stresses, self.normal_zones.direction)
        ring = self.resistance.rings[0]
        carries = (self._closing_towards(zones.direction) & self.flowing)[:, ring.faces].any(axis=1)
        return replace(zones, depth=np.maximum(zones.depth, carries * (ring.skin + self.flows["depth"][:, 0])))

    @cached_property
    def closing(self) -> Bools:
        return self._closing_towards(self.zones.direction)

    @cached_property
    def slopes(self) -> Floats:
        """cot θ of the crack. Where the steel carries nothing, it keeps the 45° at which it formed."""
        return np.where(self.flows["steel_flow"].any(axis=1, keepdims=True), self.flows["slope"], 1.0) * self.flowing

    @cached_property
    def q_sw(self) -> Floats:
        return np.abs(self.flows["steel_flow"]) / flow_per_stirrup.py_func(self.flows["slope"])  # type: ignore[attr-defined]

    @cached_property
    def stirrup_flow(self) -> Floats:
        return np.sign(self.flows["steel_flow"]) * self.q_sw * self.flows["slope"]

    @cached_property
    def dowel_flow(self) -> Floats:
        return self.flows["steel_flow"] - self.stirrup_flow

    @cached_property
    def interlock_flow(self) -> Floats:
        return self.flows["flow"] - self.flows["steel_flow"]

    @cached_property
    def advances(self) -> Floats:
        """How far the cut moves along the member on each face. The closing faces bring it back to its start."""
        return self._advances_with(self.slopes)

    @cached_property
    def starts(self) -> Floats:
        """x of the cut at the start of each face. The crack ends at I–I, and lies where the moment is lower."""
        forwards = (self.forces[:, MZ] * self.forces[:, VY] > self.forces[:, MY] * self.forces[:, VZ])[:, None]
        starts = np.where(forwards, np.maximum(-self.advances, 0), np.minimum(-self.advances, 0))  # inner legs
        for ring in self.resistance.rings:
            x = np.cumsum(self.advances[:, ring.faces], axis=1) - self.advances[:, ring.faces]
            starts[:, ring.faces] = x - np.where(forwards, x.min(axis=1, keepdims=True), x.max(axis=1, keepdims=True))
        return starts

    @cached_property
    def projections(self) -> Floats:
        """c, one for each force set."""
        return self.projection_with(self.slopes)

    def projection_with(self, slopes: Floats) -> Floats:
        """c of cracks that keep their compressed zones but take other slopes."""
        return np.ptp(np.cumsum(self._advances_with(slopes)[:, self.resistance.rings[0].faces], axis=1), axis=1)

    @cached_property
    def schemes(self) -> list[str]:
        flow = (self.flows["flow"] * self.flowing)[:, self.resistance.rings[0].faces]
        both_ways = (flow.min(axis=1) < 0) & (flow.max(axis=1) > 0)
        return np.select([both_ways, flow.any(axis=1)], ["B", "A"], "normal").tolist()

    @cached_property
    def cases(self) -> list[str]:
        return self.zones.case()

    @cached_property
    def shares(self) -> Floats:
        """n x 2: the fractions of the shear force and of the torque that flow through the compressed zone of I–I."""
        covered, flows = self.normal_zones.covered(self.middles, self.spans), self.flows
        shear = self.forces[:, [VY, VZ]]
        of_shear = (flows["per_vy"] * shear[:, :1] + flows["per_vz"] * shear[:, 1:]) * np.einsum(
            "nmk,nk->nm", self.spans, shear
        )
        arms = self.middles[..., 0] * self.spans[..., 1] - self.middles[..., 1] * self.spans[..., 0]
        of_torque = flows["per_torque"] * arms * (np.abs(self.records["torque"]) > 1e-3)[:, None]
        return np.column_stack(
            [(part * covered).sum(axis=1) / (part.sum(axis=1) + 1e-300) for part in (of_shear, of_torque)]
        )

    def normal_section(self, row: int) -> NormalSection:
        return NormalSection(
            x=float(self.normal_zones.depth[row]),
            utilisation=float(self.records["normal"][row]),
            shear_stress=float(self.records["shear_stress"][row]),
            shear_share=float(self.shares[row, 0]),
            torque_share=float(self.shares[row, 1]),
            concrete_force=float(self.normal_stresses.concrete[row, 0]),
            bar_stresses=self.normal_stresses.bars[row],
            compressed_zone=self.normal_zones.polygon(self.resistance.body.geometry.outline, row),
        )

    def crack(self, row: int) -> Crack:
        resistance, lengths, closing = self.resistance, self.flows["length"][row], self.closing[row]
        main = resistance.rings[0].faces
        stress = self.q_sw[row] / np.maximum(resistance.faces["stirrups"], 1e-300) * resistance.body.stirrup_steel.fyd
        columns = (
            lengths,
            closing,
            self.flows["flow"][row],
            self.slopes[row],
            self.q_sw[row],
            stress,
            self.interlock_flow[row],
            self.dowel_flow[row],
        )
        faces = tuple(map(Face, resistance.face_names, *(column.tolist() for column in columns), strict=True))
        # The broken compressed zone crosses its own width at 45°, and runs along the member for the rest of c.
        projection = float(self.projections[row])
        middle = min(projection, float(np.linalg.norm(closing[main] @ self.spans[row, main])))
        return Crack(
            projection=projection,
            case=self.cases[row],
            scheme=self.schemes[row],
            x_B=float(self.zones.depth[row]),
            l1=(projection - middle) / 2,
            l2=middle,
            l3=(projection - middle) / 2,
            tube_depth=float(self.flows["depth"][row, 0]),
            dowel=float(np.abs(self.dowel_flow[row]) @ (lengths * ~closing)) / 1e3,
            interlock=float(np.abs(self.interlock_flow[row]) @ (lengths * ~closing)) / 1e3,
            q_sw={face.name: face.q_sw for face in faces},
            faces=faces,
            bar_stresses=self.stresses.bars[row],
            compressed_zone=self.zones.polygon(resistance.body.geometry.outline, row),
            path=self.path(row),
        )

    def path(self, row: int) -> Floats:
        """The crack on the surface of the main cell, from one edge of the compressed zone round to the other."""
        ring = self.resistance.rings[0]
        closing = self.closing[row, ring.faces].tolist()
        first = next(index for index, closes in enumerate(closing) if closing[index - 1] and not closes)
        corners = np.arange(first, first + closing.count(False) + 1) % len(closing)
        return np.column_stack([self.starts[row, corners], ring.outline[corners]])

    def _advances_with(self, slopes: Floats) -> Floats:
        lean = np.sign(np.where(self.flows["steel_flow"] != 0, self.flows["steel_flow"], self.flows["flow"]))
        advances = -lean * slopes * self.flowing * self.flows["length"] * ~self.closing
        for ring in self.resistance.rings:
            lengths = (self.flows["length"] * self.closing)[:, ring.faces]
            advances[:, ring.faces] -= (
                advances[:, ring.faces].sum(axis=1, keepdims=True) * lengths / lengths.sum(axis=1, keepdims=True)
            )
        return advances

    def _closing_towards(self, directions: Floats) -> Bools:
        facing = directions @ np.column_stack([self.along[:, 1], -self.along[:, 0]]).T
        closing = np.zeros(facing.shape, dtype=bool)
        for ring in self.resistance.rings:
            closing[:, ring.faces] = facing[:, ring.faces] >= np.minimum(
                CLOSING, facing[:, ring.faces].max(axis=1, keepdims=True)
            )
        return closing
