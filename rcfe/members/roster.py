"""The members of a frame as arrays: their places, their sections, and where those change."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from rcfe.errors import InputError
from rcfe.model.arrays import Floats, Ints
from rcfe.model.body import Body
from rcfe.model.columns import texts
from rcfe.model.declared import Declared
from rcfe.model.members import Member, MemberLines
from rcfe.sections.labels import Labels, describe
from rcfe.sections.section import Section


class Roster:
    """Sections are numbered by their position in `sections`, and zones in the order of the members.

    A member's zones are `zone_count` in number from `first_zone` on. zone_end is in m from the member's start.
    """

    def __init__(self, members: Sequence[Member]) -> None:
        self.ids = [member.id for member in members]
        _refuse_repeated(self.ids)
        self.places = MemberLines(
            np.array([member.length for member in members], dtype=np.float64),
            _stacked([member.ends for member in members], (2, 3)),
            _stacked([member.axes for member in members], (3, 3)),
        )
        self.measured = np.array([member.measured for member in members], dtype=bool)
        numbers: dict[Section, int] = {}
        self.zone_count = np.array([len(member.zones) for member in members], dtype=np.int64)
        self.first_zone = np.cumsum(self.zone_count) - self.zone_count
        zones = [zone for member in members for zone in member.zones]
        self.zone_section = np.array([numbers.setdefault(zone.section, len(numbers)) for zone in zones], dtype=np.int64)
        self.zone_end = np.array([zone.end for zone in zones]) * np.repeat(self.places.length, self.zone_count)
        self.sections = list(numbers)
        labels = Labels()
        self.labels = texts([labels.label(section.label, describe(section)) for section in self.sections])
        self.descriptions = labels.descriptions
        statements: dict[int, tuple[int, Declared]] = {}
        own = (member.declared for member in members)
        self._statement = np.array([statements.setdefault(id(d), (len(statements), d))[0] for d in own], dtype=np.int64)
        self.statements = [declared for _, declared in statements.values()]

    def declared(self, read: Callable[[Declared], Any], dtype: Any = np.float64) -> Any:
        """An array of what `read` finds in each member's declarations. Among numbers, None becomes NaN."""
        return np.array([read(declared) for declared in self.statements], dtype=dtype)[self._statement]

    def section_at(self, member: Ints, x: Floats) -> Ints:
        zone = self.first_zone[member]
        last = zone + self.zone_count[member] - 1
        for _ in range(int(self.zone_count.max(initial=1)) - 1):
            zone = zone + ((zone < last) & (x > self.zone_end[zone]))
        return self.zone_section[zone]

    @cached_property
    def declared_spans(self) -> list[list[int]]:
        """The members of each span that the user has listed, in order."""
        spans = dict.fromkeys(span for declared in self.statements for span in declared.spans or ())
        positions = {str(member): position for position, member in enumerate(self.ids)} if spans else {}
        names = [name for span in spans for name in span]
        if missing := [name for name in names if name not in positions]:
            raise InputError(f"spans: the frame has no member {missing[0]} with a section.")
        if len(set(names)) < len(names):
            raise InputError(f"spans: member {Counter(names).most_common(1)[0][0]} is listed twice.")
        return [[positions[name] for name in span] for span in spans]

    @cached_property
    def sizes(self) -> Sizes:
        return Sizes(self.sections)

    @cached_property
    def own_section(self) -> Ints:
        """The section in the middle of each member."""
        return self.section_at(np.arange(len(self.ids)), self.places.length / 2)


class Sizes:
    """The gross concrete of each section, in kN and m. A last axis of two is along its y, then along its z.

    inertia resists bending in that direction. reach is from the centroid to the nearer face, or to that of the
    equivalent rectangle if that is less. squash is the concrete's design strength in compression.
    """

    def __init__(self, sections: Sequence[Section]) -> None:
        shapes = [section.body.geometry for section in sections]
        self.area = np.array([shape.area for shape in shapes]) / 1e6
        self.inertia = np.array([(shape.Iz, shape.Iy) for shape in shapes]).reshape(-1, 2) / 1e12
        self.extent = np.array([(shape.depth, shape.width) for shape in shapes]).reshape(-1, 2) / 1e3
        nearer = [np.minimum(shape.outline.max(axis=0), -shape.outline.min(axis=0)) for shape in shapes]
        self.reach = np.minimum(np.reshape(nearer, (-1, 2)) / 1e3, np.sqrt(3 * self.inertia / self.area[:, None]))
        self.modulus = np.array([section.concrete.E for section in sections]) * 1e3
        self.squash = self.area * np.array([section.concrete.fcd for section in sections]) * 1e3
        bodies = [section.body for section in sections]
        inset = [body.hoop_depth * 2 - body.cover + body.bar_diameters.max(initial=0) / 2 for body in bodies]
        self.effective_depth = self.extent[:, 0] - np.array(inset) / 1e3
        self.is_symmetric = np.array([_is_symmetric(body) for body in bodies], dtype=bool)
        self.has_stirrups = np.array([section.stirrups is not None for section in sections], dtype=bool)


def _is_symmetric(body: Body) -> bool:
    """Whether the section looks the same mirrored about either axis."""
    bars = np.column_stack([body.bar_points, body.bar_diameters, body.bar_prestress])

    def places(points: Floats, mirror: tuple[int, int]) -> set[tuple[float, ...]]:
        return set(map(tuple, np.round(np.hstack([points[:, :2] * mirror, points[:, 2:]])).tolist()))

    parts = (bars, body.geometry.outline, *body.geometry.holes)
    return all(places(part, (1, 1)) == places(part, mirror) for part in parts for mirror in ((1, -1), (-1, 1)))


def _stacked(arrays: Sequence[Any], shape: tuple[int, int]) -> Floats | None:
    if all(array is None for array in arrays):
        return None
    unknown = np.full(shape, np.nan)
    return np.array([unknown if array is None else array for array in arrays], dtype=np.float64)


def _refuse_repeated(ids: Sequence[object]) -> None:
    seen = set()
    for name in map(str, ids):
        if name in seen:
            raise InputError(f"two members have the id {name}.")
        seen.add(name)
