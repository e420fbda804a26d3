"""Asks the section plugins about the stations of a batch: their strength, stiffness and cracks."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from rcfe.jobs.checking.batches import Batch
from rcfe.jobs.checking.ledger import Junk, Ledger, numbers, plugin_of
from rcfe.jobs.checking.one_section import states_in_service, strength_at_stations
from rcfe.jobs.checking.screening import WorstSoFar, cannot_matter
from rcfe.jobs.checking.stations import GIVEN, SHIFTED, CheckedStations, by_section, like_cases
from rcfe.jobs.checking.subject import Subject
from rcfe.members.along import SHEARS
from rcfe.members.bar_slip import slip_work
from rcfe.members.on_web import Hold, as_held, at_centroid
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.cases import CRACKS, PRESTRESSED_CRACKS, Case
from rcfe.model.columns import changes, rows_by_key, texts
from rcfe.model.members import section_for
from rcfe.model.results import CRACK_WIDTH, STIFFNESSES, STRENGTH
from rcfe.model.states import States
from rcfe.sections.section import Section
from rcfe.sections.service import past_failure

EXCEEDED = (
    "A service case takes it past its strength or the ultimate strain of its materials, so it has no crack width."
)
NO_CREEP = "A long-term case is checked with no creep or shrinkage: neither the case nor the concrete gives any."
AT_BOUNDARY = "It is governed at a zone's boundary, by the tension shift from a higher moment outside the zone."
OF_CRACKS = ("crack_spacing", "normal_crack_width", "bar_stress", "stirrup_stress")  # kept for the working
_NEXT_TO_NOTHING = 1e-9  # as a utilisation


class SectionChecks:
    """By station. utilisation is that of strength, and NaN where it was not needed. stiffness is over the gross.

    strains include camber and shrinkage. crack_width is NaN where the section is past failure.
    slip is the work of each force on the slip of the bars at an anchored end.
    """

    def __init__(
        self, subject: Subject, batch: Batch, stations: CheckedStations, so_far: WorstSoFar, ledger: Ledger
    ) -> None:
        self._subject, self._batch, self._stations, self._ledger = subject, batch, stations, ledger
        count = len(stations)
        self.utilisation, self._mode = np.full(count, np.nan), texts([STRENGTH] * count)
        self._used, self._member = stations.design.copy(), batch.runs.member[stations.run]
        self.slip = np.zeros((count, 6))
        self.strains, self.gross, self.stiffness = np.zeros((count, 6)), *np.ones((2, count, 6))
        self.crack_width, self._cracks = np.zeros(count), np.full((count, len(OF_CRACKS)), np.nan)
        self._service = service = batch.runs.service[stations.run]
        self._is_skipped = np.zeros(count, dtype=bool)
        self._find_worst(~service & stations.counts, so_far.strength)
        for section, rows in by_section(subject.roster, stations.section, stations.kind == GIVEN):
            for text in section.warnings:
                ledger.warn(text, stations.run[rows])
        self.state_finder(service)()
        votes = service | (not subject.codes_decide)
        worst = ledger.enter(STRENGTH, replace(stations, forces=self._used), self.utilisation, self._mode, votes=votes)
        ledger.warn(AT_BOUNDARY, stations.run[worst[stations.kind[worst] == SHIFTED]])

    def _find_worst(self, wanted: Bools, highest: Floats) -> None:
        """Skips the stations that cannot reach their member's highest utilisation so far, and brings that up to date.

        A member that has none yet gets it from its first case.
        """
        stations, member = self._stations, self._member
        highest[member[stations.kind == SHIFTED]] = 0.0  # AT_BOUNDARY is said of the worst in each batch
        first_run = np.full(len(highest), len(self._batch.runs))
        np.minimum.at(first_run, member[wanted], stations.run[wanted])
        is_first = wanted & (highest[member] == 0) & (stations.run == first_run[member])

        def find(section: Section, rows: Ints) -> None:
            if len(rows):
                self._strength(section, rows)
                np.fmax.at(highest, member[rows], self.utilisation[rows])

        def screen_and_find(section: Section, rows: Ints) -> None:
            """A section at a time, since only the last few keep their capacity surfaces."""
            find(section, rows[is_first[rows]])
            rows = rows[~is_first[rows]]
            if len(tried := rows[highest[member[rows]] > _NEXT_TO_NOTHING]):
                self._is_skipped[tried] = cannot_matter(section, *self._forces(section, tried), highest[member[tried]])
            find(section, rows[~self._is_skipped[rows]])

        self._over_sections(screen_and_find, wanted)

    def find_skipped(self, wanted: Bools) -> None:
        """The strength at stations that could not govern, for a diagram."""
        self._over_sections(self._strength, wanted & self._is_skipped)

    def _over_sections(self, work: Callable[[Section, Ints], None], wanted: Bools) -> None:
        for section, rows in by_section(self._subject.roster, self._stations.section, wanted):
            self._ledger.guarded(plugin_of(section), partial(work, section), rows, self._stations.run)

    def state_finder(self, wanted: Bools) -> Callable[[], None]:
        """What finds the states at these stations. It builds no section, so that it may run in another thread.

        Those of service cases are found at once. No verdict rests on those of an ultimate case.
        """
        subject, batch, stations = self._subject, self._batch, self._stations
        like_case = like_cases(batch.cases)[batch.runs.case[stations.run]]
        tasks = []
        for section, rows in by_section(subject.roster, stations.section, wanted & (stations.kind == GIVEN)):
            holds = subject.holds(stations.section[rows], self._member[rows])
            for key, some in rows_by_key(like_case[rows] * len(Hold) + holds):
                case, hold = batch.cases[key // len(Hold)], Hold(key % len(Hold))
                with suppress(Exception):  # the work will meet the same fault, and report it
                    as_held(section, hold), as_held(section_for(section, case), hold)
                tasks.append((plugin_of(section), partial(self._state, section, case, hold), rows[some]))

        def find() -> None:
            for who, work, rows in tasks:
                self._ledger.guarded(who, work, rows, stations.run)
            self.crack_width[self.utilisation > 1] = np.nan

        return find

    def enter_cracks(self, votes: Bools) -> Floats:
        """Returns the utilisation of each station that votes."""
        stations, runs = self._stations, self._batch.runs
        has_failed = np.bincount(stations.run, np.isnan(self.crack_width) & stations.counts, len(runs)) > 0
        width = np.where(self._service & stations.counts & ~has_failed[stations.run], self.crack_width, np.nan)
        limit = self._crack_limits()
        # A member needs some verdict. One that no limit applies to gets its crack width as advice.
        judged = [self._member[~np.isnan(width / limit) | self._is_skipped], *(t.member for t in self._ledger.verdicts)]
        is_advice = ~np.isin(self._member, np.concatenate(judged))
        nominal = np.array([case.crack_limit for case in self._batch.cases])[runs.case[stations.run]]
        limit, votes = np.where(is_advice, nominal, limit), votes & ~is_advice

        def inputs(rows: Ints) -> list[dict[str, float]]:
            return [dict(zip(OF_CRACKS, row, strict=True)) for row in self._cracks[rows].tolist()]

        self._ledger.enter(
            CRACK_WIDTH, stations, width / limit, CRACK_WIDTH, measured=(width, limit), votes=votes, inputs=inputs
        )
        return np.where(votes, width / limit, np.nan)

    def _crack_limits(self) -> Floats:
        """NaN at a station whose case is held to none."""
        cases, sections = self._batch.cases, self._subject.roster.sections
        of_all, of_prestressed = (
            np.array([case.crack_limit if kinds & set(case.limits) else np.nan for case in cases])
            for kinds in ({CRACKS}, {CRACKS, PRESTRESSED_CRACKS})
        )
        is_prestressed = np.array([section.body.bar_prestress.any() for section in sections])
        case = self._batch.runs.case[self._stations.run]
        return np.where(is_prestressed[self._stations.section], of_prestressed[case], of_all[case])

    @cached_property
    def _is_anchored(self) -> Bools:
        """The stations at which bars slip out of a joint. Only a source that knows its supports can tell."""
        stations, structure = self._stations, self._subject.structure
        found = np.zeros(len(stations), dtype=bool)
        if self._subject.bar_slip and not structure.network.inferred:
            given = np.flatnonzero(stations.kind == GIVEN)
            is_first = changes(stations.run[given])
            for end, rows in enumerate((given[is_first], given[np.roll(is_first, -1)])):
                found[rows] = structure.anchored[self._member[rows], end]
        return found

    def _forces(self, section: Section, rows: Ints) -> tuple[Floats, Floats]:
        """The whole and the relieved ones, at the centroid."""
        whole = self._stations.design[rows]
        forces = whole.copy()
        if section._shares_strength_model:
            forces[:, SHEARS] = self._stations.shear[rows]
        centred = partial(self._subject.at_centroid, self._stations.section[rows], self._member[rows])
        return centred(whole), centred(forces)

    def _strength(self, section: Section, rows: Ints) -> None:
        whole, forces = self._forces(section, rows)
        self.utilisation[rows], self._mode[rows], self._used[rows], strengths = strength_at_stations(
            section, whole, forces
        )
        warnings = section.strength_warnings(forces, strengths)
        for text, applies in warnings.items():
            self._ledger.warn(text, self._stations.run[rows[applies]])

    def _state(self, section: Section, case: Case, hold: Hold, rows: Ints) -> None:
        crept, run = as_held(section_for(section, case), hold), self._stations.run[rows]
        forces = at_centroid(crept, self._stations.forces[rows], hold)
        is_service = case.kind == "service"
        states = self._in_service(crept, case, hold, rows, forces) if is_service else crept.states(forces)
        secant = np.column_stack([numbers("a stiffness", getattr(states, name), rows.shape) for name in STIFFNESSES])
        gross = numbers("a gross stiffness", as_held(section, hold).gross_stiffness, (6,))
        if not (secant.all() and gross.all()):
            raise Junk("a stiffness of zero")
        self.crack_width[rows] = numbers("a crack width", states.crack_width, rows.shape)
        self.gross[rows], self.stiffness[rows] = gross, secant / gross
        if self._is_anchored[rows].any():
            self.slip[rows] = slip_work(crept, states) * self._is_anchored[rows, None]
        if is_service and not states.converged.all():
            raise Junk("a state that did not converge")
        self._ledger.warn(
            "Its stiffness is an estimate: the strain analysis of a section did not converge.", run[~states.converged]
        )
        if case.term == "long" and case.creep is None and not crept.concrete.creep:
            self._ledger.warn(NO_CREEP, run)
        if not is_service:
            return
        self.strains[rows] = numbers("a strain", states.total_strains, (len(rows), 6), signed=True)
        for column, name in enumerate(OF_CRACKS):
            self._cracks[rows, column] = getattr(states, name, np.nan)
        if len(failed := rows[past_failure(crept, states) & self._stations.counts[rows]]):
            self.crack_width[failed] = np.nan
            self._strength(section, failed)  # crushing opens no crack, so the service checks could miss it
            self._ledger.warn(EXCEEDED, self._stations.run[failed])

    def _in_service(self, section: Section, case: Case, hold: Hold, rows: Ints, forces: Floats) -> States:
        stations = self._stations
        seen = [history.at(self._member[rows], stations.x[rows]) for history in self._subject.earlier(case)]
        earlier = at_centroid(section, np.nan_to_num(np.concatenate(seen)), hold) if seen else None
        return states_in_service(section, case, forces, earlier)
