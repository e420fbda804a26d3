"""The results of all members: held as tables, and handed out as one `MemberResult` at a time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from math import isnan
from typing import Any

import numpy as np

from rcfe.model.arrays import Floats, Ints
from rcfe.model.columns import largest_of_each
from rcfe.model.forces import Forces
from rcfe.model.members import MemberId, MemberLines
from rcfe.model.results import Diagram, MemberResult, Outside, Span, Verdict
from rcfe.results.tables import Diagrams, Movements, Spans, Stiffnesses, Verdicts


@dataclass(frozen=True, eq=False, repr=False)
class MemberResults(Mapping[MemberId, MemberResult]):
    """Results by member id, as a number or as text. The tables are sorted by member.

    warnings and outside give, for each of their keys, the positions in `ids` of the members that it is about.
    """

    ids: Sequence[MemberId]
    places: MemberLines
    verdicts: Verdicts
    rigidities: Stiffnesses
    diagrams: Diagrams
    movements: Movements
    warnings: Mapping[str, Ints]
    outside: Mapping[Outside, Ints]
    spans: Spans | None = None  # results saved before members were described have none

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator[MemberId]:
        return iter(self.ids)

    def __contains__(self, member: object) -> bool:
        return str(member) in self._positions

    def __getitem__(self, member: MemberId) -> MemberResult:
        if member not in self:
            raise KeyError(member)
        return self.at(self._positions[str(member)])

    def __repr__(self) -> str:
        return f"<results of {len(self)} members>"

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def governing(self) -> Verdicts:
        """Each member's worst verdict."""
        return self.verdicts.take(self._governing_rows)

    @cached_property
    def crack_widths(self) -> Floats:
        """Each member's widest crack in the service cases, or in all cases if it has no service case."""
        rows = self.rigidities
        in_service = np.bincount(rows.member, rows.service, len(self)) > 0
        counted = rows.service | ~in_service[rows.member]
        widths = np.zeros(len(self))
        with np.errstate(invalid="ignore"):
            np.maximum.at(widths, rows.member[counted], rows.crack_width[counted])
        return widths

    def worst(self, count: int) -> list[MemberResult]:
        """The members with the highest utilisation, highest first. Overloads come before failures of detailing."""
        return [self.at(position) for position in np.argsort(-self.governing.rank, kind="stable")[:count]]

    def governing_check(self, position: int) -> int:
        """Which of a member's verdicts governs."""
        return int(self._governing_rows[position] - self._starts[position, 0])

    def named(self, positions: Ints) -> list[MemberId]:
        return [self.ids[position] for position in positions.tolist()]

    def notes_on(self, position: int) -> tuple[tuple[str, ...], tuple[Outside, ...]]:
        """The warnings of one member, and what the codes could not check in it."""
        return self._warnings_of.get(position, ()), self._outside_of.get(position, ())

    def at(self, position: int) -> MemberResult:
        """The result of the member at this position in `ids`."""
        verdict_rows, case_rows, stations, movement = map(
            slice, *self._starts[position : position + 2].tolist(), strict=True
        )
        verdicts = self._verdicts(verdict_rows)
        worst = verdicts[self.governing_check(position)]
        warnings, outside = self.notes_on(position)
        return MemberResult(
            id=self.ids[position],
            section=worst.section,
            utilisation=worst.utilisation,
            mode=worst.mode,
            case=worst.case,
            x=worst.x,
            forces=worst.forces,
            length=self.places.length.item(position),
            verdicts=verdicts,
            crack_width=self.crack_widths.item(position),
            modifiers=dict(zip(self.rigidities.case[case_rows], self.rigidities.modifiers[case_rows], strict=True)),
            diagram=self._diagram(worst.case, stations, movement),
            ends=_known(self.places.ends, position),
            axes=_known(self.places.axes, position),
            warnings=warnings,
            outside=outside,
            span=None if self.spans is None else Span(**self.spans.take(slice(position, position + 1)).records()[0]),
        )

    def _verdicts(self, rows: slice) -> tuple[Verdict, ...]:
        table = self.verdicts
        return tuple(
            Verdict(
                table.check[row],
                table.utilisation.item(row),
                table.mode[row],
                table.case[row],
                table.x.item(row),
                Forces._make(table.forces[row].tolist()),
                table.section[row],
                None if isnan(value := table.value.item(row)) else value,
                None if isnan(limit := table.limit.item(row)) else limit,
                table.detailing.item(row),
                table.votes.item(row),
                table.inputs[row],
            )
            for row in range(rows.start, rows.stop)
        )

    def _diagram(self, case: str, rows: slice, movement: slice) -> Diagram | None:
        if rows.start == rows.stop:
            return None
        table, moved = self.diagrams, movement.start < movement.stop
        return Diagram(
            case,
            table.x[rows],
            table.forces[rows],
            table.utilisation[rows],
            table.stiffness[rows],
            table.crack_width[rows],
            _known(table.elastic_forces, rows),
            _known(self.movements.displacements, movement.start) if moved else None,
            _known(self.movements.elastic_displacements, movement.start) if moved else None,
            tuple(table.section[rows]),
            table.envelope is not None and table.envelope.item(rows.start) == 1,
        )

    @cached_property
    def _governing_rows(self) -> Ints:
        return largest_of_each(self.verdicts.member, self.verdicts.rank)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {str(member): position for position, member in enumerate(self.ids)}

    @cached_property
    def _starts(self) -> Ints:
        """Where each member's rows start in each of the four tables."""
        tables = self.verdicts, self.rigidities, self.diagrams, self.movements
        return np.column_stack([np.searchsorted(table.member, np.arange(len(self) + 1)) for table in tables])

    @cached_property
    def _warnings_of(self) -> dict[int, tuple[str, ...]]:
        return _by_member(self.warnings)

    @cached_property
    def _outside_of(self) -> dict[int, tuple[Outside, ...]]:
        return _by_member(self.outside)


def _by_member(notes: Mapping[Any, Ints]) -> dict[int, tuple[Any, ...]]:
    found: dict[int, tuple[Any, ...]] = {}
    for note, positions in notes.items():
        for position in positions.tolist():
            found[position] = (*found.get(position, ()), note)
    return found


def _known(column: Floats | None, rows: int | slice) -> Floats | None:
    if column is None:
        return None
    values = column[rows]
    return None if isnan(values.item(0)) else values
