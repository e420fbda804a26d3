"""The rigidity of one body: runs the kernels over force sets, and turns them round to go from strains to forces."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from rcfe.mechanics.compiler import over_rows
from rcfe.mechanics.rigidity.cracking import elastic_cracking_factors
from rcfe.mechanics.rigidity.cracks import Cracks
from rcfe.mechanics.rigidity.history import OLD_CRACKS, as_if_cracked, reopen_cracks
from rcfe.mechanics.rigidity.roots import first_root, forces_for_strains
from rcfe.mechanics.rigidity.stages import AT_LOADING, EXACT_TANGENT, FIRST_STAGE, ROW, STAGE, STATE, solve_stages
from rcfe.mechanics.rigidity.stresses import BLOCK
from rcfe.mechanics.rigidity.struts import BAND_STATE, FIRST_FLOW
from rcfe.mechanics.rigidity.tables import Tables, build_tables, gross_stiffness
from rcfe.model.arrays import Floats, Ints
from rcfe.model.body import Body
from rcfe.model.states import States

NO_CRACKS = np.zeros(0, OLD_CRACKS)


class Rigidity:
    """Forces are n x 6 contiguous arrays in kN and kN·m, and strains are per metre."""

    def __init__(self, body: Body) -> None:
        self._body = body

    @cached_property
    def gross_stiffness(self) -> Floats:
        stiffness = gross_stiffness(self._body)
        stiffness.flags.writeable = False
        return stiffness

    def states(self, forces: Floats, old_cracks: Any = NO_CRACKS) -> States:
        forces = forces.copy()
        total, compliance, flexibility, rows = self._solve(forces, STATE, old_cracks)
        strains, total_compliance = total, compliance
        if self._prestressed:
            strains, compliance = _from_unloaded(
                forces, total - self._unloaded, compliance, flexibility, self._unloaded
            )
        at_loading = partial(self._before_creep.states, forces, old_cracks) if self._before_creep else None
        details = Cracks(self._body, self._tables, rows, total, self._unloaded, total_compliance, at_loading)
        uncracked = self._tables.uncracked_compliance
        return States(forces, strains, compliance, flexibility, uncracked, rows["stage"], rows["converged"], details)

    def old_cracks(self, forces: Floats, earlier: Floats, assumed: bool) -> Any:
        """The cracks that n forces open again, of those left by k x n earlier forces, or `assumed` to be there."""
        tables, old_cracks = self._tables, np.zeros(len(forces), OLD_CRACKS)
        if not (len(earlier) or assumed):
            return old_cracks
        prestress, now = tables.section["prestress"], self._solve(forces, FIRST_STAGE)[3]
        for before in earlier:
            then = self._solve(before, FIRST_STAGE)[3]
            reopen_cracks(tables.section, tables.surface, forces + prestress, now, before + prestress, then, old_cracks)
        if assumed:
            stretch = (now["uncracked_strain"] @ tables.corner_levers).max(axis=1)
            old_cracks["normal_share"] = np.maximum(
                old_cracks["normal_share"], as_if_cracked(tables.section[0], stretch)
            )
        return old_cracks

    def forces_at(self, strains: Floats) -> Floats:
        def respond(forces: Floats) -> tuple[Floats, Floats]:
            total, _, tangent, _ = self._solve(forces, EXACT_TANGENT)
            return total - self._unloaded, tangent

        return forces_for_strains(respond, strains, self._tables.uncracked_compliance)

    def cracking_factors(self, forces: Floats, fixed: Floats) -> Floats:
        factors = self._cracking_factors(forces, fixed)
        if self._before_creep:
            return np.minimum(factors, self._before_creep.cracking_factors(forces, fixed))
        return factors

    def _cracking_factors(self, forces: Floats, fixed: Floats) -> Floats:
        tables, factors, linear = self._tables, np.empty(len(forces)), np.empty(len(forces), dtype=np.bool_)
        held = fixed + tables.section["prestress"]

        def run(part: slice) -> None:
            elastic_cracking_factors(
                tables.section, tables.surface, forces[part], held[part], factors[part], linear[part]
            )

        def excess(rows: Ints, trials: Floats) -> Floats:
            loads = fixed[rows] + trials[:, None] * forces[rows]
            return self._solve(loads, FIRST_STAGE)[3]["tension"] - tables.section["tensile_strength"]

        over_rows(run, len(forces))
        curved = np.flatnonzero(~linear)
        for start in range(0, len(curved), BLOCK):
            rows = curved[start : start + BLOCK]
            factors[rows] = first_root(excess, rows, factors[rows])
        return factors

    @cached_property
    def _tables(self) -> Tables:
        return build_tables(self._body)

    @cached_property
    def _before_creep(self) -> Rigidity | None:
        concrete = self._body.concrete
        return Rigidity(replace(self._body, concrete=replace(concrete, creep=0.0))) if concrete.creep else None

    @cached_property
    def _sections(self) -> Any:
        """The section's record, and under creep that for the day of loading too."""
        section = self._tables.section
        return np.concatenate([section, self._before_creep._tables.section]) if self._before_creep else section

    @cached_property
    def _prestressed(self) -> bool:
        return bool(self._body.bar_prestress.any())

    @cached_property
    def _unloaded(self) -> Floats:
        """The strains of prestress alone."""
        return self._solve(np.zeros((1, 6)), STATE)[0][0] if self._prestressed else np.zeros(6)

    def _solve(self, forces: Floats, asked: int, old_cracks: Any = NO_CRACKS) -> tuple[Floats, Floats, Floats, Any]:
        tables, sections, count = self._tables, self._sections, len(forces)
        size = FIRST_FLOW + len(self._body.geometry.cells)
        strains, secants, tangents = np.zeros((count, 6)), np.zeros((count, 6, 6)), np.zeros((count, 6, 6))
        rows = np.zeros(count, ROW)

        def run(part: slice) -> None:
            section = sections, tables.squares, tables.bars, tables.bands, tables.surface
            work = (
                np.zeros(len(tables.bands), BAND_STATE),
                np.zeros(2 * AT_LOADING, STAGE),
                np.empty((size + 2, size)),
            )
            results = strains[part], secants[part], tangents[part]
            solve_stages(*section, *work, asked, forces[part], old_cracks[part], *results, rows[part])

        over_rows(run, count)
        return strains, secants, tangents, rows


def _from_unloaded(
    forces: Floats, strains: Floats, compliance: Floats, flexibility: Floats, unloaded: Floats
) -> tuple[Floats, Floats]:
    """Strains and secant compliance counted from the unloaded state of a prestressed section.

    The compliance given holds for the forces and the prestress together. The least change that makes it hold for
    the forces alone, and keeps it positive definite, is the update of Broyden, Fletcher, Goldfarb and Shanno.
    """
    # Under next to no force, the difference of two states is all rounding error, and may even do negative work.
    slight = np.abs(strains).max(axis=1) < 1e-6 * np.abs(unloaded).max()
    slight |= (forces * strains).sum(axis=1) <= 0
    strains = np.where(slight[:, None], np.einsum("nij,nj->ni", flexibility, forces), strains)
    compliance = np.where(slight[:, None, None], flexibility, compliance)
    own = np.einsum("nij,nj->ni", compliance, forces)
    for vector, sign in ((own, -1.0), (strains, 1.0)):
        work = np.where(slight, np.inf, (forces * vector).sum(axis=1))
        compliance += sign * vector[:, :, None] * vector[:, None, :] / work[:, None, None]
    return strains, compliance
