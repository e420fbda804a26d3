"""How OpenSees' elastic elements deform, and the stiffness that rcfe gives them. In local axes, kN and m."""

import math
from collections.abc import Sequence

import numpy as np

from rcfe.errors import AnalysisError
from rcfe.members.quadrature import Quadrature, lobatto_points
from rcfe.members.statics import AXIAL, MY_START, MZ_START, Statics, Stations
from rcfe.members.stations import Pieces, pieces_of
from rcfe.model.arrays import Bools, Floats
from rcfe.model.forces import VY, VZ
from rcfe.solver.alterations import Alterations
from rcfe.solver.elements import Beams, Kind
from rcfe.solver.properties import AREA, IY, IZ, E, Part, Properties, reader, stiffness_of, values_for

_RIGID = 1e6  # times a stiffness
_BOTH_ENDS = 3  # the code of a release


def active_forces(beams: Beams, properties: Sequence[Properties], members: int) -> Bools:
    """The basic forces that follow the stiffness that is written: none for an element that keeps its own law."""
    active = np.zeros((len(properties), 6), dtype=bool)
    active[:members] = np.array([bool(item.parts) for item in properties[:members]], dtype=bool)[:, None]
    for row in np.flatnonzero(active[:, AXIAL] & (beams.kinds == Kind.DISPLACEMENT)).tolist():
        fraction, weights = _own_points(beams, row)
        active[row] = np.allclose([weights @ fraction**power for power in range(3)], [1, 1 / 2, 1 / 3])
    released = np.array([item.released for item in properties])[:, :, None] & np.array([1, 2])
    active[:, MY_START:] &= released.reshape(-1, 4) == 0
    if beams.is_plane:
        active[:, AXIAL + 1 : MZ_START] = False
    return active


def refuse_unknown_laws(beams: Beams, properties: Sequence[Properties], alterations: Alterations) -> None:
    """Later versions of OpenSees give an elasticBeamColumn shear areas. Its stiffness shows them."""
    is_unknown = np.zeros(len(beams.tags), dtype=bool)
    as_built = ~np.isin(beams.tags, list(alterations.originals))
    for row in np.flatnonzero(as_built & (beams.kinds == Kind.ELASTIC)).tolist():
        stiffness, item = beams.ops.eleResponse(beams.tags[row], "basicStiffness"), properties[row]
        size, values = math.isqrt(len(stiffness)), item.parts[0].values
        for inertia, release, start in ((IY, item.released[0], 3), (IZ, item.released[1], 1)):
            if start < size and release != _BOTH_ENDS:
                found = max(stiffness[at * (size + 1)] for at in (start, start + 1))
                expected = (3 if release else 4) * values[E] * values[inertia] * beams.units.length / beams.length[row]
                is_unknown[row] |= found < (1 - 1e-6) * expected
    beams.refuse(
        is_unknown,
        "this elasticBeamColumn is softer than its E and I make it, so it has arguments that rcfe does not know, such "
        "as shear areas. Leave them out, or use ElasticTimoshenkoBeam.",
    )


class ElementLaws:
    """The elements that are iterated, each integrated as OpenSees integrates it, errors and all."""

    def __init__(self, beams: Beams, properties: Sequence[Properties], statics: Statics, is_iterated: Bools) -> None:
        self.beams = beams
        self._unit = beams.stiffness_unit
        rows = np.flatnonzero(is_iterated).tolist()
        self._targets = [(row, part) for row in rows for part in _as_written(properties[row].parts)]
        self._written = np.full((len(self._targets), 8), np.nan)

        by_force = is_iterated & (beams.kinds == Kind.FORCE)
        pieces = pieces_of(statics)
        is_exact = (is_iterated & ~by_force)[pieces.member]
        pieces = Pieces(pieces.member[is_exact], pieces.start[is_exact], pieces.end[is_exact])
        exact, weights = lobatto_points(pieces, np.full(len(pieces.member), 4))
        columns = [(exact.member, exact.fraction, exact.after, weights)]
        parts = [properties[row].parts[0] for row in exact.member.tolist()]
        for row in np.flatnonzero(by_force).tolist():
            fraction, weights = _own_points(beams, row)
            columns.append((np.full(len(weights), row), fraction, np.zeros(len(weights), dtype=bool), weights))
            parts += properties[row].parts
        member, fraction, after, weights = map(np.concatenate, zip(*columns, strict=True))
        self.quadrature = Quadrature(statics, Stations(member, fraction, after), weights)
        self._compliance = np.nan_to_num(1 / (stiffness_of(parts) * self._unit))
        self._has = self._compliance != 0

        # Under point and partial loads, OpenSees gets some of the shears in a forceBeamColumn's sections wrong.
        loads = statics.loads
        is_uniform = (loads.end - loads.start >= 1) & (loads.first == loads.last).all(axis=1)
        self._rigid_in_shear = by_force & np.isin(np.arange(len(by_force)), loads.member[~is_uniform])

    def deformations(self, basic: Floats) -> Floats:
        return self.quadrature.deformations(self.quadrature.forces(basic) * self._compliance)

    def flexibility(self) -> Floats:
        return self.quadrature.flexibility(self._compliance)

    def take(self, stiffness: Floats) -> None:
        """Follow these stiffnesses, a row a beam. OpenSees has them only after `write`."""
        self._stiffness = stiffness = stiffness.copy()
        stiffness[self._rigid_in_shear, VY : VZ + 1] *= _RIGID
        self._compliance = self._has / stiffness[self.quadrature.stations.member]

    def write(self, alterations: Alterations) -> None:
        """Only changes are set: each call costs time."""
        rows, parts = zip(*self._targets, strict=True)
        values = values_for(parts, self._stiffness[list(rows)] / self._unit)
        is_first = np.isnan(self._written).all()
        is_same = ((values == self._written) | np.isnan(values)).all(axis=1)
        self._written = values
        for target, own in zip(np.flatnonzero(~is_same).tolist(), values[~is_same].tolist(), strict=True):
            alterations.set_stiffness(self.beams.tags[rows[target]], parts[target], own)
        if is_first:
            self._read_back()

    def _read_back(self) -> None:
        """OpenSees does not say when it ignores a parameter, so one element of each sort is read again."""
        kinds, samples = self.beams.kinds.tolist(), {}
        for target, (row, part) in enumerate(self._targets):
            samples[kinds[row], part.names] = target
        with reader(self.beams.ops) as read:
            for (kind, names), target in samples.items():
                row, part = self._targets[target]
                path = part.path or (("section", "1") if kind in (Kind.FORCE, Kind.DISPLACEMENT) else ())
                found = read.part(self.beams.tags[row], path, names).values
                if not np.allclose(found[AREA:], self._written[target, AREA:], rtol=1e-9, atol=0, equal_nan=True):
                    raise AnalysisError(f"element {self.beams.tags[row]}: OpenSees did not take its new stiffness.")


def _as_written(parts: Sequence[Part]) -> Sequence[Part]:
    """Sections with the same moduli are set in one call."""
    first = parts[0]
    alike = all(part.names == first.names and part.values[:AREA] == first.values[:AREA] for part in parts[1:])
    return [first._replace(path=())] if alike else parts


def _own_points(beams: Beams, row: int) -> tuple[Floats, Floats]:
    length = beams.length[row] / beams.units.length
    points, weights = (beams.ops.eleResponse(beams.tags[row], f"integration{name}") for name in ("Points", "Weights"))
    return np.array(points) / length, np.array(weights) / length
