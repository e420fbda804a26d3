"""The segments of a frame laid end to end, along the lines that they form.

One coordinate s runs along all the lines in turn, so that any place in the frame is one number.
"""

from functools import cached_property

import numpy as np

from rcfe.members.network import Network, is_steep, unit
from rcfe.members.statics import MY_START, MZ_START
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.columns import changes, largest_of_each, spread

_STRAIGHT, _GOES_ON = np.cos(np.radians((2.0, 30.0)))
_GAP = 1.0  # m of s between one line and the next
_NUDGE = 1e-6


class Stretches:
    """The lines cut before the segments that are marked. `of` gives each segment's stretch, and `ends` the first and
    last segment of each stretch."""

    def __init__(self, lines: Lines, cut_before: Bools) -> None:
        self.of = np.cumsum(cut_before) - 1
        first = np.flatnonzero(cut_before)
        self.ends = np.column_stack([first, np.r_[first[1:], len(cut_before)] - 1])
        self.s = self.at_ends(lines.s)
        self.length = self.s[:, 1] - self.s[:, 0]

    def __len__(self) -> int:
        return len(self.ends)

    def at_ends(self, of_segment_ends: np.ndarray) -> np.ndarray:
        """From segments x 2 x ..., the values at the two ends of each stretch."""
        return of_segment_ends[self.ends, np.arange(2)]


class Lines:
    """Segments in the order of s. An axis of two ends is in that order too.

    A line goes on through a joint if it turns there by less than 30°, or if nothing else meets it. Columns and beams
    never share one. Each straight part bends in two planes, those of its first section's y and z. `directions` and
    `normals` hold them in global axes, and `planes` in each segment's own (y, z).
    `end` and `other` list every pair of segment ends, as 2 x segment + side, that meet and are not in line.
    """

    def __init__(self, network: Network) -> None:
        given, points = network.segments, network.connections.points
        chord = unit(points[given.node[:, 1]] - points[given.node[:, 0]])
        axes = np.where((given.member >= 0)[:, None, None], network.axes[given.member], _any_axes(chord))
        steep = is_steep(axes[:, 0], network.up)
        end, other = _meetings(network.joint[given.node].ravel())
        partner = _partners(end, other, axes[:, 0], steep, given.member >= 0)
        order, flipped, is_head = _walk(partner)

        def in_order(at_ends: np.ndarray) -> np.ndarray:
            return at_ends[order[:, None], np.column_stack([flipped, ~flipped]).astype(np.int64)]

        self.member, self.steep, self.flipped, self.starts_line = given.member[order], steep[order], flipped, is_head
        self.x, self.node = in_order(given.x), in_order(given.node)
        self.joint = network.joint[self.node]
        length = np.abs(self.x[:, 1] - self.x[:, 0])
        self.s = np.cumsum(length + _GAP * is_head)[:, None] - np.outer(length, (1.0, 0.0))
        self.s[1:, 0] = np.where(is_head[1:], self.s[1:, 0], self.s[:-1, 1])
        self.tangent = np.where(flipped[:, None], -1, 1) * axes[order, 0]
        bends = (self.tangent * np.roll(self.tangent, 1, axis=0)).sum(axis=1) < _STRAIGHT
        self.starts_straight = is_head | bends | changes(self.member >= 0)

        leading = self._leading_axes(axes[order])
        first = unit(leading - (leading * self.tangent).sum(axis=1, keepdims=True) * self.tangent)
        self.directions = np.stack([first, np.cross(self.tangent, first)], axis=1)
        self.normals = np.cross(self.tangent[:, None], self.directions)
        self.planes = np.einsum("npk,nak->npa", self.directions, axes[order, 1:])
        self.swapped = np.abs(self.planes[:, 0, 1]) > np.abs(self.planes[:, 0, 0])
        hinges = np.stack([given.released[:, start : start + 2] for start in (MZ_START, MY_START)], axis=2)
        self.hinged = self.by_plane(in_order(hinges).transpose(0, 2, 1)).transpose(0, 2, 1)
        self.slides = given.released[order, :2]

        renumbered = np.empty(2 * len(order), dtype=np.int64)
        renumbered[in_order(np.arange(2 * len(order)).reshape(-1, 2)).ravel()] = np.arange(2 * len(order))
        across = other != partner[end]
        self.end, self.other = renumbered[end[across]], renumbered[other[across]]

    def __len__(self) -> int:
        return len(self.member)

    def _leading_axes(self, axes: Floats) -> Floats:
        """The y of each straight part's first section, or its z if that keeps a column's planes in their order."""
        parts, whole = Stretches(self, self.starts_straight), Stretches(self, self.starts_line)
        y, z = axes[parts.ends[parts.of, 0], 1:].transpose(1, 0, 2)
        first_y = axes[whole.ends[whole.of, 0], 1]
        is_turned = np.abs((z * first_y).sum(axis=1)) > np.abs((y * first_y).sum(axis=1))
        return np.where((is_turned & self.steep)[:, None], z, y)

    def by_plane(self, along_y_and_z: np.ndarray, segment: Ints | slice = slice(None)) -> np.ndarray:
        """Values whose second axis is the section's y and z, by the line's planes. Or the other way round."""
        swapped = self.swapped[segment].reshape(-1, *[1] * (along_y_and_z.ndim - 1))
        return np.where(swapped, along_y_and_z[:, ::-1], along_y_and_z)

    def of_ends(self, of_members: np.ndarray) -> np.ndarray:
        """Values of members x 2 ends, by segment and in the order of its line."""
        return of_members[self.member[:, None], np.column_stack([self.flipped, ~self.flipped]).astype(np.int64)]

    def any_meets(self, wanted: Bools | None = None) -> Bools:
        """For each segment end, whether one of the wanted pairs of `end` and `other` is there."""
        return np.bincount(self.end, wanted, 2 * len(self)).reshape(-1, 2) > 0

    def beyond(self, of_segment_ends: np.ndarray) -> np.ndarray:
        """At each segment end, the value of the end that comes next along s. It means nothing at a line's end."""
        before, after = np.roll(of_segment_ends[:, 1], 1, axis=0), np.roll(of_segment_ends[:, 0], -1, axis=0)
        return np.stack([before, after], axis=1)

    def cut_at(self, ends: Bools) -> Stretches:
        """The straight parts, cut again wherever a segment's end is marked."""
        return self.cut_only_at(ends | self.bends)

    def cut_only_at(self, ends: Bools) -> Stretches:
        """The lines, cut wherever a segment's end is marked. These stretches may bend."""
        return Stretches(self, self.starts_line | ends[:, 0] | np.roll(ends[:, 1], 1))

    @property
    def bends(self) -> Bools:
        """The segment ends where a line turns, or changes between a member and another bar."""
        return np.column_stack([self.starts_straight, np.roll(self.starts_straight, -1)]) & ~self.terminal

    @property
    def terminal(self) -> Bools:
        """The segment ends that are those of a line."""
        return np.column_stack([self.starts_line, np.roll(self.starts_line, -1)])

    def locate(self, member: Ints, x: Floats) -> tuple[Floats, Ints]:
        """The s and the segment of places on members."""
        low, high = self._segments_of[member].T
        s = self.s[low, 0] + np.where(self.flipped[low], -1, 1) * (x - self.x[low, 0])
        return s, np.clip(self.segment_at(s), low, high)

    def along_directions(self, by_global_axis: Bools) -> Floats:
        """From segments x 2 ends x 3 global axes: the share of each plane's direction that lies in those marked."""
        return np.einsum("nek,npk->nep", by_global_axis * 1.0, self.directions**2)

    def cannot_turn(self, fixed: Bools) -> Bools:
        """segments x 2 ends x 2 planes, from the six freedoms that are fixed at each node."""
        return np.einsum("nek,npk->nep", fixed[self.node, 3:] * 1.0, self.normals**2) > 0.9

    def segments_of(self, member: Ints, rows: Ints) -> tuple[Ints, Ints]:
        """Some rows of `member`, each repeated for every segment of its member, and those segments."""
        low, high = self._segments_of[member[rows]].T
        item, number = spread(high - low + 1)
        return rows[item], low[item] + number

    def segment_at(self, s: Floats, after: Bools | bool = True) -> Ints:
        return np.maximum(np.searchsorted(self.s[:, 0], s + np.where(after, _NUDGE, -_NUDGE)) - 1, 0)

    def x_at(self, segment: Ints, s: Floats) -> Floats:
        return self.x[segment, 0] + np.where(self.flipped[segment], -1, 1) * (s - self.s[segment, 0])

    @cached_property
    def _segments_of(self) -> Ints:
        """The first and the last of each member."""
        rows = np.flatnonzero(self.member >= 0)
        limits = np.tile([len(self), 0], (int(self.member.max()) + 1, 1))
        np.minimum.at(limits[:, 0], self.member[rows], rows)
        np.maximum.at(limits[:, 1], self.member[rows], rows)
        return limits


def _any_axes(along: Floats) -> Floats:
    along = np.nan_to_num(along)
    across = unit(np.cross(along, np.eye(3)[np.argmin(np.abs(along), axis=1)]))
    return np.stack([along, across, np.cross(along, across)], axis=1)


def _meetings(joint: Ints) -> tuple[Ints, Ints]:
    """Every pair of ends of two segments at one joint."""
    sizes, by_joint = np.bincount(joint), np.argsort(joint, kind="stable")
    end, number = spread(sizes[joint])
    other = by_joint[(np.cumsum(sizes) - sizes)[joint[end]] + number]
    return end[end // 2 != other // 2], other[end // 2 != other // 2]


def _partners(end: Ints, other: Ints, tangent: Floats, steep: Bools, is_member: Bools) -> Ints:
    """For each end, the end that its line goes on from, or -1."""
    away = np.stack([tangent, -tangent], axis=1).reshape(-1, 3)
    straightness = -(away[end] * away[other]).sum(axis=1)
    is_alone = np.bincount(end, minlength=len(away))[end] == 1
    rows = np.flatnonzero(((straightness > _GOES_ON) | is_alone) & (steep[end // 2] == steep[other // 2]))
    rows = rows[largest_of_each(end[rows], straightness[rows] + 1e-6 * is_member[other[rows] // 2])]
    partner = np.full(len(away), -1)
    partner[end[rows]] = other[rows]
    return np.where(partner[partner] == np.arange(len(away)), partner, -1)


def _walk(partner: Ints) -> tuple[Ints, Bools, Bools]:
    """The segments line after line, whether each runs against its line, and whether it is the first."""
    following, seen = partner.tolist(), [False] * (len(partner) // 2)
    entered, is_head = [], []
    loose = np.flatnonzero(partner < 0)
    # Starts come first, so that most lines run as their members do. A ring is cut anywhere.
    for start in [*loose[np.argsort(loose % 2, kind="stable")].tolist(), *range(0, len(partner), 2)]:
        end = start
        while end >= 0 and not seen[end // 2]:
            seen[end // 2] = True
            entered.append(end)
            is_head.append(end == start)
            end = following[end ^ 1]
    order, side = np.divmod(np.array(entered, dtype=np.int64), 2)
    return order, side == 1, np.array(is_head, dtype=bool)
