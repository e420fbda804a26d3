"""A beam whose flange stands out on one side: its forces act in the plane of its web, and its slab holds it straight.

A section takes its forces at its centroid, which in an L lies beside the web. A frame's line runs through the supports
and the loads, and those are on the web. The strength owes nothing to the slab: only the stiffness counts on it.
"""

from dataclasses import replace
from enum import IntEnum

import numpy as np

from rcfe.members.straightened import straightened
from rcfe.model.arrays import Floats
from rcfe.model.forces import MY, VY, N, T
from rcfe.model.geometry import Geometry, polygon_area
from rcfe.model.states import States
from rcfe.sections.section import Section


class Hold(IntEnum):
    """FREE takes the forces at the centroid. ON_WEB takes them on the web, and BY_SLAB adds that it stays straight."""

    FREE = 0
    ON_WEB = 1
    BY_SLAB = 2


def hold_of(section: Section, is_beam: bool, held_by_slab: bool | None) -> Hold:
    """Unless the user declares it, a beam is on its web, and a flange is taken for a slab only if it is at the top."""
    above, beside = _web_centre(section.body.geometry)
    if not beside or held_by_slab is False or not (is_beam or held_by_slab):
        return Hold.FREE
    has_slab = held_by_slab or above < 0  # a top flange lifts the centroid above the middle of the web
    can_be_held = section._shares_stiffness_model and not section.body.geometry.holes
    return Hold.BY_SLAB if has_slab and can_be_held else Hold.ON_WEB


def at_centroid(section: Section, forces: Floats, hold: Hold) -> Floats:
    """A member's n x 6 forces, as the section takes them."""
    return forces if hold == Hold.FREE else forces @ _to_centroid(section).T


def as_held(section: Section, hold: Hold) -> Section:
    """The section that gives the member's stiffness and cracks. Its forces, too, go through `at_centroid`."""
    web = _web(section.body.geometry) if hold == Hold.BY_SLAB else None
    return section if web is None else straightened(section, web)


def held_states(section: Section, forces: Floats, hold: Hold) -> States:
    """The states under a member's n x 6 forces, with the strains of the member's own line."""
    if hold != Hold.ON_WEB:
        return as_held(section, hold).states(forces)
    move = _to_centroid(section)
    states = section.states(forces @ move.T)
    return replace(
        states,
        forces=forces,
        strains=states.strains @ move,
        compliance=move.T @ states.compliance @ move,
        flexibility=move.T @ states.flexibility @ move,
        uncracked_compliance=move.T @ states.uncracked_compliance @ move,
    )


def _web(geometry: Geometry) -> Floats | None:
    """The outline of the one cell that has the full depth, if there is concrete beside it."""
    webs = [cell.outline for cell in geometry.cells if np.ptp(cell.outline[:, 0]) > 0.999 * geometry.depth]
    return webs[0] if len(webs) == 1 and polygon_area(webs[0]) < 0.999 * polygon_area(geometry.outline) else None


def _web_centre(geometry: Geometry) -> tuple[float, float]:
    """Its y and z in m, from the centroid."""
    if (web := _web(geometry)) is None:
        return 0.0, 0.0
    y, z = np.round(Geometry.of(web).centroid / 1e3, 6).tolist()
    return y, z


def _to_centroid(section: Section) -> Floats:
    """The matrix that moves forces sideways from the web to the centroid."""
    _, beside = _web_centre(section.body.geometry)
    move = np.eye(6)
    move[T, VY], move[MY, N] = -beside, beside
    return move
