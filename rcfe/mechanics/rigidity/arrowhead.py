"""Newton's system for spatial cracks.

Each strip has a hoop strain and a shear strain of its own. The shear strains sum to zero round a cell, and the
multiplier of that condition is the cell's shear flow. The matrix is an arrowhead, so each band of strips is eliminated
as it is summed, and only a small system is left to solve.
"""

from rcfe.mechanics.compiler import step
from rcfe.mechanics.rigidity.laws import TRACE, Record, interlock_law, steel_law
from rcfe.mechanics.rigidity.plane import Triple, dot, moved, plane_response
from rcfe.mechanics.rigidity.strips import BAND_WIDTH
from rcfe.mechanics.rigidity.struts import (
    ABOUT_Y,
    ABOUT_Z,
    ALONG_Y,
    ALONG_Z,
    AXIAL,
    FIRST_FLOW,
    FLOW,
    RESIDUAL,
    STRIP_LINES,
    TWIST,
    add_plane,
    add_struts,
)
from rcfe.model.arrays import Floats

Work = tuple[Record, Floats, Floats]  # the bands' states, the system, and the load in the order of its lines


@step
def _open_strips(
    section: Record, band: Record, state: Record, twist: float, load: Floats, secant: bool, system: Floats
) -> float:
    """Start the rows of a band's strips with their stirrups, interlock and load. Returns their potential energy."""
    for line in range(STRIP_LINES):
        for strip in range(BAND_WIDTH):
            state.hoop_row[line, strip] = state.shear_row[line, strip] = 0.0
    energy = torque = twist_twist = 0.0
    along_y, along_z = load[ALONG_Y], load[ALONG_Z]
    for strip in range(band.count):
        hoop, elastic, longest = state.trial_hoop[strip], band.stiffness[strip], band.longest[strip]
        in_stirrups, pull, stiffness = steel_law(elastic, -longest, longest, hoop)
        state.hoop_pivot[strip] = pull / hoop if secant & (stiffness < elastic) else stiffness
        state.hoop_row[RESIDUAL, strip], state.coupling[strip] = pull, 0.0

        area, arm, length = band.area[strip], band.arm[strip], band.length[strip]
        shear = state.trial_shear[strip] + twist * arm
        in_interlock, chord, slope = interlock_law(section, shear)
        force, pivot = chord * shear * area, (chord if secant else slope) * area
        state.force[strip], state.shear_pivot[strip], state.shear_row[TWIST, strip] = force, pivot, pivot * arm
        torque, twist_twist = torque + force * arm, twist_twist + pivot * arm**2

        share = band.share_y[strip] * along_y + band.share_z[strip] * along_z
        state.shear_row[ALONG_Y, strip], state.shear_row[ALONG_Z, strip] = -band.share_y[strip], -band.share_z[strip]
        state.shear_row[FLOW, strip], state.shear_row[RESIDUAL, strip] = -length, -share - length * state.flow[strip]
        energy += in_stirrups + in_interlock * area - share * state.trial_shear[strip]
    system[TWIST, TWIST] += twist_twist
    system[TWIST, RESIDUAL] += torque
    return energy


@step
def _eliminate_strips(band: Record, state: Record, system: Floats) -> None:
    hoop_row, shear_row = state.hoop_row, state.shear_row
    for strip in range(band.count):
        shear_row[RESIDUAL, strip] += state.force[strip]
        state.per_hoop[strip] = 1 / state.hoop_pivot[strip]
        state.shear_pivot[strip] -= state.coupling[strip] ** 2 * state.per_hoop[strip]
        state.coupling[strip] *= state.per_hoop[strip]
        state.per_shear[strip] = 1 / state.shear_pivot[strip]
        for line in range(STRIP_LINES):
            shear_row[line, strip] -= state.coupling[strip] * hoop_row[line, strip]
    flow = FIRST_FLOW + band.cell
    for line in range(STRIP_LINES):
        for other in range(line, STRIP_LINES):
            total = 0.0
            for strip in range(BAND_WIDTH):  # a fixed length is quicker, and the places with no strip hold zeros
                total += hoop_row[line, strip] * hoop_row[other, strip] * state.per_hoop[strip]
                total += shear_row[line, strip] * shear_row[other, strip] * state.per_shear[strip]
            system[flow if line == FLOW else line, flow if other == FLOW else other] -= total


@step
def sweep(system: Floats) -> None:
    """Solve for the flows and the four strains in place: the first six lines become minus the compliance, and the
    residual's line minus Newton's step. Reads the upper triangle."""
    size = len(system)
    for line in range(size):
        for other in range(line):
            system[line, other] = system[other, line]
    for pivot in range(size - 1, -1, -1):
        if TWIST < pivot < FIRST_FLOW:
            continue
        scale = 1 / system[pivot, pivot]
        for line in range(size):
            if line != pivot:
                factor = system[line, pivot] * scale
                for other in range(size):
                    system[line, other] -= factor * system[pivot, other]
                system[line, pivot] = factor
        for other in range(size):
            system[pivot, other] *= scale
        system[pivot, pivot] = -scale


@step
def assemble(
    section: Record,
    squares: Floats,
    bars: Record,
    bands: Record,
    work: Work,
    strain: Triple,
    twist: float,
    secant: bool,
) -> float:
    """Newton's system at the trial strains, with the strips eliminated. Returns the potential energy there."""
    states, system, load = work
    for line in range(len(system)):
        for other in range(len(system)):
            system[line, other] = 0.0
    energy, forces, stiffness = plane_response(
        section, squares, bars, section.first_flange, TRACE * section.modulus, strain, secant
    )
    plane_load = load[AXIAL], load[ABOUT_Y], load[ABOUT_Z]
    add_plane(moved(forces, plane_load, -1.0), stiffness, system)
    torque = tube_torque(section, load)
    system[TWIST, RESIDUAL] = -torque
    system[TWIST, ALONG_Y], system[TWIST, ALONG_Z] = section.tube_eccentricity[0], section.tube_eccentricity[1]
    for index in range(len(bands)):
        band, state = bands[index], states[index]
        energy += _open_strips(section, band, state, twist, load, secant, system)
        energy += add_struts(section, squares, band, state, strain, twist, secant, system)
        _eliminate_strips(band, state, system)
    return energy - dot(plane_load, strain) - torque * twist


@step
def tube_torque(section: Record, load: Floats) -> float:
    """The torque about the point through which the cracked cells carry shear."""
    return load[TWIST] - section.tube_eccentricity[0] * load[ALONG_Y] - section.tube_eccentricity[1] * load[ALONG_Z]


@step
def strip_steps(band: Record, state: Record, system: Floats) -> None:
    """Accept each strip's trial strains, and take its share of Newton's step from the solved system."""
    flow_step = -system[FIRST_FLOW + band.cell, RESIDUAL]
    for strip in range(band.count):
        hoop_rest = state.hoop_row[RESIDUAL, strip]
        shear_rest = state.shear_row[RESIDUAL, strip] + state.shear_row[FLOW, strip] * flow_step
        for line in range(TWIST + 1):
            hoop_rest -= state.hoop_row[line, strip] * system[line, RESIDUAL]
            shear_rest -= state.shear_row[line, strip] * system[line, RESIDUAL]
        state.hoop[strip], state.shear[strip] = state.trial_hoop[strip], state.trial_shear[strip]
        state.flow[strip] += flow_step
        state.shear_step[strip] = -shear_rest * state.per_shear[strip]
        state.hoop_step[strip] = -hoop_rest * state.per_hoop[strip] - state.coupling[strip] * state.shear_step[strip]
