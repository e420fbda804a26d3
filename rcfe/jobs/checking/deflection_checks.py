"""Holds the deflection of each span against its limit, by the sections' own strains and by each code's curvatures."""

from functools import partial
from typing import Any

import numpy as np

from rcfe.jobs.checking.batches import Batch
from rcfe.jobs.checking.code_checks import CodeChecks
from rcfe.jobs.checking.ledger import Ledger, numbers
from rcfe.jobs.checking.stations import GIVEN, CheckedStations, by_section, like_cases
from rcfe.jobs.checking.subject import Subject
from rcfe.members.deflection import Deflections, SpanStations
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.cases import DEFLECTIONS, LIVE_LOAD_DEFLECTIONS, Case
from rcfe.model.codes import Curvature, DesignCode, OutsideCode
from rcfe.model.columns import changes, largest_of_each, rows_by_key
from rcfe.model.forces import MZ
from rcfe.model.members import section_for
from rcfe.model.results import DEFLECTION
from rcfe.sections.section import Section

NO_LENGTH = "Its deflection is not checked: the source gives no length, or forces at one station only."
ENVELOPE = "Its deflection is estimated from an envelope of forces, which do not act together."


class DeflectionChecks:
    """rows are the stations that have a deflection, in the order of their lines."""

    def __init__(
        self, subject: Subject, batch: Batch, stations: CheckedStations, is_envelope: Bools, ledger: Ledger
    ) -> None:
        self._subject, self._batch, self._all, self._ledger = subject, batch, stations, ledger
        runs, first = batch.runs, np.flatnonzero(changes(stations.run))
        is_long_enough = np.maximum.reduceat(stations.x, first) > stations.x[first]
        is_held = np.array([bool({DEFLECTIONS, LIVE_LOAD_DEFLECTIONS} & set(case.limits)) for case in batch.cases])
        limited = runs.service & is_held[runs.case]
        measured = subject.roster.measured[runs.member] & is_long_enough
        ledger.warn(NO_LENGTH, np.flatnonzero(limited & ~measured))
        ledger.warn(ENVELOPE, np.flatnonzero(limited & measured & is_envelope))
        is_wanted = limited & measured & ~np.isin(runs.member, list(ledger.faults))
        rows = np.flatnonzero(is_wanted[stations.run] & (stations.kind == GIVEN))
        segment = stations.segment[rows]
        onwards = np.where(subject.structure.lines.flipped[segment], -rows, rows)
        self.rows = rows[np.lexsort((onwards, segment, runs.case[stations.run[rows]]))]
        if not len(rows):
            return
        self._stations = own = stations.take(self.rows)
        self._case = runs.case[own.run]
        moved = np.full((len(runs), 2, 6), np.nan) if runs.displacements is None else runs.displacements
        given = own.s, own.segment, own.forces, is_envelope[own.run], moved[own.run], batch.cracked[self._case]
        self._shapes = Deflections(subject.structure, SpanStations(self._case, *given))
        for text, applies in self._shapes.warnings.items():
            ledger.warn(text, own.run[applies])

    def own(self, strains: Floats, votes: Bools) -> Floats:
        """Enters the verdicts, and returns the utilisation of every station of the batch."""
        found = np.full(len(self._all), np.nan)
        if len(self.rows):
            value, span = self._shapes.of(strains[self.rows])
            ratios = [case.deflection_limit if DEFLECTIONS in case.limits else np.nan for case in self._batch.cases]
            limit = span / np.array(ratios)[self._case]
            found[self.rows] = utilisation = value / limit
            self._ledger.enter(
                DEFLECTION,
                self._stations,
                utilisation,
                DEFLECTION,
                measured=(1e3 * value, 1e3 * limit),
                votes=votes[self.rows],
                inputs=lambda rows: [{"span": length} for length in span[rows].tolist()],
            )
        return found

    def by_code(self, code: DesignCode, told: CodeChecks) -> Floats:
        """Likewise, for beams and slabs by the code's own curvatures."""
        found = np.full(len(self._all), np.nan)
        if not len(self.rows):
            return found
        own, spans = self._stations, self._shapes.spans
        moment = np.where(self._shapes.cantilever, np.abs(own.forces[:, MZ]), own.forces[:, MZ])
        critical = largest_of_each(spans.of, moment)[spans.of]
        sections = own.section[critical] if code.prismatic_spans else own.section
        limits: dict[str, _Limit] = {}
        like_case, is_beam = like_cases(self._batch.cases)[self._case], ~self._subject.structure.is_column[own.segment]
        for section, rows in by_section(self._subject.roster, sections, is_beam):
            for number, some in rows_by_key(like_case[rows]):
                work = partial(self._ask, code, told, section, self._batch.cases[number], limits)
                self._ledger.guarded(f'The design code "{code.name}"', work, rows[some], own.run)
        for title, limit in limits.items():
            value, span = self._shapes.of(np.outer(limit.curvature, np.eye(6)[MZ]))
            allowed = span / limit.span_ratio
            mode = f"{code.name}: {title}, {limit.given[0].reference}"
            inputs = partial(limit.clauses, critical)
            self._ledger.enter(
                code.name, own, value / allowed, mode, measured=(1e3 * value, 1e3 * allowed), inputs=inputs
            )
            found[self.rows] = np.fmax(found[self.rows], value / allowed)
        return found

    def _ask(
        self, code: DesignCode, told: CodeChecks, section: Section, case: Case, limits: dict[str, _Limit], rows: Ints
    ) -> None:
        at = self.rows[rows]
        given = section_for(section, case), self._all.forces[at], told.setting.take(at), case, told.companion(case, at)
        try:
            curvatures = list(code.curvatures(*given))
        except OutsideCode as error:
            self._ledger.note_outside(code.name, self._all.section[at[0]], str(error), self._all.run[at])
            return
        for curvature in curvatures:
            if curvature.title not in limits:
                limits[curvature.title] = _Limit(len(self.rows))
            limits[curvature.title].add(curvature, rows)


class _Limit:
    """One of a code's limits on deflection, with its curvatures gathered from all the sections."""

    def __init__(self, count: int) -> None:
        self.curvature, self.span_ratio = np.zeros(count), np.full(count, np.nan)
        self.given: list[Curvature] = []
        self._source = np.zeros((count, 2), dtype=np.int64)

    def add(self, curvature: Curvature, rows: Ints) -> None:
        self.curvature[rows] = numbers("a curvature", curvature.about_z, rows.shape, signed=True)
        self.span_ratio[rows] = curvature.span_ratio
        self._source[rows] = np.column_stack([np.full(len(rows), len(self.given)), np.arange(len(rows))])
        self.given.append(curvature)

    def clauses(self, critical: Ints, rows: Ints) -> list[dict[str, Any]]:
        """The working of each row, with the code's numbers at the largest moment of its span."""
        found = []
        for number, row in self._source[critical[rows]].tolist():
            given = self.given[number]
            values = {
                symbol: [float(value[row] if np.ndim(value) else value), unit]  # type: ignore[index]
                for symbol, (value, unit) in given.values.items()
            }
            words = {name: getattr(given, name) for name in ("reference", "title", "formula", "note")}
            found.append({"clause": {**words, "values": values}})
        return found
