"""Gives each strip of squares its stirrups and its share of the shear forces and of the torque. In kN and m."""

from itertools import batched, groupby
from typing import Any

import numpy as np

from rcfe.mechanics.rigidity.squares import Squares, Tube
from rcfe.model.arrays import Floats
from rcfe.model.body import Body

# A strip's place, length and arm are taken on the stirrups' centreline.
# share_y and share_z are its force under a unit Vy and Vz; flow_share is a first guess at its flow under a unit torque.
_OF_STRIP = ("y", "z", "length", "arm", "area", "stiffness", "longest", "share_y", "share_z", "flow_share")
STRIP = np.dtype(
    [(name, "f8") for name in _OF_STRIP]
    + [(name, "f8") for name in ("along_y", "along_z", "steel_length")]  # its stirrups' direction, and their length
    + [("cell", "i8")]
)
# The kernels work on a band of strips, of which the processor takes several at a time. A band has `count` strips of
# one cell. Its squares run from first up to last, in layers of `width`: one of each strip, then the next of each.
# An inner web is a band of one strip, whose many squares fill the spare places too.
BAND_WIDTH = 32
BAND = np.dtype(
    [(name, "f8", BAND_WIDTH) for name in _OF_STRIP]
    + [(name, "u8") for name in ("count", "width", "first", "last")]
    + [("cell", "i8")]
)
MM, MPA = 1e-3, 1e3  # in m and kPa
INNER_DEPTH = 1 / 3  # of a strip: the concrete beyond it can serve inner legs


def lay_strips(body: Body, mesh: Squares) -> tuple[Floats, Any, Floats]:
    """The table of squares, the bands, and the torque about the centroid with which they carry a unit Vy and Vz."""
    stirrups, steel = body.stirrups, body.stirrup_steel
    inner_legs = np.array([stirrups.legs_y, stirrups.legs_z]) - 2 if stirrups else np.zeros(2)
    squares = [np.dstack([tube.points * MM, tube.areas * MM**2, tube.arms * MM]) for tube in mesh.tubes]
    shares, inner_shares = _shear_shares(mesh.tubes, inner_legs)
    enclosed = np.array([tube.hoop_arm * tube.hoop_lengths.sum() * MM**2 for tube in mesh.tubes])
    twisting = enclosed * np.array([tube.hoop_arm for tube in mesh.tubes])
    flows = twisting / twisting.sum() / enclosed

    groups: list[Floats] = []
    parts = []
    for axis in np.flatnonzero(inner_legs).tolist():
        share_of_legs = inner_legs[axis] / (inner_legs[axis] + 2)
        groups.append(_inner_web(mesh.tubes[0], squares[0], axis, share_of_legs))
        parts.append(_inner_strip(mesh.tubes[0], axis, inner_legs[axis], inner_shares[axis]))
    for cell, tube in enumerate(mesh.tubes):
        groups.extend(squares[cell])
        parts.append(_tube_strips(tube, cell, shares[cell], flows[cell]))

    strips = np.concatenate(parts)
    area_per_length = stirrups.area / stirrups.spacing * MM if stirrups else 0.0
    strips["stiffness"] = steel.E * MPA * area_per_length * strips["steel_length"]
    strips["longest"] = steel.fy / steel.E
    strips["area"] = [group[:, 2].sum() for group in groups]
    strips["area"] = np.maximum(strips["area"], 1e-3 * strips["area"].mean())
    bands, in_layers = _in_bands(strips, groups)

    flanges = np.column_stack([mesh.flange_points * MM, mesh.flange_areas * MM**2, 0 * mesh.flange_areas])
    torque_arms = strips["y"] * strips["along_z"] - strips["z"] * strips["along_y"]
    eccentricity = np.array([strips["share_y"] @ torque_arms, strips["share_z"] @ torque_arms])
    return np.vstack([in_layers, flanges]).T.copy(), bands, np.where(np.abs(eccentricity) < 1e-12, 0.0, eccentricity)


def _in_bands(strips: Any, squares: list[Floats]) -> tuple[Any, Floats]:
    """The bands, and the strips' squares in their order. The strip of an inner web has no length round its cell."""
    alike = groupby(range(len(strips)), key=lambda strip: strips["cell"][strip] if strips["length"][strip] else ~strip)
    chosen = [list(some) for _, group in alike for some in batched(group, BAND_WIDTH, strict=False)]
    bands, in_order = np.zeros(len(chosen), BAND), []
    for band, own in zip(bands, chosen, strict=True):
        layers = np.stack([squares[strip] for strip in own], axis=1)
        layers = layers if strips["length"][own[0]] else _in_full_layers(layers[:, 0])
        band["cell"], band["count"], band["width"] = strips["cell"][own[0]], len(own), layers.shape[1]
        for name in _OF_STRIP:
            band[name][: len(own)] = strips[name][own]
        in_order.append(layers.reshape(-1, 4))
    bands["last"] = np.cumsum([len(own) for own in in_order])
    bands["first"][1:] = bands["last"][:-1]
    return bands, np.vstack(in_order)


def _in_full_layers(squares: Floats) -> Floats:
    """The last layer is made up with copies of the last square that have no area."""
    padded = np.pad(squares, ((0, -len(squares) % BAND_WIDTH), (0, 0)), mode="edge")
    padded[len(squares) :, 2] = 0.0
    return padded.reshape(-1, BAND_WIDTH, 4)


def _tube_strips(tube: Tube, cell: int, shares: Floats, flow: float) -> Any:
    strips = np.zeros(len(tube.tangents), STRIP)
    strips["y"], strips["z"] = tube.hoop_points.T * MM
    strips["along_y"], strips["along_z"] = tube.tangents.T
    strips["share_y"], strips["share_z"] = shares.T
    strips["length"] = strips["steel_length"] = tube.hoop_lengths * MM
    strips["arm"], strips["flow_share"], strips["cell"] = tube.hoop_arm * MM, flow, cell
    return strips


def _inner_strip(tube: Tube, axis: int, legs: float, shares: Floats) -> Any:
    """One strip in the middle of a tube for all its inner legs along an axis. It is no part of the closed loop."""
    strip = np.zeros(1, STRIP)
    strip["y"], strip["z"] = np.average(tube.hoop_points, axis=0, weights=tube.hoop_lengths) * MM
    strip["along_y"], strip["along_z"] = np.eye(2)[axis]
    strip["share_y"], strip["share_z"] = shares
    two_legs = tube.tangents[:, axis] ** 2 @ tube.hoop_lengths * MM
    strip["steel_length"] = legs / 2 * two_legs
    return strip


def _shear_shares(tubes: tuple[Tube, ...], inner_legs: Floats) -> tuple[list[Floats], Floats]:
    """The force in each strip of each tube, and in the two inner webs, under a unit Vy and a unit Vz.

    The legs of a cell share alike, as far as they run along the force. Cells share by the square of their extent.
    """
    weights = [np.ptp(tube.hoop_points, axis=0) ** 2 for tube in tubes]
    shares = []
    for tube, weight in zip(tubes, weights, strict=True):
        flows = tube.tangents - np.average(tube.tangents, axis=0, weights=tube.hoop_lengths)
        shares.append(flows * weight * tube.hoop_lengths[:, None])
    inner = np.diag(inner_legs / 2 * (tubes[0].tangents * shares[0]).sum(axis=0))
    outer = sum(tube.tangents.T @ share for tube, share in zip(tubes, shares, strict=True))
    to_unit = np.linalg.inv(inner + outer)
    return [share @ to_unit for share in shares], inner @ to_unit


def _inner_web(tube: Tube, squares: Floats, axis: int, share: float) -> Floats:
    """The squares that serve inner legs along an axis, taken out of the strips that the same shear leaves idle."""
    deep = np.where(tube.depths > INNER_DEPTH, np.minimum(3 * share * tube.depths, 0.9), 0.0)
    taken = tube.areas * MM**2 * np.outer(tube.tangents[:, 1 - axis] ** 2, deep)
    squares[..., 2] -= taken
    used = taken > 1e-9 * taken.max()
    return np.column_stack([squares[used][:, :2], taken[used], np.zeros(used.sum())])
