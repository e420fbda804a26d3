"""The rotation at a member's end when its bars slip out of the joint or the footing in which they are anchored.

It is the curvature at the end times a length of strain penetration, in proportion to the bars' strength and diameter.
That it fades out where the section has not cracked is our assumption.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rcfe.model.arrays import Floats
from rcfe.model.forces import MY, MZ

if TYPE_CHECKING:
    from rcfe.model.states import States
    from rcfe.sections.section import Section

# The length of strain penetration over fy·d of the bars, in 1/MPa. Fitted to the drift of cantilever columns.
PENETRATION = 0.03
BENDING = slice(MY, MZ + 1)


class Slip(NamedTuple):
    """For n force sets: the lengths, in m, that turn curvature into rotation, and a change of it into a change."""

    secant: Floats
    tangent: Floats


def penetration_length(section: "Section") -> float:
    """In m, for the mean of the bars that are not prestressed, weighted by their areas."""
    body = section.body
    weights = body.bar_areas * (body.bar_prestress == 0)
    if not weights.any():
        return 0.0
    strengths = np.array([steel.fy for steel in body.bar_steels])
    return PENETRATION * float(np.average(strengths * body.bar_diameters, weights=weights)) / 1e3


def slip_lengths(section: "Section", states: "States") -> Slip:
    """The share of the full length is 1 - (uncracked curvature / curvature)², which is 0 until the section cracks."""
    uncracked = np.linalg.norm((states.forces @ states.uncracked_compliance)[:, BENDING], axis=1)
    curvature = np.linalg.norm(states.strains[:, BENDING], axis=1)
    is_cracked = (states.stage_index > 0) & (curvature > uncracked)
    intact = np.divide(uncracked, curvature, out=np.ones(len(curvature)), where=is_cracked) ** 2
    length = penetration_length(section)
    return Slip(length * (1 - intact), np.where(is_cracked, length, 0.0))


def slip_rotations(section: "Section", states: "States") -> Floats:
    """n x 2: the rotations about y and z of anchored ends that are in these states, with the signs of curvature."""
    return slip_lengths(section, states).secant[:, None] * states.strains[:, BENDING]


def slip_work(section: "Section", states: "States") -> Floats:
    """n x 6: each force times the slip that goes with it at an anchored end. It adds to ∫ F²/K dx along the member."""
    work = np.zeros(states.forces.shape)
    work[:, BENDING] = np.abs(states.forces[:, BENDING] * slip_rotations(section, states))
    return work
