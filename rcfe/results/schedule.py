"""The reinforcement that a design chose, as plain data. Lengths along members in m, areas in mm², masses in kg."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcfe.model.columns import texts
from rcfe.wording import counted, named

NO_LAPS = "Steel is counted between nodes. Laps, anchorage, hooks and waste are not included, nor designed."
PLACES = ("top", "bottom", "side", "bars", "stirrups")


@dataclass(frozen=True)
class MarkZone:
    """A stretch of a mark with one section, which is under that label in the report's `sections`.

    start and end are along the mark's longest member, and spans count from 1. The three mappings are by place:
    "top", "bottom", "side" (on each side) or, in a column or a ring, "bars"; and "stirrups", in mm² of legs per metre.
    required has only the places that were designed.
    """

    span: int
    start: float
    end: float
    section: str
    steel: Mapping[str, str]
    provided: Mapping[str, float]
    required: Mapping[str, float]


@dataclass(frozen=True)
class Mark:
    """Physical members with the same reinforcement: `count` columns, or beams that run over all their spans.

    members are the ids of their elements, and mass is that of them all.
    """

    name: str
    role: str
    count: int
    members: tuple[str, ...]
    mass: float
    zones: tuple[MarkZone, ...]


@dataclass(frozen=True)
class Undersized:
    """Members that no reinforcement from the list can save. least_size is empty if none was found."""

    members: tuple[str, ...]
    section: str
    reason: str
    least_size: Mapping[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        members = named(self.members, "member")
        return (
            f"No bars are enough for {members} ({self.section}): {self.reason}. {size_that_would_do(self.least_size)}"
        )


def size_that_would_do(least_size: Mapping[str, float]) -> str:
    size = " and ".join(f"{key} = {value:g}" for key, value in least_size.items())
    return f"Under these forces, {size} mm would do." if size else "No size up to three times this one would do."


@dataclass(frozen=True)
class Schedule:
    """steel_mass and concrete_volume (m³) are of all members that have a section, designed or given.

    elastic_steel_mass is that of a design for the uncracked model's forces, or None where the forces were given.
    runs counts the runs of all the cases, and settled says that the last one changed no bar.
    """

    marks: tuple[Mark, ...]
    steel_mass: float
    concrete_volume: float
    elastic_steel_mass: float | None = None
    runs: int = 1
    settled: bool = True
    undersized: tuple[Undersized, ...] = ()
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, saved: Mapping[str, Any]) -> Schedule:
        """From the plain data of results.json."""
        marks = tuple(
            Mark(**{**mark, "members": tuple(mark["members"]), "zones": tuple(MarkZone(**z) for z in mark["zones"])})
            for mark in saved["marks"]
        )
        undersized = tuple(Undersized(**{**item, "members": tuple(item["members"])}) for item in saved["undersized"])
        return cls(**{**saved, "marks": marks, "undersized": undersized, "notes": tuple(saved["notes"])})

    @property
    def summary(self) -> list[str]:
        """What an engineer is told of the design, a sentence or two each."""
        density = self.steel_mass / self.concrete_volume
        lines = [f"{counted(len(self.marks), 'mark')}, {self.steel_mass:,.0f} kg of steel, {density:.0f} kg/m³."]
        if elastic := self.elastic_steel_mass:
            change = self.steel_mass - elastic
            amount = f"{abs(change):,.0f} kg ({100 * abs(change) / elastic:.1f} %)"
            effect = "made no difference" if abs(change) < 0.5 else f"{'cost' if change > 0 else 'saved'} {amount}"
            lines.append(f"The cracked analysis {effect} against a design for the elastic forces, {elastic:,.0f} kg.")
        if not self.settled:
            lines.append(f"The bars were still changing after {counted(self.runs, 'run')}.")
        return [*lines, *map(str, self.undersized), *self.notes, NO_LAPS]

    def columns(self) -> dict[str, NDArray[Any]]:
        """The table of schedule.csv: a row for each zone, with the whole mark's mass and members in its first."""
        rows = [(mark, zone, number == 0) for mark in self.marks for number, zone in enumerate(mark.zones)]
        sheet: dict[str, NDArray[Any]] = {
            "mark": texts([mark.name for mark, _, _ in rows]),
            "role": texts([mark.role for mark, _, _ in rows]),
            "count": np.array([float(mark.count) for mark, _, _ in rows]),
            "span": np.array([float(zone.span) for _, zone, _ in rows]),
            "from": np.array([zone.start for _, zone, _ in rows]),
            "to": np.array([zone.end for _, zone, _ in rows]),
            "section": texts([zone.section for _, zone, _ in rows]),
        }
        zones = [zone for _, zone, _ in rows]
        places = [place for place in PLACES if any(place in zone.steel for zone in zones)]
        sheet |= {place: texts([zone.steel.get(place, "") for zone in zones]) for place in places}
        for place in places:
            sheet[f"{place}_required"] = np.array([zone.required.get(place, np.nan) for zone in zones])
            sheet[f"{place}_provided"] = np.array([zone.provided.get(place, np.nan) for zone in zones])
        sheet["mass"] = np.array([mark.mass if is_first else np.nan for mark, _, is_first in rows])
        sheet["members"] = texts([", ".join(mark.members) if is_first else "" for mark, _, is_first in rows])
        return sheet
