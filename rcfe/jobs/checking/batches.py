"""Packs the loadings of a frame into batches of like size, so that many small cases cost what one large one does."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby, pairwise

import numpy as np

from rcfe.members.profile import StationForces
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.cases import Case
from rcfe.model.columns import Columns, changes, find_pairs
from rcfe.model.connections import OtherResponse
from rcfe.model.members import Loading, in_order

BATCH_ROWS = 20_000  # two batches are in memory at once


@dataclass(frozen=True, eq=False, repr=False)
class Runs(Columns):
    """A run is one member in one case. displacements is runs x 2 x 6. envelope is NaN if the source does not say."""

    member: Ints
    case: Ints
    service: Bools
    envelope: Floats
    displacements: Floats | None = None


@dataclass(frozen=True, eq=False)
class Batch:
    """`runs.case` holds positions in cases, and cracked and others are by case too.

    whole is set where the batch holds only some members of a large envelope. It has the bounds of them all.
    """

    cases: Sequence[Case]
    cracked: Bools
    runs: Runs
    stations: StationForces
    others: Sequence[OtherResponse | None]
    whole: Batch | None = None

    def run_of(self, case: Ints, member: Ints) -> Ints:
        """-1 where the batch has none."""
        return find_pairs((self.runs.case, self.runs.member), case, member)


def batches(loadings: Iterable[Loading], keep_whole: bool) -> Iterator[Batch]:
    """No member's rows are parted. keep_whole is for a frame whose members are joined: its cases are not either."""
    waiting: list[Loading] = []
    rows = 0
    for case, group in groupby(loadings, key=lambda loading: loading.case):
        parts: Iterable[Loading] = (part for part in group if len(part.x))
        pieces: Iterable[Loading] = chain.from_iterable(map(_pieces, parts))
        if keep_whole and (parts := list(parts)):
            is_large = sum(len(part.x) for part in parts) > 2 * BATCH_ROWS
            if is_large and case.kind == "ultimate" and all(part.envelope for part in parts):
                whole = pack([_joined([_bounds(part) for part in parts])])
                yield from (replace(pack([piece]), whole=whole) for part in parts for piece in _pieces(part))
                continue
            pieces = [_joined(parts)]
        for piece in pieces:
            waiting.append(piece)
            if (rows := rows + len(piece.x)) >= BATCH_ROWS:
                yield pack(waiting)
                waiting, rows = [], 0
    if rows:
        yield pack(waiting)


def pack(loadings: Sequence[Loading]) -> Batch:
    case = np.repeat(np.arange(len(loadings)), [len(loading.x) for loading in loadings])
    member = np.concatenate([loading.member for loading in loadings])
    first = changes(case, member)
    service = np.array([loading.case.kind == "service" for loading in loadings])
    envelope = np.array([loading.envelope for loading in loadings], dtype=np.float64)
    runs = Runs(member[first], case[first], service[case[first]], envelope[case[first]])
    if any(loading.displacements is not None for loading in loadings):
        displacements = np.full((len(runs), 2, 6), np.nan)
        limits = pairwise(np.searchsorted(runs.case, np.arange(len(loadings) + 1)))
        for loading, (start, stop) in zip(loadings, limits, strict=True):
            if loading.displacements is not None:
                displacements[start:stop] = loading.displacements[runs.member[start:stop]]
        runs = replace(runs, displacements=displacements)
    x = np.concatenate([loading.x for loading in loadings])
    stations = StationForces(np.cumsum(first) - 1, x, np.concatenate([loading.forces for loading in loadings]))
    cases, cracked = [loading.case for loading in loadings], np.array([loading.cracked for loading in loadings])
    return Batch(cases, cracked, runs, stations, [loading.others for loading in loadings])


def _joined(parts: Sequence[Loading]) -> Loading:
    """One case that a source gave in several parts."""
    member, x, forces = (np.concatenate([getattr(part, name) for part in parts]) for name in ("member", "x", "forces"))
    envelope = any(part.envelope for part in parts) or parts[0].envelope
    return in_order(replace(parts[0], member=member, x=x, forces=forces, envelope=envelope))


def _bounds(loading: Loading) -> Loading:
    """An envelope with two rows at each station."""
    first = np.flatnonzero(changes(loading.member, loading.x))
    forces = np.stack([extreme.reduceat(loading.forces, first) for extreme in (np.minimum, np.maximum)], axis=1)
    member, x = loading.member[first].repeat(2), loading.x[first].repeat(2)
    return replace(loading, member=member, x=x, forces=forces.reshape(-1, 6))


def _pieces(loading: Loading) -> Iterator[Loading]:
    if len(loading.x) <= BATCH_ROWS:
        yield loading
        return
    starts = np.unique(np.searchsorted(loading.member, loading.member[::BATCH_ROWS]))
    for rows in map(slice, starts, [*starts[1:], None], strict=True):
        yield replace(loading, member=loading.member[rows], x=loading.x[rows], forces=loading.forces[rows])
