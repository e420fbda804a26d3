"""Reduces the results of several cases to their envelope."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcfe.model.arrays import Ints
from rcfe.model.columns import Texts, largest_of_each, texts
from rcfe.model.members import MemberId, MemberLines
from rcfe.model.results import Outside, in_order_of_checks
from rcfe.results.member_results import MemberResults
from rcfe.results.tables import ByMember, Diagrams, Movements, Spans, Stiffnesses, Verdicts


def no_members() -> MemberResults:
    member, text = np.empty(0, dtype=np.int64), texts([])
    one, six, flags = np.empty(0), np.empty((0, 6)), np.empty(0, dtype=bool)
    return MemberResults(
        ids=(),
        places=MemberLines(one),
        verdicts=Verdicts(member, text, text, one, text, one, six, text, one, one, flags, flags, text),
        rigidities=Stiffnesses(member, text, six, one, flags),
        diagrams=Diagrams(member, text, one, six, one, six, one, text),
        movements=Movements(member, text, np.empty((0, 2, 3))),
        warnings={},
        outside={},
    )


def envelope(parts: Sequence[MemberResults], without: Collection[str] = ()) -> MemberResults:
    """The worst verdict of each kind on each member, with the diagram of its governing case.

    Members keep the order in which they first appear. `without` holds the ids, as text, of members to leave out.
    """
    parts = [no_members(), *parts]
    ids, positions, first_rows = _union(parts, without)
    verdicts = _worst_of_each_kind(_gather([part.verdicts for part in parts], positions))
    governing_case = verdicts.case[largest_of_each(verdicts.member, verdicts.rank)]
    return MemberResults(
        ids=ids,
        places=MemberLines.join([part.places for part in parts], first_rows),
        verdicts=verdicts,
        rigidities=_gather([part.rigidities for part in parts], positions),
        diagrams=_gather([part.diagrams for part in parts], positions, governing_case),
        movements=_gather([part.movements for part in parts], positions, governing_case),
        warnings=_gather_notes([part.warnings for part in parts], positions),
        outside=_gather_notes([part.outside for part in parts], positions),
        spans=_spans(parts, first_rows),
    )


def _spans(parts: Sequence[MemberResults], rows: Ints) -> Spans | None:
    tables = [part.spans for part in parts if part.spans is not None]
    return Spans.join(tables, rows) if tables and sum(map(len, tables)) == sum(map(len, parts)) else None


def _union(parts: Sequence[MemberResults], without: Collection[str]) -> tuple[list[MemberId], list[Ints], Ints]:
    """All the ids; where each part's members lie among them, or -1; and where each is first met in the parts."""
    found: dict[str, int] = dict.fromkeys(without, -1)
    ids: list[MemberId] = []

    def position(member: MemberId) -> int:
        if (key := str(member)) not in found:
            found[key] = len(ids)
            ids.append(member)
        return found[key]

    positions = [np.fromiter(map(position, part.ids), np.int64, len(part.ids)) for part in parts]
    values, first_rows = np.unique(np.concatenate(positions), return_index=True)
    return ids, positions, first_rows[values >= 0]


def _gather[Table: ByMember](
    tables: Sequence[Table], positions: Sequence[Ints], only_case: Texts | None = None
) -> Table:
    """The tables as one, sorted by member. only_case, if given, is the one case to keep of each member."""
    moved = [replace(table, member=new[table.member]) for table, new in zip(tables, positions, strict=True)]
    member = np.concatenate([table.member for table in moved])
    rows = np.flatnonzero(member >= 0)
    if only_case is not None:
        rows = rows[np.concatenate([table.case for table in moved])[rows] == only_case[member[rows]]]
    return type(moved[0]).join(moved, rows[np.argsort(member[rows], kind="stable")])


def _worst_of_each_kind(verdicts: Verdicts) -> Verdicts:
    kinds = {check: number for number, check in enumerate(in_order_of_checks(verdicts.check.tolist()))}
    kind = np.fromiter(map(kinds.__getitem__, verdicts.check.tolist()), np.int64, len(verdicts))
    return verdicts.take(largest_of_each(verdicts.member * len(kinds) + kind, verdicts.rank))


def _gather_notes[Note: (str, Outside)](
    notes: Iterable[Mapping[Note, Ints]], positions: Sequence[Ints]
) -> dict[Note, Ints]:
    lists: dict[Note, list[Ints]] = {}
    for given, new in zip(notes, positions, strict=True):
        for note, members in given.items():
            lists.setdefault(note, []).append(new[members])
    joined = {note: np.unique(np.concatenate(parts)) for note, parts in lists.items()}
    return {note: members[members >= 0] for note, members in joined.items() if (members >= 0).any()}
