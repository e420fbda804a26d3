"""Divides spans into zones, and groups like members into marks, by estimates of the steel that they need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from rcfe.jobs.designing.chains import Chain, Piece
from rcfe.jobs.designing.estimate import needs
from rcfe.jobs.designing.options import BARS, BOTTOM, SIDE, STIRRUPS, TOP
from rcfe.jobs.designing.steel import KG_PER_MM2_M
from rcfe.members.structure import Structure
from rcfe.model.arrays import Floats, Ints
from rcfe.model.columns import rows_by_key
from rcfe.model.in_member import COLUMN
from rcfe.model.members import Loading

PLACES = (TOP, STIRRUPS, BOTTOM, BARS, SIDE)  # the first two change from zone to zone
STEPS = 20
_FIRST_CUTS, _LAST_CUTS, _COLUMN_CUTS = (5, 6, 4, 7), (15, 14, 16, 13), (5, 15)  # in steps, the most usual first
_SHORTEST_ZONED = 4  # times the depth
_SHIFT = 1.1  # times the depth: about z cot θ / 2
_MOST_GROUPS = 400  # to compare in pairs


@dataclass(frozen=True, eq=False)
class Group:
    """need is pieces x PLACES x (STEPS + 1): the most of any chain. cuts are each piece's, in steps, with its ends."""

    chains: list[Chain]
    need: Floats
    cuts: list[tuple[int, ...]]


def grouped(
    chains: Sequence[Chain], structure: Structure, loadings: Iterable[Loading], extra_steel: float
) -> list[Group]:
    """Chains share a mark if their sections follow alike, and for as long as that adds little steel."""
    pieces = [piece for chain in chains for piece in chain]
    need, stations = _needs_along(pieces, structure, loadings)
    position = {piece: number for number, piece in enumerate(pieces)}
    is_zoned = {piece: _is_zoned(piece, structure, stations[position[piece]]) for piece in pieces}
    alike: dict[tuple[object, ...], list[Chain]] = {}
    for chain in chains:
        alike.setdefault(tuple((piece.catalogue, is_zoned[piece]) for piece in chain), []).append(chain)

    families = []
    for some in alike.values():
        rows = np.array([[position[piece] for piece in chain] for chain in some])
        lengths = np.array([[piece.length for piece in chain] for chain in some])
        families.append(_Family(some, need[rows], lengths, [is_zoned[piece] for piece in some[0]]))
    allowance = extra_steel * sum(family.mass for family in families)
    while (cheapest := min(families, key=lambda family: family.cheapest[0])).cheapest[0] <= allowance + 1e-9:
        allowance -= cheapest.merge()
    groups = [group for family in families for group in family.groups()]
    return sorted(groups, key=lambda group: position[group.chains[0][0]])


def _needs_along(pieces: Sequence[Piece], structure: Structure, loadings: Iterable[Loading]) -> tuple[Floats, Ints]:
    """pieces x PLACES x (STEPS + 1), and how many of each piece's steps have forces."""
    starts, lengths = np.array([(piece.start, piece.length) for piece in pieces]).T
    order = np.argsort(starts)
    catalogues = list(dict.fromkeys(piece.catalogue for piece in pieces))
    kind = np.array([catalogues.index(piece.catalogue) for piece in pieces])
    need = np.full((len(pieces), len(PLACES), STEPS + 1), -1.0)
    for loading in loadings:
        middle = structure.roster.places.length[loading.member] / 2
        s = structure.lines.locate(loading.member, loading.x + 1e-4 * (middle - loading.x))[0]
        piece = order[np.maximum(np.searchsorted(starts[order], s, "right") - 1, 0)]
        fraction = (s - starts[piece]) / lengths[piece]
        within = np.flatnonzero((fraction >= 0) & (fraction <= 1))
        step = np.round(fraction * STEPS).astype(np.int64)
        for number, some in rows_by_key(kind[piece[within]]):
            rows = within[some]
            for place, values in needs(catalogues[number], loading.forces[rows]).items():
                np.maximum.at(need[:, PLACES.index(place)], (piece[rows], step[rows]), values)
    stations = (need.max(axis=1) >= 0).sum(axis=1)
    for piece_of, along in zip(pieces, need, strict=True):
        reach = min(round(_SHIFT * piece_of.catalogue.depth / 1e3 / piece_of.length * STEPS), STEPS)
        for values in along:
            known = np.flatnonzero(values >= 0)
            values[:] = np.interp(np.arange(STEPS + 1), known, values[known]) if len(known) else 0.0
        along[0] = np.lib.stride_tricks.sliding_window_view(np.pad(along[0], reach), 2 * reach + 1).max(axis=1)
    return need, stations


def _is_zoned(piece: Piece, structure: Structure, stations: int) -> bool:
    """A part of a span is a zone already, and forces at the ends alone say too little of a beam."""
    catalogue = piece.catalogue
    is_whole = piece.length > 0.8 * structure.spans.length[piece.span]
    is_long = (
        structure.roster.measured[piece.parts[0].member] and piece.length * 1e3 >= _SHORTEST_ZONED * catalogue.depth
    )
    can_change = TOP in catalogue.options or STIRRUPS in catalogue.options
    return bool(is_whole and is_long and can_change and (stations >= 3 or catalogue.role == COLUMN))


def _cuts(piece: Piece, need: Floats, is_zoned: bool) -> tuple[int, ...]:
    if not is_zoned:
        return 0, STEPS
    if piece.catalogue.role == COLUMN:
        return 0, *_COLUMN_CUTS, STEPS
    tried = [(0, first, last, STEPS) for first, last in product(_FIRST_CUTS, _LAST_CUTS)]
    return min(tried, key=lambda cuts: round(float(_in_zones(piece, need[None], cuts).sum()), 1))


def _in_zones(piece: Piece, need: Floats, cuts: tuple[int, ...]) -> Floats:
    """For n x PLACES x steps: the mass in kg per metre of the piece that each place of each zone would take."""
    catalogue = piece.catalogue
    per_area = np.array([1, (catalogue.depth + catalogue.width) / 1.15e3, 1, 1, 2]) * KG_PER_MM2_M
    zones = [need[:, :2, a : b + 1].max(axis=2) * per_area[:2] * (b - a) / STEPS for a, b in pairwise(cuts)]
    return np.hstack([*zones, need[:, 2:].max(axis=2) * per_area[2:]])


class _Family:
    """Chains that could share a mark. Each group takes the most that any of its chains needs, place by place.

    cheapest is the least mass that joining two groups adds, with those two.
    """

    def __init__(self, chains: list[Chain], need: Floats, lengths: Floats, is_zoned: list[bool]) -> None:
        self._chains, self._need, self._is_zoned = chains, need, is_zoned
        cuts = [(0, *_COLUMN_CUTS, STEPS) if zoned else (0, STEPS) for zoned in is_zoned]
        by_piece = [_in_zones(piece, need[:, at], cuts[at]) for at, piece in enumerate(chains[0])]
        per_metre = np.hstack(by_piece)
        metres = np.repeat(lengths, [part.shape[1] for part in by_piece], axis=1)
        self.mass = float((per_metre * metres).sum())
        self._members = [rows.tolist() for _, rows in rows_by_key(_bins(per_metre))]
        self._per_metre = np.array([per_metre[rows].max(axis=0) for rows in self._members])
        self._metres = np.array([metres[rows].sum(axis=0) for rows in self._members])
        self._added = np.array([self._added_by_joining(group) for group in range(len(self._members))])
        self._find_cheapest()

    def merge(self) -> float:
        added, kept, gone = self.cheapest
        self._members[kept], self._members[gone] = sorted(self._members[kept] + self._members[gone]), []
        self._per_metre[kept] = self._per_metre[[kept, gone]].max(axis=0)
        self._metres[kept] += self._metres[gone]
        self._added[kept] = self._added[:, kept] = self._added_by_joining(kept)
        self._added[gone] = self._added[:, gone] = np.inf
        self._find_cheapest()
        return added

    def groups(self) -> list[Group]:
        found = []
        for rows in filter(None, self._members):
            need, chains = self._need[rows].max(axis=0), [self._chains[row] for row in rows]
            found.append(Group(chains, need, list(map(_cuts, chains[0], need, self._is_zoned, strict=True))))
        return found

    def _added_by_joining(self, group: int) -> Floats:
        more = self._per_metre - self._per_metre[group]
        added = (np.maximum(more, 0) * self._metres[group] + np.maximum(-more, 0) * self._metres).sum(axis=1)
        added[[other for other, rows in enumerate(self._members) if other == group or not rows]] = np.inf
        return added.round(3)

    def _find_cheapest(self) -> None:
        one, other = np.unravel_index(self._added.argmin(), self._added.shape)
        self.cheapest = float(self._added[one, other]), int(one), int(other)


def _bins(per_metre: Floats) -> Ints:
    """Chains that need the same are one group from the start. Where there are many, so are those that nearly do."""
    logarithms, width = np.log(per_metre + 0.02), 0.002
    while True:
        bins = np.unique(np.round(logarithms / width), axis=0, return_inverse=True)[1].ravel()
        if bins.max() < _MOST_GROUPS:
            return bins
        width *= 1.5
