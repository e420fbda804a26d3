"""What an engineer should know even of a section that passes."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from rcfe.mechanics.strength.constants import MEAN_OVER_CHARACTERISTIC_YIELD, NEGLIGIBLE_TORQUE, TORQUE_LEFT
from rcfe.model.arrays import Bools, Floats
from rcfe.model.forces import VY, VZ, T
from rcfe.model.modes import MODES, Mode, Strengths

if TYPE_CHECKING:
    from rcfe.mechanics.strength.resistance import Resistance

BRITTLE = "Brittle: the cracking load is above the strength, so it would fail without warning."
FAR_APART = "The stirrups are too far apart to cross every inclined crack, so their strength is reduced."
NO_STIRRUPS = "It carries torsion with no stirrups."

LEAST_BRITTLE = 0.5  # the utilisation under which a check gives no warning of it
NEAR_FAILURE = 0.8  # N, M and T decide the strength where they use this much of it without the shear
_WITHOUT_SHEAR = np.array([1.0, 0.0, 0.0, 1.0, 1.0, 1.0])
_AFTER_CRACKING = [MODES.index(mode) for mode in (Mode.BENDING, Mode.SPATIAL_BARS, Mode.STIRRUPS, Mode.INTERLOCK)]


def is_brittle(
    resistance: "Resistance",
    cracking_factors: Callable[[Floats, Floats], Floats],
    forces: Floats,
    fixed: Floats,
    load_factors: Floats,
) -> Bools:
    """Whether N, M and T govern, and crack the section at a load that its steel cannot then carry.

    Both loads are mean ones. Shear is left out: where it alone would crack a section, as beside a support, the member
    has long since cracked in bending.
    """
    forces, fixed = forces * _WITHOUT_SHEAR, fixed * _WITHOUT_SHEAR
    cracking = cracking_factors(forces, fixed)
    failing = np.isfinite(cracking) & np.isfinite(load_factors) & (load_factors > 0)
    at_failure = fixed + np.where(failing, load_factors, 0.0)[:, None] * forces
    twisted = _is_twisted(resistance, at_failure, TORQUE_LEFT)  # then the strength may be the concrete's own
    rows = np.flatnonzero(failing & (twisted | (cracking > load_factors)))
    brittle = np.zeros(len(forces), dtype=np.bool_)
    if len(rows):
        strengths = resistance.strengths(forces[rows], fixed[rows])
        governs = NEAR_FAILURE * strengths.load_factor <= load_factors[rows]
        may_be = governs & np.isin(strengths.mode_index, _AFTER_CRACKING)
        rows, once_cracked = rows[may_be], strengths.load_factor[may_be]
        if len(turning := rows[twisted[rows]]):
            once_cracked[twisted[rows]] = resistance.cracked_strengths(forces[turning], fixed[turning]).load_factor
        brittle[rows] = cracking[rows] > _mean_over_design(resistance) * once_cracked
    return brittle


def surely_ductile(resistance: "Resistance", forces: Floats, cracking_factors: Callable[[Floats], Floats]) -> Bools:
    """Where `is_brittle` is false whatever the load factor: no crack forms, or the steel carries what opens it."""
    forces = forces * _WITHOUT_SHEAR
    cracking = cracking_factors(forces)
    at_cracking = forces * np.nan_to_num(cracking, posinf=0.0)[:, None] / _mean_over_design(resistance)
    return resistance.carries(at_cracking)[0] & resistance.carries(at_cracking, cracked=True)[0]


def _mean_over_design(resistance: "Resistance") -> float:
    return MEAN_OVER_CHARACTERISTIC_YIELD * resistance.body.steel.gamma


def about_stirrups(resistance: "Resistance", forces: Floats, fixed: Floats, strengths: Strengths) -> dict[str, Bools]:
    """Forces that the concrete carries with ease, even at failure, get no warning."""
    web, at_failure = resistance.web[0], np.abs(strengths.at_failure(forces, fixed))
    twisted = _is_twisted(resistance, at_failure, NEGLIGIBLE_TORQUE)
    if not resistance.body.stirrups:
        return {NO_STIRRUPS: twisted}
    sheared_y = 1e3 * at_failure[:, VY] > min(web["interlock_sagging"], web["interlock_hogging"]) / 2
    sheared_z = 1e3 * at_failure[:, VZ] > min(web["interlock_right"], web["interlock_left"]) / 2
    missed = (
        sheared_y & (web["crossing_y"] < 1),
        sheared_z & (web["crossing_z"] < 1),
        twisted & (web["crossing_torque"] < 1),
    )
    return {FAR_APART: np.any(missed, axis=0)}


def _is_twisted(resistance: "Resistance", forces: Floats, share: float) -> Bools:
    """Whether the torque is above this share of what the concrete carries alone."""
    web = resistance.web[0]
    by_concrete = max(web["cracking_modulus"] * web["tensile_strength"], web["interlock_torque"])
    return np.asarray(1e6 * np.abs(forces[:, T]) > share * by_concrete)
