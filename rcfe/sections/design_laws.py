"""Sections under the design laws of a second-order analysis. It needs only their concrete and bars, so it serves
any section type. Bending is the pair (Mz, −My) throughout, in kN and m."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from rcfe.mechanics.compiler import over_rows
from rcfe.mechanics.stability import column, curvature
from rcfe.mechanics.stability.records import pack
from rcfe.model.arrays import Bools, Floats, Ints

if TYPE_CHECKING:
    from rcfe.sections.section import Section


class DesignLaws:
    """Sections are named by their position in the list."""

    def __init__(self, sections: Sequence["Section"]) -> None:
        self._packed = pack([section.body for section in sections])

    def curvatures(self, section: Ints, axial: Floats, bending: Floats, creep: Floats) -> tuple[Floats, Floats, Bools]:
        """n x 2 curvatures, n x 2 flexibilities, and whether each section carries its forces."""
        given = _contiguous(section, np.column_stack([axial, bending]), creep)
        found, carried = np.empty((len(section), 4)), np.empty(len(section), dtype=bool)

        def run(rows: slice) -> None:
            curvature.curvatures(self._packed, *(each[rows] for each in (*given, found, carried)))

        over_rows(run, len(section))
        return found[:, :2], found[:, 2:], carried

    def bend(
        self, section: Ints, turn: Floats, axial: Floats, bending: Floats, lengths: Floats, creep: Floats
    ) -> tuple[Floats, Ints]:
        """The offsets of pin-ended columns, and the critical station of each: see `column.bend`."""
        given = _contiguous(section, turn, axial, bending, lengths, creep)
        offsets, critical = np.empty(bending.shape), np.empty(len(section), dtype=np.int64)

        def run(rows: slice) -> None:
            column.bend(self._packed, *(each[rows] for each in (*given, offsets, critical)))

        over_rows(run, len(section), fewest=16)
        return offsets, critical


def _contiguous(*arrays: np.ndarray) -> list[np.ndarray]:
    """One kind of array for each argument, so that a kernel is compiled once."""
    return [np.require(array, requirements=["C", "W"]) for array in arrays]
