"""A band of strips under spatial cracks: squares that carry compression only, along struts that turn freely."""

import math

import numpy as np

from rcfe.mechanics.compiler import step
from rcfe.mechanics.rigidity.laws import TRACE, Record, concrete_law, steel_law
from rcfe.mechanics.rigidity.plane import (
    AREA,
    ARM,
    FALSE,
    Symmetric,
    Triple,
    Y,
    Z,
    moved,
    strain_at,
    with_square,
)
from rcfe.mechanics.rigidity.strips import BAND_WIDTH
from rcfe.model.arrays import Floats

# The lines of Newton's system: four strains, the two shear forces, the residual, then each cell's shear flow.
AXIAL, ABOUT_Y, ABOUT_Z, TWIST, ALONG_Y, ALONG_Z, RESIDUAL, FIRST_FLOW = range(8)
FLOW = FIRST_FLOW  # in a strip's own rows, which meet one cell only
STRIP_LINES = FLOW + 1
MOST_HOOP_TRIALS = 40
HOOP_TOLERANCE = 1e-2  # the section's own iteration does the rest
# What the solver keeps for each strip of a band.
BAND_STATE = np.dtype(
    [(name, "f8", BAND_WIDTH) for name in ("hoop", "shear", "hoop_step", "shear_step", "trial_hoop", "trial_shear")]
    + [(name, "f8", BAND_WIDTH) for name in ("hoop_pivot", "shear_pivot", "coupling", "force", "flow")]
    + [(name, "f8", (STRIP_LINES, BAND_WIDTH)) for name in ("hoop_row", "shear_row")]
    + [(name, "f8", BAND_WIDTH) for name in ("per_hoop", "per_shear")]  # one over each pivot
    + [(name, "f8", BAND_WIDTH) for name in ("excess", "low_hoop", "high_hoop")]  # while the hoop is being balanced
    + [("is_balanced", "i8", BAND_WIDTH)]  # numba has no arrays of truth values in a record
)


@step
def _strut(section: Record, axial: float, hoop: float, shear: float, secant: bool) -> tuple[float, ...]:
    """A square's energy, shortening and stress, cos and sin of twice its strut's angle, and its two moduli.

    The second modulus resists the turning of the strut.
    """
    half_gap = 0.5 * (axial - hoop)
    radius = math.sqrt(half_gap**2 + 0.25 * shear**2) + 1e-300
    shortening = max(radius - 0.5 * (axial + hoop), 0.0)
    energy, stress, modulus = concrete_law(section, (1 - TRACE) * section.modulus, shortening)
    if secant:
        modulus = stress / max(shortening, 1e-300)
    modulus = modulus if shortening > 0 else 0.0
    scale = 1 / radius
    return energy, shortening, stress, half_gap * scale, 0.5 * shear * scale, modulus, 0.25 * stress * scale


@step
def _spread_trial(band: Record, state: Record) -> None:
    """Give the spare places of an inner web's band the strains of its one strip."""
    for spare in range(band.count, band.width):
        state.trial_hoop[spare], state.trial_shear[spare] = state.trial_hoop[0], state.trial_shear[0]


@step
def _gather(band: Record, sums: Floats) -> None:
    """Move what was summed in those spare places to that strip."""
    total = 0.0
    for spare in range(band.count, band.width):
        total, sums[spare] = total + sums[spare], 0.0
    sums[0] += total


@step
def balance_hoops(section: Record, squares: Floats, band: Record, state: Record, strain: Triple, twist: float) -> None:
    """Move the trial hoop strains to where the stirrups balance the struts, by Newton's method inside a bracket."""
    for strip in range(band.count):
        state.low_hoop[strip], state.high_hoop[strip], state.is_balanced[strip] = 0.0, np.inf, False
    for _ in range(MOST_HOOP_TRIALS):
        _find_excess(section, squares, band, state, strain, twist)
        all_balanced = True
        for strip in range(band.count):
            if not state.is_balanced[strip]:
                _move_hoop(band, state, strip)
                all_balanced &= state.is_balanced[strip] != 0
        if all_balanced:
            break


@step
def _find_excess(section: Record, squares: Floats, band: Record, state: Record, strain: Triple, twist: float) -> None:
    """By how much each strip's stirrups pull more than its struts push, and how fast that grows with the hoop."""
    for strip in range(band.count):
        longest = band.longest[strip]
        _, force, stiffness = steel_law(band.stiffness[strip], -longest, longest, state.trial_hoop[strip])
        state.excess[strip], state.hoop_pivot[strip] = force, stiffness
    _spread_trial(band, state)
    for layer in range(band.first, band.last, band.width):
        for strip in range(band.width):
            square = layer + strip
            axial, area = strain_at(strain, squares[Y, square], squares[Z, square]), squares[AREA, square]
            hoop, shear = state.trial_hoop[strip], state.trial_shear[strip] + twist * squares[ARM, square]
            _, _, stress, cosine, sine, along, across = _strut(section, axial, hoop, shear, FALSE)
            across_axis = 0.5 * (1 + cosine)
            state.excess[strip] -= area * stress * across_axis
            state.hoop_pivot[strip] += area * (along * across_axis**2 + across * sine**2)
    _gather(band, state.excess)
    _gather(band, state.hoop_pivot)


@step
def _move_hoop(band: Record, state: Record, strip: int) -> None:
    hoop, low, high = state.trial_hoop[strip], state.low_hoop[strip], state.high_hoop[strip]
    low, high = (low, hoop) if state.excess[strip] > 0 else (hoop, high)
    change = -state.excess[strip] / state.hoop_pivot[strip]
    is_balanced = abs(change) <= HOOP_TOLERANCE * hoop + 1e-12 * band.longest[strip]
    hoop = hoop + change if is_balanced or low < hoop + change < high else 0.5 * (low + high)
    state.trial_hoop[strip], state.is_balanced[strip] = max(hoop, 0.0), is_balanced
    state.low_hoop[strip], state.high_hoop[strip] = low, high


@step
def add_struts(
    section: Record,
    squares: Floats,
    band: Record,
    state: Record,
    strain: Triple,
    twist: float,
    secant: bool,
    system: Floats,
) -> float:
    """Sum a band's concrete into the system's upper triangle and into the strips' own rows. Returns its energy."""
    energy = torque = twist_twist = 0.0
    twist_plane = plane_forces = (0.0, 0.0, 0.0)
    plane_plane = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    _spread_trial(band, state)
    for layer in range(band.first, band.last, band.width):
        for strip in range(band.width):
            square = layer + strip
            y, z, area, arm = squares[Y, square], squares[Z, square], squares[AREA, square], squares[ARM, square]
            axial, shear, levers = strain_at(strain, y, z), state.trial_shear[strip] + twist * arm, (1.0, z, -y)
            hoop = state.trial_hoop[strip]
            stored, _, stress, cosine, sine, along, across = _strut(section, axial, hoop, shear, secant)
            energy, force, along, across = energy + stored * area, stress * area, along * area, across * area
            # The rates at which the strut shortens with the axial, hoop and shear strain.
            by_axial, by_hoop, by_shear = 0.5 * (cosine - 1), -0.5 * (cosine + 1), 0.5 * sine
            axial_hoop = along * by_axial * by_hoop - across * sine**2
            axial_shear = along * by_axial * by_shear - across * sine * cosine
            hoop_shear = along * by_hoop * by_shear + across * sine * cosine
            shear_shear = along * by_shear**2 + across * cosine**2

            plane_forces = moved(plane_forces, levers, force * by_axial)
            plane_plane = with_square(plane_plane, y, z, along * by_axial**2 + across * sine**2)
            torque, twist_twist = torque + force * by_shear * arm, twist_twist + shear_shear * arm**2
            twist_plane = moved(twist_plane, levers, axial_shear * arm)
            _add_to_row(state.hoop_row, strip, levers, axial_hoop, hoop_shear * arm)
            _add_to_row(state.shear_row, strip, levers, axial_shear, shear_shear * arm)
            state.hoop_row[RESIDUAL, strip] += force * by_hoop
            state.force[strip] += force * by_shear
            state.hoop_pivot[strip] += along * by_hoop**2 + across * sine**2
            state.shear_pivot[strip] += shear_shear
            state.coupling[strip] += hoop_shear

    for line in (AXIAL, ABOUT_Y, ABOUT_Z, TWIST, RESIDUAL):
        _gather(band, state.hoop_row[line])
        _gather(band, state.shear_row[line])
    for sums in (state.force, state.hoop_pivot, state.shear_pivot, state.coupling):
        _gather(band, sums)
    add_plane(plane_forces, plane_plane, system)
    system[AXIAL, TWIST] += twist_plane[AXIAL]
    system[ABOUT_Y, TWIST] += twist_plane[ABOUT_Y]
    system[ABOUT_Z, TWIST] += twist_plane[ABOUT_Z]
    system[TWIST, TWIST] += twist_twist
    system[TWIST, RESIDUAL] += torque
    return energy


@step
def _add_to_row(row: Floats, strip: int, levers: Triple, by_axial: float, by_twist: float) -> None:
    row[AXIAL, strip] += levers[AXIAL] * by_axial
    row[ABOUT_Y, strip] += levers[ABOUT_Y] * by_axial
    row[ABOUT_Z, strip] += levers[ABOUT_Z] * by_axial
    row[TWIST, strip] += by_twist


@step
def add_plane(forces: Triple, stiffness: Symmetric, system: Floats) -> None:
    entry = 0
    for line in range(3):
        system[line, RESIDUAL] += forces[line]
        for other in range(line, 3):
            system[line, other] += stiffness[entry]
            entry += 1


@step
def worst_strut(
    section: Record, squares: Floats, band: Record, state: Record, strain: Triple, twist: float
) -> tuple[float, float]:
    """The greatest shortening and the greatest shear stress among a band's squares, under the last trial strains."""
    most_shortening = most_stress = 0.0
    for layer in range(band.first, band.last, band.width):
        for strip in range(band.width):
            square = layer + strip
            axial = strain_at(strain, squares[Y, square], squares[Z, square])
            shear = state.trial_shear[strip] + twist * squares[ARM, square]
            _, shortening, stress, _, sine, _, _ = _strut(section, axial, state.trial_hoop[strip], shear, FALSE)
            most_shortening, most_stress = max(most_shortening, shortening), max(most_stress, 0.5 * abs(stress * sine))
    return most_shortening, most_stress
