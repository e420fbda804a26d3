"""The strength of one section, for any number of force sets."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcfe.mechanics.compiler import over_rows
from rcfe.mechanics.strength.constants import FITTED, Calibration
from rcfe.mechanics.strength.crushing import find_crushing
from rcfe.mechanics.strength.planes import design_law
from rcfe.mechanics.strength.records import FLOW, LIMIT, KernelSection, Records
from rcfe.mechanics.strength.screen import try_tubes
from rcfe.mechanics.strength.search import find_limits
from rcfe.mechanics.strength.surface import BendingSurface, PlaneStresses
from rcfe.mechanics.strength.tube import face_names, lay_out_tube
from rcfe.mechanics.strength.web import describe_web
from rcfe.model.arrays import Bools, Floats
from rcfe.model.body import Body
from rcfe.model.modes import Strengths

ROWS_AT_ONCE = 4096  # bounds the memory that a thread works in


@dataclass(frozen=True, eq=False)
class Limits:
    """n force sets at failure: the forces then, a LIMIT record for each, and a row of FLOW records for each."""

    forces: Floats
    records: Records
    flows: Records


class Resistance:
    def __init__(self, body: Body, fitted: Calibration = FITTED) -> None:
        self.body = body
        law = design_law(body.concrete)
        bar_strengths = np.array([steel.fyd for steel in body.bar_steels])
        stretch = min(
            steel.ultimate_strain - bar.prestress / steel.E
            for bar, steel in zip(body.bars, body.bar_steels, strict=True)
        )
        self.surface = BendingSurface(body, law, bar_strengths, steel_limit=max(stretch, 1e-3))
        self.faces, self.rings = lay_out_tube(body, fitted)
        self.web = describe_web(body, self.faces, self.rings, fitted)

    @property
    def model(self) -> KernelSection:
        tables = self.surface._tables
        return KernelSection(tables.hull, tables.concrete, tables.yielding, self.faces, self.web)

    @cached_property
    def face_names(self) -> list[str]:
        return face_names(self.faces, self.rings)

    def strengths(self, forces: Floats, fixed: Floats) -> Strengths:
        return self._strengths(self.model, forces, fixed)

    def cracked_strengths(self, forces: Floats, fixed: Floats) -> Strengths:
        """The strengths of the section once it has cracked in torsion."""
        return self._strengths(self._cracked_model, forces, fixed)

    def carries(self, forces: Floats, cracked: bool = False) -> tuple[Bools, Floats]:
        """Which forces are surely carried, with no search. Of those, also a load factor that their own is not above."""
        model = self._cracked_model if cracked else self.model
        normal, carried = np.empty(len(forces)), np.zeros(len(forces), dtype=bool)

        def run(rows: slice) -> None:
            work = np.zeros(len(self.faces), FLOW), np.zeros(1, LIMIT)
            try_tubes(model, forces[rows], normal[rows], carried[rows], *work)

        over_rows(run, len(forces))
        return carried, 1.01 / np.maximum(normal, 1e-100)

    @property
    def _cracked_model(self) -> KernelSection:
        web = self.web.copy()
        web["tensile_strength"] = 0.0
        return self.model._replace(web=web)

    def _strengths(self, model: KernelSection, forces: Floats, fixed: Floats) -> Strengths:
        factors, modes = np.empty(len(forces)), np.empty(len(forces), np.int64)

        def run(rows: slice) -> None:
            flows = np.zeros((1, len(self.faces)), FLOW)
            for start in range(rows.start, min(rows.stop, len(forces)), ROWS_AT_ONCE):
                part = slice(start, min(start + ROWS_AT_ONCE, rows.stop))
                records = np.zeros(len(forces[part]), LIMIT)
                find_limits(model, forces[part], fixed[part], records, flows)
                factors[part], modes[part] = records["load_factor"], records["mode"]

        over_rows(run, len(forces))
        return Strengths(factors, modes)

    def strut_utilisations(self, forces: Floats) -> Floats:
        """For n x 6 forces, how near the shear and torque come to crushing the struts, whatever the steel."""
        rows = np.array(forces, dtype=np.float64, order="C").reshape(-1, 6)
        utilisations = np.empty(len(rows))
        find_crushing(self.model, rows, utilisations, np.zeros(len(self.faces), FLOW), np.zeros(1, LIMIT))
        return utilisations

    def limits(self, forces: Floats, fixed: Floats, slopes: Floats | None = None) -> Limits:
        """All that the search found, with each face's cot θ held at `slopes` if they are given.

        Where the fixed part fails alone there is no state to describe, so it is scaled down to its own limit.
        """
        model = self.model
        if slopes is not None:
            model = model._replace(faces=self.faces.copy())
            model.faces["steepest"] = model.faces["flattest"] = slopes
        records, flows = np.zeros(len(forces), LIMIT), np.zeros((len(forces), len(self.faces)), FLOW)
        over_rows(lambda rows: find_limits(model, forces[rows], fixed[rows], records[rows], flows[rows]), len(forces))
        factors = records["load_factor"]
        at_failure = Strengths(factors, records["mode"]).at_failure(forces, fixed)
        failed = (factors == 0) & fixed.any(axis=1)
        if failed.any():
            alone = self.limits(fixed[failed], np.zeros_like(fixed[failed]), slopes)
            alone.records["load_factor"] = 0.0
            at_failure[failed], records[failed], flows[failed] = alone.forces, alone.records, alone.flows
        return Limits(at_failure, records, flows)

    def stresses(self, bending: Floats) -> PlaneStresses:
        """How the bars and the compressed zone carry rows of (N, My, Mz)."""
        return self.surface._stresses(bending)
