"""The steel of one mark: its zones, the bars that they share, and the search for them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcfe.jobs.designing.catalogue import Catalogue
from rcfe.jobs.designing.chains import Chain
from rcfe.jobs.designing.demands import Demand, Rules
from rcfe.jobs.designing.estimate import covering
from rcfe.jobs.designing.grouping import PLACES, STEPS, Group
from rcfe.jobs.designing.options import STIRRUPS, TOP, Choice, Option
from rcfe.jobs.designing.search import Cell, Search, Slot
from rcfe.jobs.designing.trials import Trials
from rcfe.model.in_member import BEAM
from rcfe.sections.section import Section


@dataclass(frozen=True, eq=False)
class Stretch:
    """A zone of a mark, between two fractions of one of its pieces."""

    piece: int
    start: float
    end: float
    catalogue: Catalogue
    slots: Mapping[str, Slot]


class Snapshot(NamedTuple):
    options: dict[Slot, list[Option]]
    chosen: dict[Slot, Option]
    lost: dict[Stretch, Trials]


class MarkSteel:
    """Top bars change only inside a span, so they agree across supports, and their corner bars are of one size.

    All other bars run the length of a piece, and each zone has its own stirrups. lost holds the zones that the last
    search could not save.
    """

    def __init__(self, group: Group) -> None:
        self.group, self.stretches = group, list(_stretches(group))
        self.demands: dict[Stretch, list[Demand]] = {}
        self.lost: dict[Stretch, Trials] = {}
        self.options: dict[Slot, list[Option]] = {}
        self.chosen: dict[Slot, Option] = {}
        self.extra_margin = 1.0
        self._every: dict[Slot, list[Option]] = {}
        self._lengths: dict[Slot, float] = {}
        wanted: dict[Slot, float] = {}
        for stretch in self.stretches:
            steps = slice(round(stretch.start * STEPS), round(stretch.end * STEPS) + 1)
            for place, slot in stretch.slots.items():
                own = stretch.catalogue.options[place]
                self._every[slot] = list(filter(set(own).__contains__, self._every.get(slot, own)))
                self._lengths[slot] = self._lengths.get(slot, 0.0) + self.length(stretch)
                need = float(group.need[stretch.piece, PLACES.index(place), steps].max())
                wanted[slot] = max(wanted.get(slot, 0.0), need)
        is_beam = self.stretches[0].catalogue.role == BEAM
        self._tops = list(dict.fromkeys(s.slots[TOP] for s in self.stretches if TOP in s.slots and is_beam))
        self._start(wanted, self._best_corner(wanted))

    @property
    def chains(self) -> list[Chain]:
        return self.group.chains

    def length(self, stretch: Stretch) -> float:
        """In its longest chain."""
        return (stretch.end - stretch.start) * max(chain[stretch.piece].length for chain in self.chains)

    def choice(self, stretch: Stretch) -> Choice:
        return {place: self.chosen[slot] for place, slot in stretch.slots.items()}

    def section(self, stretch: Stretch) -> Section:
        section = stretch.catalogue.section(self.choice(stretch))
        assert section is not None
        return section

    def snapshot(self) -> Snapshot:
        return Snapshot(self.options, dict(self.chosen), self.lost)

    def restore(self, earlier: Snapshot) -> None:
        self.options, self.chosen, self.lost = earlier.options, dict(earlier.chosen), earlier.lost

    def with_chains(self, chains: list[Chain]) -> MarkSteel:
        """A mark for some of its chains, with their demands and the steel that it has now."""
        part = MarkSteel(replace(self.group, chains=chains))
        part.options, part.chosen = self.options, dict(self.chosen)
        members = [part.member for chain in chains for piece in chain for part in piece.parts]
        for stretch, own in zip(part.stretches, self.stretches, strict=True):
            taken = [d.take(np.flatnonzero(np.isin(d.member, members))) for d in self.demands.get(own, ())]
            part.demands[stretch] = [demand for demand in taken if len(demand.member)]
        return part

    def design(self, rules: Rules, margin: float, lighten: bool) -> None:
        """A zone is lost only if it fails even with no margin on its forces, and with warnings allowed."""
        margin *= self.extra_margin
        self._settle(rules, margin, lighten)
        if self.lost and self._tops and (largest := self._corners()[-1]) > self.chosen[self._tops[0]].diameter:
            before = self.snapshot()
            self._start({slot: option.area for slot, option in self.chosen.items()}, largest)
            self._settle(rules, margin, True)
            if len(self.lost) >= len(before.lost):
                self.restore(before)
        if self.lost:
            self._settle(rules, margin, lighten, barely=self.lost)

    def strengthen(self, slots: Sequence[Slot], factor: float) -> bool:
        """Gives each slot so many times its area, or the most that fits. Returns whether any has changed."""
        before = dict(self.chosen)
        for slot in slots:
            larger = [option for option in self.options[slot] if option.area > self.chosen[slot].area]
            while larger:
                self.chosen[slot] = option = covering(larger, factor * before[slot].area)
                if all(s.catalogue.section(self.choice(s)) for s in self.stretches if slot in s.slots.values()):
                    break
                self.chosen[slot] = before[slot]
                larger.remove(option)
        return self.chosen != before

    def _settle(self, rules: Rules, margin: float, lighten: bool, barely: Collection[Stretch] = ()) -> None:
        cells = self._cells(rules, margin, barely)
        lost = Search(list(cells), self.options, self.chosen).settle(lighten)
        self.lost = {cells[cell]: cell.trials for cell in lost}

    def _cells(self, rules: Rules, margin: float = 1.0, barely: Collection[Stretch] = ()) -> dict[Cell, Stretch]:
        def trials(stretch: Stretch) -> Trials:
            given = stretch.catalogue, self.demands.get(stretch, ()), rules
            return Trials(*given) if stretch in barely else Trials(*given, margin, heeds_warnings=True)

        return {Cell(trials(s), s.slots, self.length(s)): s for s in self.stretches}

    def _start(self, wanted: Mapping[Slot, float], corner: float) -> None:
        self.options = {**self._every, **{slot: self._with_corner(slot, corner) for slot in self._tops}}
        self.chosen = {slot: covering(options, wanted[slot]) for slot, options in self.options.items()}
        Search(list(self._cells(Rules({}))), self.options, self.chosen).make_room()

    def _with_corner(self, slot: Slot, corner: float) -> list[Option]:
        return [option for option in self._every[slot] if option.diameter == corner]

    def _corners(self) -> list[float]:
        return sorted(set.intersection(*({option.diameter for option in self._every[slot]} for slot in self._tops)))

    def _best_corner(self, wanted: Mapping[Slot, float]) -> float:
        """That which covers the estimates most lightly, with room to grow. A second layer loses lever arm."""

        def cost(corner: float) -> float:
            total = 0.0
            for slot in self._tops:
                options = self._with_corner(slot, corner)
                option, is_tight = covering(options, wanted[slot]), max(o.area for o in options) < 1.3 * wanted[slot]
                total += self._lengths[slot] * option.mass * 1.15**option.layers * (10 if is_tight else 1)
            return total

        return min(self._corners(), key=cost) if self._tops else 0.0


def _stretches(group: Group) -> Iterator[Stretch]:
    top = 0
    for number, (piece, cuts) in enumerate(zip(group.chains[0], group.cuts, strict=True)):
        for zone, (start, end) in enumerate(pairwise(cuts)):
            top += zone > 0
            own: dict[str, Slot] = {TOP: (TOP, top), STIRRUPS: (STIRRUPS, number, zone)}
            slots = {place: own.get(place, (place, number)) for place in piece.catalogue.options}
            yield Stretch(number, start / STEPS, end / STEPS, piece.catalogue, slots)
