"""Holds what the model says of each member against the section that it is checked with."""

from collections.abc import Sequence

import numpy as np

from rcfe.model.arrays import Bools, Floats
from rcfe.model.forces import MY, MZ, VY, VZ, N, T
from rcfe.model.members import Member
from rcfe.sections.routing import Assignment
from rcfe.sections.section import Section
from rcfe.solver.elements import Beams
from rcfe.solver.fibres import Fibres, SectionLibrary
from rcfe.solver.properties import Properties, stiffness_of
from rcfe.wording import named

LEAST_TORSION = 0.02  # of the gross GJ. Cracking leaves 0.05 to 0.15
AREA, IY, IZ, MODULUS, _GAY, _GAZ, _GJ = range(7)
_RIGID = 50.0  # times the area: meant to keep the member from shortening

# The model's value over the section's. Users cut I to 0.25 for cracking, double it for a slab, and leave out shear.
_USUAL = {
    "A": (0.45, 2.5), "Iy": (0.2, 3.2), "Iz": (0.2, 3.2), "E": (0.15, 4.0),
    "GAy": (0.02, np.inf), "GAz": (0.02, np.inf), "GJ": (LEAST_TORSION, 10.0),
}  # fmt: skip
_SIZE_ADVICE = "Check the units, and whether the section lies on its side."
_SHEAR_ADVICE = "A member this flexible sheds its load to others."
_TORSION_ADVICE = "The torques depend on it. Give it the section's GJ, or iterate."
_MEANT_ADVICE = 'If it is meant to shed its torque, declare torsion = "compatibility".'


class Sizes:
    """Members as the model has them, NaN where it does not say, and as their sections are. In kN and m.

    model and section hold A, Iy, Iz and E. stiffness and gross hold the six stiffnesses. The model's are in its local
    axes, and all are those of the middle of the member. fibres are those of the fibre section nearest to there.
    """

    def __init__(
        self, beams: Beams, properties: Sequence[Properties], assignments: Sequence[Assignment], library: SectionLibrary
    ) -> None:
        own = {
            assignment: _gross(assignment.zones[len(assignment.zones) // 2].section) for assignment in {*assignments}
        }
        gross = np.array([own[assignment] for assignment in assignments]).reshape(-1, 10)
        self.section, self.gross = gross[:, :4], gross[:, 4:]
        force, length = beams.units.force, beams.units.length
        unit = np.array([length**2, length**4, length**4, force / length**2])
        moduli = (self.section[:, MODULUS] / unit[MODULUS]).tolist()
        self.model = np.array(list(map(Properties.sizes, properties, moduli, strict=True))).reshape(-1, 4)
        self.stiffness = np.full((len(properties), 6), np.nan)
        parts = {row: part for row, item in enumerate(properties) if (part := item.middle)}
        self.stiffness[list(parts)] = stiffness_of(list(parts.values()))
        self.fibres: list[Fibres | None] = [None] * len(properties)
        for row, item in enumerate(properties):
            if point := item.typical_point:
                self.stiffness[row] = stiffness = library.stiffness(point.section)
                self.fibres[row] = fibres = library.fibres(point.section)
                by_stiffness = *(stiffness[[N, MY, MZ]] / moduli[row]), np.nan
                self.model[row] = (*fibres.sizes(), fibres.main.modulus) if fibres else by_stiffness
        self.model *= unit
        self.stiffness *= beams.stiffness_unit

    def stiffness_ratios(self, top: Floats) -> Floats:
        """The model's six stiffnesses over the section's. top is the cosine and sine from local y to the section's."""
        expected = self.gross.copy()
        for pair in ([VY, VZ], [MY, MZ]):
            expected[:, pair] = _in_local_axes(self.gross[:, pair], top)
        return self.stiffness / expected


def size_warnings(
    assignments: Sequence[Assignment], members: Sequence[Member], sizes: Sizes, top: Floats, is_iterated: Bools
) -> list[str]:
    """One line for each section whose members have another size or stiffness in the model.

    Of those that are iterated, only what points to wrong units or a wrong section is said.
    """
    expected = sizes.section.copy()
    expected[:, [IY, IZ]] = _in_local_axes(sizes.section[:, [IY, IZ]], top)
    ratios = np.column_stack([sizes.model / expected, sizes.stiffness_ratios(top)[:, [VY, VZ, T]]])
    low, high = np.array(list(_USUAL.values())).T
    is_far = (ratios < low) | (ratios > high)
    # Swapped, the two may each be within the usual range.
    off_when_swapped = np.abs(np.log(np.abs(sizes.model[:, [IY, IZ]] / expected[:, [IZ, IY]]))).max(axis=1)
    is_oblong = np.abs(np.log(expected[:, IY] / expected[:, IZ])) > 0.2
    is_far[:, [IY, IZ]] |= (is_oblong & (off_when_swapped < 0.05))[:, None]
    is_far[:, AREA] &= (ratios[:, AREA] < _RIGID) | is_far[:, [IY, IZ, MODULUS]].any(axis=1)
    for row in np.flatnonzero(ratios[:, _GJ] < LEAST_TORSION).tolist():
        is_far[row, _GJ] = members[row].declared.torsion != "compatibility"
    is_far[is_iterated, _GAY:] = False
    far: dict[tuple[str, bytes], list[int]] = {}
    for row in np.flatnonzero(is_far.any(axis=1)).tolist():
        far.setdefault((assignments[row].name, is_far[row].tobytes()), []).append(row)
    warnings = []
    for (name, _), rows in far.items():
        first = zip(_USUAL, ratios[rows[0]], is_far[rows[0]], strict=True)
        found = {size: ratio for size, ratio, applies in first if applies}
        times = ", ".join(f"{size} is {ratio:.3g} times" for size, ratio in found.items())
        warnings.append(
            f"In {named([members[row].id for row in rows], 'member')}, the model is far from the section {name}: "
            f"its {times} the section's. {_advice(found)}"
        )
    return warnings


def _advice(far: dict[str, float]) -> str:
    if far.keys() - {"GAy", "GAz", "GJ"}:
        return _SIZE_ADVICE
    if "GJ" not in far:
        return _SHEAR_ADVICE
    return f"{_TORSION_ADVICE} {_MEANT_ADVICE}" if far["GJ"] < 1 else _TORSION_ADVICE


def _in_local_axes(pairs: Floats, top: Floats) -> Floats:
    return top[:, :1] ** 2 * pairs + top[:, 1:] ** 2 * pairs[:, ::-1]


def _gross(section: Section) -> tuple[float, ...]:
    geometry = section.body.geometry
    sizes = geometry.area / 1e6, geometry.Iy / 1e12, geometry.Iz / 1e12, section.concrete.E * 1e3
    return *sizes, *section.gross_stiffness
