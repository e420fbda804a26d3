"""What lies behind the verdicts: how sections fail, the clauses with their numbers, and what would help.

Points of a section are (y, z), and those of a member (x, y, z), in mm. Where a plugin could not give something, a
sentence that says why stands in its place.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.body import Body
from rcfe.model.codes import Clause
from rcfe.model.columns import Texts
from rcfe.model.ragged import Ragged

NO_CURVE = -1
OWN_MECHANICS = "The section's plugin finds its strength by mechanics of its own, which give no crack to draw."
UNBOUNDED = "The section sets no limit on the torque or on the moment, so there is no curve."


@dataclass(frozen=True, eq=False)
class BuiltSection:
    """own_strength says that its plugin replaces the spatial-crack model."""

    type: str
    body: Body
    own_strength: bool


@dataclass(frozen=True, eq=False)
class Failures:
    """How a section fails under each of n force sets.

    zone, zone_depth and stresses are those of the normal section where that governs, and else of the spatial one.
    The crack's path runs round `web`, the main cell, and spatial_zone is the compressed part of that cell.
    scheme and case are those of `Crack`, and case is empty where nothing is compressed.
    """

    loaded: Bools
    at_normal_section: Bools
    zone: Ragged
    zone_depth: Floats
    stresses: Floats
    web: Floats
    web_is_whole: bool
    path: Ragged
    spatial_zone: Ragged
    scheme: Sequence[str]
    case: Sequence[str]


@dataclass(frozen=True, eq=False)
class Working:
    """The clauses of one check on n verdicts. agrees says where they give the verdict's own utilisation.

    governing is the one clause that sets each verdict. A clause whose utilisation is NaN is a step towards a later one.
    """

    clauses: Sequence[Clause]
    agrees: Bools
    governing: Ints


@dataclass(frozen=True, eq=False)
class InteractionCurve:
    """Points of (M, T) in kN·m, and the other forces that they were found under."""

    points: Floats
    held: Floats


@dataclass(frozen=True, eq=False)
class Interactions:
    """For n demands: the moment's place in `Forces`, the torque's sign, the demand, its limit and its curve.

    The limit, NaN if there is none, goes before the point of the curve that `slot` names. A demand with no curve
    fails whatever is done to T and M in proportion; others_alone is the utilisation with both taken away.
    `alone` holds the curves with no other force, and `reference` says which of them belongs to each demand.
    """

    holds: Bools
    moment: Ints
    sign: Floats
    demand: Floats
    limit: Floats
    slot: Ints
    curve: Ints
    others_alone: Floats
    reference: Ints
    curves: list[InteractionCurve]
    alone: list[Floats]

    def points(self, row: int) -> Floats | None:
        if self.curve[row] == NO_CURVE:
            return None
        points = self.curves[self.curve[row]].points
        return points if np.isnan(self.limit[row, 0]) else np.insert(points, self.slot[row], self.limit[row], axis=0)


@dataclass(frozen=True, eq=False)
class Remedies:
    """For the failing members with full sheets, by levers: the least change that is enough, or else the largest.

    utilisation is NaN where none was tried. rechecked says of each verdict whether it was among those tried.
    """

    levers: Sequence[str]
    change: Texts
    utilisation: Floats
    rechecked: Bools


@dataclass(frozen=True, eq=False)
class ByVerdict[Found]:
    """What was found for groups of verdicts, and each verdict's group and its row in that. The group -1 is none."""

    groups: Sequence[Found | str]
    group: Ints
    row: Ints


@dataclass(frozen=True, eq=False)
class Explanation:
    """Members and verdicts are numbered as `Extent` lists them, and sections are by label.

    drawn is, for each member, the verdict whose section is drawn at failure, or -1.
    """

    sections: Mapping[str, BuiltSection | str]
    failures: ByVerdict[Failures]
    interactions: ByVerdict[Interactions]
    workings: ByVerdict[Working]
    remedies: Remedies
    drawn: Ints
