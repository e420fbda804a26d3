"""The bars at each face of a section, and which face the forces stretch. In N and mm."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from rcfe.kit import Floats
from rcfe_code_parts.actions import MEGA, Actions, Mask
from rcfe_code_parts.cache import per_object
from rcfe_code_parts.core import Core

Indices = NDArray[np.intp]

LEVER_ARM = 0.9  # of the effective depth
BOTTOM, TOP, SIDES = 0, 1, (2, 3)  # a face's number is 2·axis, plus 1 at the + end of that axis
FACE_DIRECTIONS = np.array([(-1.0, 0.0), (1.0, 0.0), (0.0, -1.0), (0.0, 1.0)])
_LAYER_GAP = 40.0  # mm: layers no further apart than this and two diameters belong together
_STRAY_STRESS, _NO_STRESS = 0.1, 0.01  # of the tensile strength


@dataclass(frozen=True, eq=False)
class Face:
    """The tension bars of n faces.

    web_area has those in the web, and area those in its flanges too. depth is the effective depth, 0.8 h with no bars,
    and width the web's least between the chords. cover is clear, to the outer layer, and spacing the widest in that
    layer. strip_spacing is what those bars would have as part of a wider slab. diameter is Σφ²/Σφ, and reach how far
    the bars lie to the side.
    """

    web_area: Floats
    area: Floats
    height: Floats
    depth: Floats
    width: Floats
    cover: Floats
    spacing: Floats
    strip_spacing: Floats
    diameter: Floats
    thinnest: Floats
    thickest: Floats
    reach: Floats


def faces(core: Core, numbers: Indices) -> Face:
    """The faces of these numbers."""
    return Face(*_table(core)[:, numbers])


def stretched_face(core: Core, actions: Actions, tensile_strength: float) -> tuple[Indices, Mask]:
    """The face that bending stretches most, and where it is really in tension.

    The stress of the plain concrete tells. A tenth of the tensile strength is taken for a stray moment, unless the face
    is the one that the member's largest moment stretches.
    """
    geometry, setting = core.body.geometry, actions.setting
    (bottom, left), (top, right) = geometry.outline.min(axis=0), geometry.outline.max(axis=0)
    by_Mz, by_My = -actions.Mz / geometry.Iz, actions.My / geometry.Iy * ~actions.in_slab
    stresses = np.column_stack([by_Mz * bottom, by_Mz * top, by_My * left, by_My * right])
    numbers = stresses.argmax(axis=1)
    stress = stresses.max(axis=1) - actions.compression / geometry.area

    largest = np.fmax(np.fmax(setting.sagging, setting.hogging) * MEGA, np.abs(actions.Mz))
    leads = (numbers <= TOP) & (np.abs(actions.Mz) > 0.5 * largest)
    return numbers, stress > np.where(leads, _NO_STRESS, _STRAY_STRESS) * tensile_strength


def bar_depths(core: Core, number: int) -> Floats:
    """How far each bar lies from the face opposite to this one."""
    axis, side = axis_and_side(number)
    return side * core.body.bar_points[:, axis] - (side * core.outline[:, axis]).min()


def axis_and_side(number: int) -> tuple[int, int]:
    return number // 2, 1 if number % 2 else -1


def least_width(core: Core, number: int, depth: float) -> float:
    """Between the compression chord and the tension chord. It is least at one of them or beside a corner."""
    axis, side = axis_and_side(number)
    top = (side * core.outline[:, axis]).min()
    corners = side * np.concatenate([ring[:, axis] for ring in (core.outline, *core.holes)])
    levels = np.clip(np.concatenate([corners - 1e-6, corners + 1e-6]), top + (1 - LEVER_ARM) * depth, top + depth)
    return float(core.width_at(axis, side * levels).min())


@per_object
def _table(core: Core) -> Floats:
    described = [_round_face(core)] * 4 if core.is_round else [_flat_face(core, number) for number in range(4)]
    return np.array([[face[field.name] for face in described] for field in fields(Face)], dtype=np.float64)


def _flat_face(core: Core, number: int) -> dict[str, float]:
    body, axis = core.body, number // 2
    height, breadth = core.extents[axis], core.extents[1 - axis]
    depths, in_web = bar_depths(core, number), tension_bars(core, number)
    if not in_web.any():
        nothing = dict.fromkeys(("web_area", "area", "diameter", "thickest", "reach"), 0.0)
        nowhere = dict.fromkeys(("spacing", "strip_spacing", "thinnest"), np.inf)
        width = least_width(core, number, 0.8 * height)
        return nothing | nowhere | {"height": height, "depth": 0.8 * height, "width": width, "cover": body.cover}

    in_flange = ~core.holds_bar & (depths > 2 / 3 * height) & (axis == 0)
    chosen = in_web | in_flange
    outermost = depths[in_web].max()
    outer = chosen & (np.abs(depths - outermost) <= body.bar_diameters[chosen].max())
    across = np.sort(body.bar_points[outer, 1 - axis])
    depth = float(np.average(depths[in_web], weights=body.bar_areas[in_web]))
    return _sizes(body.bar_diameters[chosen]) | {
        "web_area": body.bar_areas[in_web].sum(),
        "area": body.bar_areas[chosen].sum(),
        "height": height,
        "depth": depth,
        "width": least_width(core, number, depth),
        "cover": (height - depths - body.bar_diameters / 2)[in_web].min(),
        "spacing": np.diff(across).max() if len(across) > 1 else breadth,
        "strip_spacing": breadth / len(across),
        "reach": np.abs(across).max(),
    }


def _round_face(core: Core) -> dict[str, float]:
    """Half of the bars, with the depth of the farthest."""
    body, height = core.body, core.extents[0]
    half, depth = body.bar_areas.sum() / 2, height - core.bar_depth
    return _sizes(body.bar_diameters) | {
        "web_area": half,
        "area": half,
        "height": height,
        "depth": depth,
        "width": core.width_at(0, core.centre[:1])[0],
        "cover": (core.depth_of(body.bar_points) - body.bar_diameters / 2).min(),
        "spacing": core.bar_gap,
        "strip_spacing": core.bar_gap,
        "reach": 0.0,
    }


def _sizes(diameters: Floats) -> dict[str, float]:
    return {
        "diameter": float(diameters @ diameters / diameters.sum()),
        "thinnest": diameters.min(),
        "thickest": diameters.max(),
    }


@per_object
def tension_bars(core: Core, number: int) -> Mask:
    """The web's bars in the outer third of the depth, or else in its outer half. A rectangle has them in layers."""
    depths, height = bar_depths(core, number), core.extents[number // 2]
    in_half = core.holds_bar & (depths > 0.499 * height)
    if core.is_rectangle and in_half.any():
        return _tension_layers(core, number, depths, in_half)
    in_third = in_half & (depths > 2 / 3 * height)
    return in_third if in_third.any() else in_half


def _tension_layers(core: Core, number: int, depths: Floats, in_half: Mask) -> Mask:
    """The outer layer, and those behind it that are not side bars.

    Side bars lie at the sides only, and are spread along them: about as far from the layer before as from the next.
    """
    axis, diameter = number // 2, core.body.bar_diameters[in_half].max()
    height, breadth = core.extents[axis], core.extents[1 - axis]
    off_the_sides = np.abs(core.body.bar_points[:, 1 - axis] - core.centre[1 - axis]) < breadth / 4

    chosen, last = np.zeros_like(in_half), depths[in_half].max()
    left, among_side_bars = core.holds_bar.copy(), False
    while (left & in_half).any():
        level = depths[left].max()
        layer = left & (depths > level - diameter / 2)
        left &= ~layer
        before, after = last - level, level - depths[left].max(initial=0.0)
        adjoins = before <= 2 * diameter + _LAYER_GAP and level > 2 / 3 * height
        is_tension_pair = not among_side_bars and (adjoins or before < 0.85 * after)
        is_full = off_the_sides[layer].any() and level > 0.501 * height
        if is_full or is_tension_pair:
            chosen, last = chosen | layer, level
        else:
            among_side_bars = True
    return chosen
