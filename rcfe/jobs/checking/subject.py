"""What is being checked, and by what rules: all that does not change from one batch of forces to the next."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from rcfe.host.codes import Codes, deciding, design_codes
from rcfe.members.bracing import Bracing
from rcfe.members.frame_model import FrameModel
from rcfe.members.history import History
from rcfe.members.on_web import Hold, at_centroid, hold_of
from rcfe.members.roster import Roster
from rcfe.members.structure import Structure
from rcfe.model.arrays import Floats, Ints
from rcfe.model.cases import LIVE_LOAD_DEFLECTIONS, Case
from rcfe.model.columns import rows_by_key, texts
from rcfe.model.frame import Frame
from rcfe.model.frame_series import Steps
from rcfe.model.in_member import COLUMN
from rcfe.model.members import Loading, in_order
from rcfe.model.results import BRACING, CODES_DECIDE
from rcfe.results.tables import Spans
from rcfe.sections.blank import refuse_undesigned
from rcfe.sections.design_laws import DesignLaws


class Subject:
    """codes_decide: rcfe's own strength is advice. bar_slip: it counts in the stiffness modifiers."""

    def __init__(self, frame: Frame, codes: Codes, verdict: str, bar_slip: bool = True) -> None:
        self.frame, self.codes, self.roster = frame, design_codes(codes), Roster(frame.members)
        refuse_undesigned(self.roster.sections)
        self.codes_decide = deciding(verdict, bool(self.codes)) == CODES_DECIDE
        self.bar_slip = bar_slip
        self.is_brief: bool = getattr(frame, "is_brief", False)
        self._holds: dict[int, Hold] = {}
        self._histories: dict[bool, History] = {}
        self._remembered: dict[bool, set[str]] = {False: set(), True: set()}
        self._lightest: tuple[int, History] | None = None  # the long-term combination with the fewest patterns
        self.remember(getattr(frame, "other_cases", ()))

    @cached_property
    def structure(self) -> Structure:
        return Structure(self.roster, self.frame)

    @cached_property
    def bracing(self) -> Bracing:
        return Bracing(self.structure)

    @cached_property
    def frame_model(self) -> FrameModel | None:
        is_screened = isinstance(self.frame, Steps) and self.frame.is_screened
        return FrameModel(self.structure, self.bracing) if self.bracing.in_frame.any() and not is_screened else None

    @cached_property
    def spans(self) -> Spans:
        """What was taken for each member, for the results."""
        structure, bracing, members = self.structure, self.bracing, self.frame.members
        lines, span = structure.lines, structure.span_of
        middle = lines.locate(np.arange(len(members)), self.roster.places.length / 2)[1]
        bay, is_column = bracing.bays.of[middle], structure.is_column[middle, None]
        states = [bracing.sways, bracing.is_declared_braced, bracing.assumed, bracing.in_frame]
        held = np.select(states, range(len(states)), 1)[bay]
        widths = 2e3 * structure.bearing[span]
        insets = np.where(structure.faces[span] > 0, structure.faces[span], np.nan)
        faces = lines.x_at(middle[:, None], structure.spans.s[span] + insets * (1, -1))
        return Spans(
            role=structure.role,
            first=texts([str(self.roster.ids[member]) for member in lines.member[structure.spans.ends[span, 0]]]),
            clear_length=structure.clear_length[span],
            support_width=np.where(lines.flipped[middle, None], widths[:, ::-1], widths),
            cantilever=structure.cantilever[span],
            effective_length=np.where(
                is_column, lines.by_plane(bracing.effective_length[bay], middle)[:, ::-1], np.nan
            ),
            bracing=np.where(is_column, texts(BRACING)[lines.by_plane(held, middle)[:, ::-1]], ""),
            storey=texts([member.storey for member in members]),
            label=texts([member.label for member in members]),
            faces=np.where(lines.flipped[middle, None], faces[:, ::-1], faces),
        )

    @cached_property
    def laws(self) -> DesignLaws:
        return DesignLaws(self.roster.sections)

    @cached_property
    def creep(self) -> Floats:
        """That of each section's concrete."""
        return np.array([section.concrete.creep for section in self.roster.sections])

    def holds(self, section: Ints, member: Ints) -> Ints:
        """For each row, whether its forces act on the web of an L, and whether a slab holds that."""
        stance = self._stances[member]
        keys, key = np.unique(section * 6 + stance, return_inverse=True)
        for number in keys.tolist():
            if number not in self._holds:
                index, (is_beam, declared) = number // 6, divmod(number % 6, 3)
                self._holds[number] = hold_of(self.roster.sections[index], bool(is_beam), (None, False, True)[declared])
        return np.array([self._holds[number] for number in keys.tolist()], dtype=np.int64)[key]

    def at_centroid(self, section: Ints, member: Ints, forces: Floats) -> Floats:
        """Members' forces as their sections take them."""
        centred, on_web = forces.copy(), np.flatnonzero(self.holds(section, member) != Hold.FREE)
        for index, rows in rows_by_key(section[on_web]):
            centred[on_web[rows]] = at_centroid(self.roster.sections[index], forces[on_web[rows]], Hold.ON_WEB)
        return centred

    @cached_property
    def _stances(self) -> Ints:
        declared = self.roster.declared(lambda declared: (None, False, True).index(declared.held_by_slab), np.int64)
        return 3 * (self.structure.role != COLUMN) + declared

    def remember(self, loadings: Iterable[Loading]) -> None:
        """Keep the forces of the service cases among these, for the other service cases to see."""
        for loading in loadings:
            if loading.case.kind == "service" and len(loading.x):
                is_long = loading.case.term == "long"
                if is_long not in self._histories:
                    self._histories[is_long] = History(self.roster.places.length)
                self._histories[is_long].add(in_order(loading))
                self._remembered[is_long].add(loading.case.name)
                if is_long and loading.case.origin:
                    self._keep_if_lightest(loading)

    def _keep_if_lightest(self, loading: Loading) -> None:
        count = len(loading.case.factors or ())
        if self._lightest is None or count < self._lightest[0]:
            self._lightest = count, History(self.roster.places.length)
            self._lightest[1].add(in_order(loading))

    def earlier(self, case: Case) -> list[History]:
        """Cracks stay: a long-term case sees those of every other service case."""
        if case.term == "short" or not (case.term == "long" or self.creep.any()):
            return []
        return [history for is_long, history in self._histories.items() if self._remembered[is_long] - {case.name}]

    def companion(self, case: Case) -> History | None:
        """The characteristic forces for a long-term case, and the long-term ones for any other.

        The deflection by live load is measured from that by the permanent load alone.
        """
        if LIVE_LOAD_DEFLECTIONS in case.limits and case.term != "long" and self._lightest:
            return self._lightest[1]
        return self._histories.get(case.term != "long")
