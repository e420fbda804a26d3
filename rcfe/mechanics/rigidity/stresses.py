"""Stresses, strain criteria and filling coefficients of solved states, each worked out when it is first asked for."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from rcfe.mechanics.rigidity.laws import POISSON, concrete_law, steel_law
from rcfe.mechanics.rigidity.plane import AREA, Y, Z
from rcfe.mechanics.rigidity.stages import UNCRACKED
from rcfe.mechanics.rigidity.tables import PLANE, Tables, levers, mesh_of
from rcfe.model.arrays import Bools, Floats
from rcfe.model.body import Body

UNIFORM_LIMIT = 0.002  # ε_b0
BLOCK = 2048  # rows at a time, where each row needs a number for every bar, edge or square


@dataclass(frozen=True, eq=False)
class Stresses:
    """`rows` is the kernel's record of each force set, and `total_strains` include those of prestress.

    `total_compliance` is the secant that holds for the forces and the prestress together.
    """

    body: Body
    tables: Tables
    rows: Any
    total_strains: Floats
    unloaded: Floats
    total_compliance: Floats

    @property
    def initial_strains(self) -> Floats:
        return np.broadcast_to(self.unloaded, self.total_strains.shape)

    @property
    def stage_weights(self) -> Floats:
        return self.rows["weights"]

    @cached_property
    def psi_s(self) -> Floats:
        """Kolchunov & Karpenko (2022), eq. 16."""
        return self._psi(self.total_strains[:, PLANE])

    @cached_property
    def bar_stresses(self) -> Floats:
        return self._bar_stresses(self._at_crack)

    @cached_property
    def bar_stress(self) -> Floats:
        return in_blocks(lambda strains: self._bar_stresses(strains).max(axis=1), self._at_crack)

    @cached_property
    def stirrup_stress(self) -> Floats:
        return _steel_stress(self._stirrup_strain, self.body.stirrup_steel.E, self.body.stirrup_steel.fy)

    @cached_property
    def steel_strain(self) -> Floats:
        bars = in_blocks(lambda strains: self._bar_strains(strains).max(axis=1), self._at_crack)
        return np.maximum(bars, self._stirrup_strain)

    @cached_property
    def strain_intensity(self) -> Floats:
        struts = self._truss_share * self.rows["strut_strain"] + (1 - self._truss_share) * self._shear_strain / 2
        return np.maximum(-self._extremes[:, 0], struts)

    @cached_property
    def ultimate_strain(self) -> Floats:
        """Kolchunov & Karpenko (2022), eq. 27, stretched by creep as the whole diagram is."""
        shortest, longest = self._extremes.T
        evenness = np.divide(longest, shortest, out=np.zeros(len(longest)), where=longest < 0)
        concrete = self.body.concrete
        return (concrete.ultimate_strain - (concrete.ultimate_strain - UNIFORM_LIMIT) * evenness) * (1 + concrete.creep)

    @cached_property
    def exceeded(self) -> Bools:
        """Demyanov (2020), eq. 9, and the same for steel."""
        limits = np.array([steel.ultimate_strain for steel in self.body.bar_steels])
        bars = in_blocks(lambda strains: (self._bar_strains(strains) > limits).any(axis=1), self._at_crack)
        stirrups = self._stirrup_strain > self.body.stirrup_steel.ultimate_strain
        return bars | stirrups | (self.strain_intensity > self.ultimate_strain)

    @property
    def omega_sigma(self) -> Floats:
        return self._fillings[:, 0]

    @property
    def omega_epsilon(self) -> Floats:
        return self._fillings[:, 1]

    @cached_property
    def omega_gamma(self) -> Floats:
        """Kolchunov, Dem'yanov & Protchenko (2021), eq. 44: Saint-Venant's torque over that of a full diagram."""
        mesh = mesh_of(self.body)
        full = sum(float((tube.areas * tube.arms).sum()) for tube in mesh.tubes)
        full += 2 * np.abs(self.body.geometry.clearance(mesh.flange_points)) @ mesh.flange_areas
        return np.full(len(self.rows), min(1 / (np.abs(self.tables.torsion.stresses[:, 2]).max() * full), 1.0))

    @cached_property
    def omega_tau(self) -> Floats:
        share = self._truss_share if self.body.stirrups else 0.0
        return self.omega_gamma + share * (self.rows["shear_filling"] - self.omega_gamma)

    @cached_property
    def _at_crack(self) -> Floats:
        return np.ascontiguousarray(self.rows["crack_strain"])

    @cached_property
    def _cracked(self) -> Bools:
        return self.rows["stage"] != UNCRACKED

    @property
    def _truss_share(self) -> Floats:
        return self.rows["truss_share"]

    @cached_property
    def _shear_strain(self) -> Floats:
        """The greatest in uncracked concrete."""
        return self.rows["shear_stress"] * (2 + 2 * POISSON) / self.tables.section[0]["modulus"]

    @cached_property
    def _stirrup_strain(self) -> Floats:
        return self._truss_share * self.rows["web_hoop"]

    @cached_property
    def _extremes(self) -> Floats:
        """n x 2: the least and the greatest axial strain of the concrete at a crack."""

        def extremes(strains: Floats) -> Floats:
            corners = strains @ self.tables.corner_levers
            return np.array([corners.min(axis=1), corners.max(axis=1)]).T

        return in_blocks(extremes, self._at_crack)

    @cached_property
    def _fillings(self) -> Floats:
        """Kolchunov, Dem'yanov & Protchenko (2021), eq. 38 and 40, summed over the compressed zone: 0 with none."""
        squares, section = self.tables.squares, self.tables.section.view(np.recarray)[0]

        def fillings(strains: Floats, peak: Floats) -> Floats:
            shortening = np.maximum(-strains @ levers(squares[Y], squares[Z]), 0.0)
            area = np.maximum((shortening > 0) @ squares[AREA], 1e-300)
            peak = np.maximum(peak, 1e-300)
            stresses = _concrete_stress(section, shortening) / _concrete_stress(section, peak)[:, None]
            return (np.array([stresses, shortening / peak[:, None]]) @ squares[AREA] / area).T

        return np.minimum(in_blocks(fillings, self._at_crack, -self._extremes[:, 0]), 1.0)

    @cached_property
    def _bar_steel(self) -> Floats:
        return np.array([(steel.E, steel.fy) for steel in self.body.bar_steels]).T

    def _psi(self, mean_strains: Floats) -> Floats:
        """What n x 3 mean strains stretch the most stretched bar by, over its stretch at a crack."""

        def ratio(at_crack: Floats, mean: Floats) -> Floats:
            stretches = at_crack @ self.tables.bar_levers
            own = (mean * self.tables.bar_levers.T[stretches.argmax(axis=1)]).sum(axis=1)
            greatest = stretches.max(axis=1)
            return np.divide(own, greatest, out=np.ones(len(own)), where=greatest > 0).clip(0, 1)

        return np.where(self._cracked, in_blocks(ratio, self._at_crack, mean_strains), 1.0)

    def _bar_strains(self, strains: Floats) -> Floats:
        return strains @ self.tables.bar_levers + self.body.bar_prestress / self._bar_steel[0]

    def _bar_stresses(self, strains: Floats) -> Floats:
        return _steel_stress(self._bar_strains(strains), *self._bar_steel)


# The kernels' own laws, run by numpy on whole arrays.
def _steel_stress(strain: Floats, modulus: Floats | float, strength: Floats | float) -> Floats:
    return inspect.unwrap(steel_law)(modulus, -strength / modulus, strength / modulus, strain)[1]


def _concrete_stress(section: Any, shortening: Floats) -> Floats:
    return inspect.unwrap(concrete_law)(section, section.modulus, shortening)[1]


def in_blocks(work: Callable[..., Any], *arrays: Floats) -> Any:
    if len(arrays[0]) <= BLOCK:
        return work(*arrays)
    starts = range(0, len(arrays[0]), BLOCK)
    return np.concatenate([work(*(array[start : start + BLOCK] for array in arrays)) for start in starts])
