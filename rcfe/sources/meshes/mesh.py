"""A mesh as rcfe needs it, whatever its format: numbered nodes, and numbered cells in groups."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from rcfe.errors import InputError
from rcfe.model.arrays import Floats
from rcfe.model.members import MemberId
from rcfe.model.units import Units
from rcfe.sources.properties import SectionProperty, circle, rectangle
from rcfe.wording import listed

LINE = "line"
NodeId = int | str
Vector = Sequence[float]


@dataclass(frozen=True)
class BarSize:
    """A solid rectangle or circle, in the file's unit and along the file's local axes. name is its card or keyword."""

    name: str
    along_y: float
    along_z: float
    is_round: bool = False

    @classmethod
    def of(cls, name: str, along_y: float, along_z: float, is_round: bool = False) -> BarSize | None:
        is_sound = all(1e-9 < side < 1e9 for side in (along_y, along_z))
        return cls(name, along_y, along_z, is_round) if is_sound else None

    def in_mm(self, units: Units, is_turned: bool) -> SectionProperty:
        """is_turned says that the section's depth lies along the file's z."""
        along_y, along_z = (round(1e3 * units.length * side, 6) for side in (self.along_y, self.along_z))
        if self.is_round:
            return circle(self.name, along_y, f"from {self.name}")
        width, depth = (along_y, along_z) if is_turned else (along_z, along_y)
        return rectangle(self.name, width, depth, f"from {self.name}")


@dataclass(slots=True)
class MeshCell:
    """kind is LINE, or what else the cell is. A line's nodes are its start, its end and any between.

    y is the direction of a line's local y, if the file gives one.
    """

    id: MemberId
    kind: str
    nodes: Sequence[NodeId] = ()
    groups: tuple[str, ...] = ()
    y: Vector | None = None
    size: BarSize | None = None


@dataclass
class Mesh:
    """Coordinates are in the file's own unit. Each field has a row for each cell, NaN where the file has none.

    unread names what the file says about the structure's behaviour, and an analysis by rcfe would not follow.
    """

    name: str
    nodes: dict[NodeId, Vector] = field(default_factory=dict)
    cells: list[MeshCell] = field(default_factory=list)
    node_sets: dict[str, list[NodeId]] = field(default_factory=dict)
    fields: dict[str, np.ndarray] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)

    @property
    def lines(self) -> list[MeshCell]:
        return [cell for cell in self.cells if cell.kind == LINE]

    def add_node(self, id: NodeId, point: Vector) -> None:
        padded = (*point, 0.0, 0.0)[:3]
        if self.nodes.setdefault(id, padded) != padded:
            raise InputError(f"{self.name}: there are two nodes with the number {id}.")

    def add_to_node_sets(self, names: Iterable[str], nodes: Sequence[NodeId]) -> None:
        for name in names:
            self.node_sets.setdefault(name, []).extend(nodes)

    def nodes_by_name(self) -> dict[str, list[NodeId]]:
        """The sets of nodes, and the nodes of each group of cells that no such set shares a name with."""
        taken = {name.casefold() for name in self.node_sets}
        of_cells: dict[str, list[NodeId]] = {}
        for cell in self.cells:
            for name in cell.groups:
                if name.casefold() not in taken:
                    of_cells.setdefault(name, []).extend(cell.nodes)
        return self.node_sets | of_cells

    def points(self, nodes: Iterable[NodeId]) -> Floats:
        return np.array([self.nodes[node] for node in nodes], dtype=float).reshape(-1, 3)

    def check(self) -> None:
        """Refuses a mesh that has no lines, or whose lines cannot be told apart or placed."""
        if not self.lines:
            counts = Counter(cell.kind for cell in self.cells)
            found = f"only {listed([f'{count} {kind}' for kind, count in counts.items()])}" if counts else "no cells"
            raise InputError(
                f"{self.name}: the mesh has no line cells: rcfe found {len(self.nodes)} nodes and {found}. "
                "Export the beams and columns as two-node line elements."
            )
        if twice := [id for id, count in Counter(cell.id for cell in self.cells).items() if count > 1]:
            raise InputError(f"{self.name}: more than one cell has the number {listed(twice)}.")
        for cell in self.lines:
            if missing := [node for node in cell.nodes if node not in self.nodes]:
                raise InputError(f"{self.name}: element {cell.id} uses node {missing[0]}, which the file lacks.")
            if len(cell.nodes) < 2 or not (np.abs(self.points(cell.nodes)) < 1e15).all():
                raise InputError(f"{self.name}: element {cell.id} lacks an end, or a coordinate is not a number.")


def group_name(name: str) -> str:
    """A set that is named by a number must not be taken for the member with that number."""
    return f"set {name}" if name.isdecimal() else name


def property_group(number: int) -> str:
    """The group of a property id, or of a physical group's number."""
    return f"property {number}"
