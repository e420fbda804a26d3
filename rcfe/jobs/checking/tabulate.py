"""Checks one batch, and turns what is found at its stations into results by member."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from rcfe.jobs.checking.batches import Batch, pack
from rcfe.jobs.checking.code_checks import CodeChecks, replaced_in_service
from rcfe.jobs.checking.deflection_checks import DeflectionChecks
from rcfe.jobs.checking.ledger import Ledger
from rcfe.jobs.checking.modifiers import stiffness_modifiers
from rcfe.jobs.checking.screening import WorstSoFar
from rcfe.jobs.checking.section_checks import SectionChecks
from rcfe.jobs.checking.stability_checks import SlendernessChecks, check_stability
from rcfe.jobs.checking.stations import GIVEN, CheckedStations, stations_to_check
from rcfe.jobs.checking.subject import Subject
from rcfe.jobs.checking.surroundings import Surroundings
from rcfe.members.profile import Profile
from rcfe.members.roster import Roster
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.columns import changes, largest_of_each, texts
from rcfe.model.members import Loading
from rcfe.results.envelope import no_members
from rcfe.results.member_results import MemberResults
from rcfe.results.tables import Diagrams, Movements, Stiffnesses, Verdicts

ALL_DIAGRAMS, WORST_DIAGRAMS = 100_000, 1_000  # with more members than the first, only the worst are sure of a diagram

MISSED_PEAK = (
    "Its shears show that the moment peaks between two stations. The peak was checked as that of a uniform load, and "
    "a point load gives more. Give forces at more stations."
)
PEAK_WARNED = 0.05  # of the largest moment


def check_batch(
    subject: Subject, batch: Batch, around: Surroundings, so_far: WorstSoFar, elastic: Loading | None
) -> Callable[[], tuple[MemberResults, dict[int, str]]]:
    """Reaches the verdicts, and returns the rest of the work, which no later batch depends on.

    That gives the results of the batch's members, and why some of them must be thrown away, by position in the frame.
    """
    roster, runs, ledger = subject.roster, batch.runs, Ledger(batch, subject.roster)
    profile = (
        around.profile if batch.whole is None else Profile(batch.stations, roster.measured[runs.member], runs.envelope)
    )
    stations = stations_to_check(subject, batch, profile, around)
    peaked = profile.peaks(PEAK_WARNED)[0]
    ledger.warn(MISSED_PEAK, peaked[~runs.service[peaked]])
    sections, told = (
        SectionChecks(subject, batch, stations, so_far, ledger),
        CodeChecks(subject, batch, around, stations, ledger),
    )
    by_codes = [told.check(code) for code in subject.codes.values()]
    in_service = []
    if runs.service.any():
        in_service = _in_service(subject, batch, stations, profile, sections, told, by_codes, ledger)
    SlendernessChecks(subject, batch, around, ledger)
    check_stability(batch, around, stations, ledger)

    verdicts = Verdicts.join([no_members().verdicts, *ledger.verdicts])
    verdict_runs = np.concatenate([np.empty(0, dtype=np.int64), *ledger.verdict_runs])
    may_govern = so_far.may_govern(verdicts)
    is_described = runs.service | (not subject.is_brief)
    is_described[verdict_runs[may_govern]] = True
    worst = largest_of_each(verdicts.member, verdicts.rank)
    worst = worst[may_govern[worst]]
    if len(roster.ids) > ALL_DIAGRAMS:
        worst = worst[np.argsort(-verdicts.rank[worst])[:WORST_DIAGRAMS]]
    governing = np.sort(verdict_runs[worst])
    sections.find_skipped(np.isin(stations.run, governing))
    find_states = sections.state_finder((is_described & ~runs.service)[stations.run])
    own = [sections.utilisation, *in_service][subject.codes_decide :]
    highest = np.fmax.reduce([np.zeros(len(stations)), *by_codes, *own])

    tables = _Tables(batch, stations, sections, roster)
    spans = subject.spans.take(tables.members)

    def describe() -> tuple[MemberResults, dict[int, str]]:
        find_states()
        results = MemberResults(
            ids=[roster.ids[member] for member in tables.members.tolist()],
            places=roster.places.take(tables.members),
            verdicts=replace(verdicts, member=np.searchsorted(tables.members, verdicts.member)),
            rigidities=tables.stiffnesses(profile.is_envelope).take(is_described),
            diagrams=tables.diagrams(governing, highest, elastic, profile.is_envelope),
            movements=tables.movements(governing, elastic),
            warnings=tables.notes(ledger.warnings),
            outside=tables.notes(ledger.outside),
            spans=spans,
        )
        return results, ledger.faults

    return describe


def _in_service(
    subject: Subject,
    batch: Batch,
    stations: CheckedStations,
    profile: Profile,
    sections: SectionChecks,
    told: CodeChecks,
    by_codes: list[Floats],
    ledger: Ledger,
) -> list[Floats]:
    """Enters crack widths and deflections, and returns the utilisations of those that vote."""
    deflections = DeflectionChecks(subject, batch, stations, profile.is_envelope, ledger)
    sagging = [deflections.by_code(code, told) for code in subject.codes.values()]
    cracks_vote = deflection_votes = np.ones(len(stations), dtype=bool)
    if subject.codes_decide:
        cracks_vote, deflection_votes = (~replaced_in_service(batch, stations, each) for each in (by_codes, sagging))
    cracks, deflection = sections.enter_cracks(cracks_vote), deflections.own(sections.strains, deflection_votes)
    return [*sagging, cracks, np.where(deflection_votes, deflection, np.nan)]


class _Tables:
    """Builds the tables of a batch. They number its members from 0, and are sorted only when they are enveloped."""

    def __init__(self, batch: Batch, stations: CheckedStations, found: SectionChecks, roster: Roster) -> None:
        self._runs, self._stations, self._found, self._labels = batch.runs, stations, found, roster.labels
        self.members, self._member = np.unique(batch.runs.member, return_inverse=True)
        self._case = texts([case.name for case in batch.cases])[batch.runs.case]
        self._real = np.flatnonzero(stations.kind == GIVEN)

    def stiffnesses(self, is_envelope: Bools) -> Stiffnesses:
        found, real = self._found, self._real
        stations = self._stations.take(real)
        modifiers = stiffness_modifiers(
            stations, found.gross[real], found.stiffness[real], found.slip[real], is_envelope
        )
        widths = np.where(stations.counts, found.crack_width[real], 0.0)
        widest = np.maximum.reduceat(widths, np.flatnonzero(changes(stations.run)))
        return Stiffnesses(self._member, self._case, modifiers, widest, self._runs.service)

    def diagrams(self, runs: Ints, highest: Floats, elastic: Loading | None, is_envelope: Bools) -> Diagrams:
        found = self._found
        is_drawn = np.isin(self._stations.run[self._real], runs)
        utilisation = np.maximum.reduceat(highest, self._real)[is_drawn]  # with that of the other kinds after each
        real = self._stations.take(self._real[is_drawn])
        station = np.cumsum(changes(real.run, real.x, real.section)) - 1
        wanted = np.bincount(station)[station] <= 2
        total = real.forces.sum(axis=1)
        for measure in (utilisation, total, -total):  # of an envelope's permutations: the worst, and the two bounds
            wanted[largest_of_each(station, measure)] = True
        shown, rows = real.take(wanted), self._real[is_drawn][wanted]
        return Diagrams(
            member=self._member[shown.run],
            case=self._case[shown.run],
            x=shown.x,
            forces=shown.forces,
            utilisation=utilisation[wanted],
            stiffness=found.stiffness[rows],
            crack_width=found.crack_width[rows],
            section=self._labels[shown.section],
            elastic_forces=None if elastic is None else _elastic_forces(elastic, self._runs.member[shown.run], shown),
            envelope=is_envelope[shown.run].astype(np.float64) if is_envelope[shown.run].any() else None,
        )

    def movements(self, runs: Ints, elastic: Loading | None) -> Movements:
        given = self._runs.displacements
        moved = np.full((len(runs), 2, 3), np.nan) if given is None else given[runs, :, :3]
        table = Movements(self._member[runs], self._case[runs], moved)
        if elastic is not None and elastic.displacements is not None:
            table = replace(table, elastic_displacements=elastic.displacements[self._runs.member[runs], :, :3])
        return table.take(~np.isnan(moved[:, 0, 0]))

    def notes[Note](self, notes: Mapping[Note, list[Ints]]) -> dict[Note, Ints]:
        return {note: np.searchsorted(self.members, np.concatenate(parts)) for note, parts in notes.items()}


def _elastic_forces(elastic: Loading, member: Ints, stations: CheckedStations) -> Floats:
    """The first analysis's forces at the stations of the last, whose peaks lie elsewhere."""
    first = pack([elastic])
    run = np.minimum(np.searchsorted(first.runs.member, member), len(first.runs) - 1)
    last_at_its_x = np.roll(changes(stations.run, stations.x), -1)
    forces = Profile(first.stations).at(run, stations.x, after=last_at_its_x)[0]
    return np.where((first.runs.member[run] == member)[:, None], forces, np.nan)
