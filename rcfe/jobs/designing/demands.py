"""What a section has to carry, as the check gives it to sections and codes: stations, and members in compression."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from rcfe.host.codes import Codes, deciding, design_codes
from rcfe.jobs.checking.ledger import numbers
from rcfe.jobs.checking.one_section import states_in_service, strength_at_stations
from rcfe.members.along import MOMENTS, SHEARS, to_section
from rcfe.members.lines import Lines
from rcfe.members.on_web import Hold, as_held, at_centroid
from rcfe.members.slenderness import Struts, critical_sections
from rcfe.model.arrays import Floats, Ints
from rcfe.model.cases import CRACKS, PRESTRESSED_CRACKS, Case
from rcfe.model.codes import Clause, DesignCode, OutsideCode
from rcfe.model.in_member import Compressed, Setting
from rcfe.model.members import section_for
from rcfe.model.results import CODES_DECIDE, CRACK_WIDTH, SLENDERNESS, STRENGTH
from rcfe.sections.design_laws import DesignLaws
from rcfe.sections.section import Section
from rcfe.sections.service import past_failure

OVERLOAD, IN_SERVICE, DETAILING, WARNING = range(4)
_WARNED = 1.05  # the utilisation that stands for a warning


@dataclass(frozen=True)
class Rules:
    """The checks that vote. With codes_decide, rcfe's own do only where no code stands in for them.

    avoided has the warnings on strength that count as failures.
    """

    codes: Mapping[str, DesignCode]
    codes_decide: bool = False
    avoided: tuple[str, ...] = ()


def rules_of(codes: Codes, verdict: str) -> Rules:
    chosen = design_codes(codes)
    return Rules(chosen, deciding(verdict, bool(chosen)) == CODES_DECIDE)


class Check(NamedTuple):
    """One condition on the rows of a demand. More steel never worsens an OVERLOAD, but it may the other kinds."""

    name: str
    kind: int
    utilisation: Floats


@dataclass(frozen=True, eq=False)
class Demand(ABC):
    """Rows in like cases. member is each row's position in the frame."""

    case: Case
    hold: Hold
    member: Ints

    @abstractmethod
    def checks(self, section: Section, rules: Rules) -> Iterator[Check]:
        """The cheapest first, so that a caller may stop at a failure."""

    @abstractmethod
    def take(self, rows: Ints, factor: float = 1.0) -> Self:
        """Some of the rows, with their forces multiplied."""

    @property
    @abstractmethod
    def peaks(self) -> Floats:
        """n x 6 forces that tell how heavy each row is."""


@dataclass(frozen=True, eq=False)
class AtStations(Demand):
    """setting is None for a section with no member. earlier is n x k x 6: the forces whose cracks stay."""

    forces: Floats
    setting: Setting | None = None
    earlier: Floats | None = None
    companion: Floats | None = None

    @property
    def peaks(self) -> Floats:
        return self.forces

    def take(self, rows: Ints, factor: float = 1.0) -> Self:
        def scaled(forces: Floats | None) -> Floats | None:
            return None if forces is None else factor * forces[rows]

        setting = None if self.setting is None else _scaled(self.setting.take(rows), factor, _OF_SETTING)
        others = {"setting": setting, "earlier": scaled(self.earlier), "companion": scaled(self.companion)}
        return replace(self, member=self.member[rows], forces=factor * self.forces[rows], **others)  # type: ignore[arg-type]

    def checks(self, section: Section, rules: Rules) -> Iterator[Check]:
        return self._in_service(section, rules) if self.case.kind == "service" else self._at_ultimate(section, rules)

    def _relieved(self, section: Section) -> Floats:
        """At the centroid, with the shear that the stirrups take."""
        forces = self.forces.copy()
        if self.setting is not None and section._shares_strength_model:
            forces[:, SHEARS] = self.setting.shear
        return at_centroid(section, forces, self.hold)

    def _at_ultimate(self, section: Section, rules: Rules) -> Iterator[Check]:
        relieved, found = self._relieved(section), None
        if not rules.codes_decide:
            found = strength_at_stations(section, at_centroid(section, self.forces, self.hold), relieved)
            yield Check(f"{STRENGTH}: {found.mode[found.utilisation.argmax()]}", OVERLOAD, found.utilisation)
        crept = section_for(section, self.case)
        for code in rules.codes.values():
            if self.setting is None:
                yield from _of_code(code, OVERLOAD, code.check, crept, self.forces)
            else:
                yield from _of_code(code, OVERLOAD, code.check_in_member, crept, self.forces, self.setting, self.case)
        if rules.avoided:
            strengths = section.strengths(relieved) if found is None else found.strengths
            for text, applies in section.strength_warnings(relieved, strengths).items():
                if text in rules.avoided:
                    yield Check(text, WARNING, np.where(applies, _WARNED, 0.0))

    def _in_service(self, section: Section, rules: Rules) -> Iterator[Check]:
        crept, by_codes = section_for(section, self.case), []
        for code in rules.codes.values():
            given = crept, self.forces, self.setting, self.case, self.companion
            by_codes += _of_code(code, IN_SERVICE, code.check_in_service, *given)
        yield from by_codes
        is_replaced = rules.codes_decide and by_codes and self.case.term == "long"
        limits = {CRACKS, PRESTRESSED_CRACKS} if section.body.bar_prestress.any() else {CRACKS}
        if limits.intersection(self.case.limits) and not is_replaced:
            held = as_held(crept, self.hold)
            earlier = None if self.earlier is None else at_centroid(held, self.earlier.swapaxes(0, 1), self.hold)
            states = states_in_service(held, self.case, at_centroid(held, self.forces, self.hold), earlier)
            width = np.where(past_failure(section, states), np.inf, states.crack_width)
            yield Check(CRACK_WIDTH, IN_SERVICE, width / self.case.crack_limit)


@dataclass(frozen=True, eq=False)
class InCompression(Demand):
    """Whole members between the joints that hold them, each tried with one section all along."""

    lines: Lines
    struts: Struts
    compressed: Compressed

    @property
    def peaks(self) -> Floats:
        forces = np.zeros((len(self.member), 6))
        forces[:, 0], forces[:, MOMENTS] = -self.compressed.thrust, self.compressed.peak_moment
        return forces

    def take(self, rows: Ints, factor: float = 1.0) -> Self:
        struts = _scaled(self.struts.take(rows), factor, ("forces",))
        compressed = _scaled(self.compressed.take(rows), factor, ("thrust", "end_moments", "peak_moment"))
        return replace(self, member=self.member[rows], struts=struts, compressed=compressed)

    def checks(self, section: Section, rules: Rules) -> Iterator[Check]:
        given, by_codes = (section_for(section, self.case), self.compressed, self.case), []
        for code in rules.codes.values():
            by_codes += _of_code(code, OVERLOAD, code.check_slender, *given)
        yield from by_codes
        if rules.codes_decide and by_codes:
            return

        def strength(_: Ints, segment: Ints, __: Ints, in_planes: Floats) -> Floats:
            forces = at_centroid(section, to_section(self.lines, segment, in_planes), self.hold)
            return section.utilisations(forces) if len(forces) else np.empty(0)

        struts = replace(self.struts, section=np.zeros_like(self.struts.section))
        found = critical_sections(struts, lambda: DesignLaws([section]), strength, search=False)
        yield Check(SLENDERNESS, OVERLOAD, found.utilisation)


_OF_SETTING = ("shear", "sagging", "hogging")


def _scaled[Table: (Setting, Struts, Compressed)](table: Table, factor: float, names: Sequence[str]) -> Table:
    return replace(table, **{name: factor * getattr(table, name) for name in names})


def _of_code(code: DesignCode, kind: int, ask: Callable[..., Sequence[Clause]], *given: object) -> list[Check]:
    """What a code does not cover is no matter of steel, and the last run reports it."""
    try:
        clauses = [clause for clause in ask(*given) if clause.checked]
    except OutsideCode:
        return []
    return [
        Check(
            f"{code.name}: {clause.title}, {clause.reference}",
            DETAILING if clause.detailing else kind,
            numbers("a utilisation", clause.counted, np.shape(clause.utilisation), infinite=True),
        )
        for clause in clauses
    ]
