"""The stage of spatial cracks, solved by Newton's method with a line search from the guess of a truss."""

import math

import numpy as np

from rcfe.mechanics.compiler import step
from rcfe.mechanics.rigidity.arrowhead import Work, assemble, strip_steps, sweep, tube_torque
from rcfe.mechanics.rigidity.laws import TRACE, Record
from rcfe.mechanics.rigidity.plane import (
    MOST_TRIALS,
    ROUNDING,
    Triple,
    moved,
    shorter_step,
    solve_plane,
    strain_at,
)
from rcfe.mechanics.rigidity.struts import ABOUT_Y, ABOUT_Z, ALONG_Y, ALONG_Z, AXIAL, RESIDUAL, TWIST, balance_hoops
from rcfe.model.arrays import Floats
from rcfe.model.forces import MY, MZ, VY, VZ, N, T

FORCE_OF_LINE = (N, MY, MZ, T, VY, VZ)
TOLERANCE = 1e-10  # on the work of the last step, which is still taken, over the energy
# A straight step leaves the curved valley in which a strut is just shortened, so each strip's hoop is balanced anew.
# Near the answer, and on very short steps, that would only disturb Newton's method.
NEAR, SHORT_STEP = 1e-3, 1e-3
STRUT_SHARE = 0.4  # of a strip's area, for the first guess only


@step
def solve_spatial(
    section: Record,
    squares: Floats,
    bars: Record,
    bands: Record,
    work: Work,
    load: Floats,
    stage: Record,
    start: Triple,
) -> bool:
    """Fill in the stage's secant and tangent compliance, and return whether the strains converged."""
    states, system, lines = work
    for line in range(6):
        lines[line] = load[FORCE_OF_LINE[line]]
    start = strain = _thrust_strains(section, squares, bars, bands, work, start)
    start_twist = _guess_strips(section, bands, states, strain)
    direction, twist_step = (0.0, 0.0, 0.0), 0.0
    potential, slope, length, far, converged = np.inf, 0.0, 1.0, True, False
    for trial in range(MOST_TRIALS + 1):
        last = converged or trial == MOST_TRIALS
        strain, twist = moved(start, direction, length), start_twist + length * twist_step
        for index in range(len(bands)):
            band, state = bands[index], states[index]
            for strip in range(band.count):
                state.trial_hoop[strip] = max(state.hoop[strip] + length * state.hoop_step[strip], 0.0)
                state.trial_shear[strip] = state.shear[strip] + length * state.shear_step[strip]
            if far and length > SHORT_STEP:
                balance_hoops(section, squares, band, state, strain, twist)
        energy = assemble(section, squares, bars, bands, work, strain, twist, last)
        if not last and energy - potential > ROUNDING * abs(energy) - 0.1 * slope * length:
            length = shorter_step(length, slope, energy - potential)
            continue
        sweep(system)
        _read_compliance(system, stage.secant if last else stage.tangent)
        if last:
            break
        for index in range(len(bands)):
            strip_steps(bands[index], states[index], system)
        start, start_twist, potential, length = strain, twist, energy, 1.0
        direction = -system[AXIAL, RESIDUAL], -system[ABOUT_Y, RESIDUAL], -system[ABOUT_Z, RESIDUAL]
        twist_step, slope = -system[TWIST, RESIDUAL], -system[RESIDUAL, RESIDUAL]
        far, converged = slope > NEAR * abs(potential), slope <= TOLERANCE * abs(potential)
    return converged


@step
def _read_compliance(system: Floats, compliance: Floats) -> None:
    for line in range(6):
        for other in range(6):
            compliance[FORCE_OF_LINE[line], FORCE_OF_LINE[other]] = -0.5 * (system[line, other] + system[other, line])


@step
def _thrust_strains(section: Record, squares: Floats, bars: Record, bands: Record, work: Work, start: Triple) -> Triple:
    """Share the shear among the strips, and return the plane strains under the load and the thrust of struts at 45°."""
    states, _, load = work
    torque, total = tube_torque(section, load), (load[AXIAL], load[ABOUT_Y], load[ABOUT_Z])
    for index in range(len(bands)):
        band, state = bands[index], states[index]
        for strip in range(band.count):
            state.flow[strip] = band.flow_share[strip] * torque
            of_shear = band.share_y[strip] * load[ALONG_Y] + band.share_z[strip] * load[ALONG_Z]
            state.force[strip] = state.flow[strip] * band.length[strip] + of_shear
            total = moved(total, (1.0, band.z[strip], -band.y[strip]), abs(state.force[strip]))
    return solve_plane(section, squares, bars, TRACE * section.modulus, total, start)[0]


@step
def _guess_strips(section: Record, bands: Record, states: Record, strain: Triple) -> float:
    """Give each strip the strains of a truss, summing to zero round each cell. Returns the twist."""
    twist, first = 0.0, 0
    circuit = length = 0.0
    for index in range(len(bands)):
        band, state = bands[index], states[index]
        for strip in range(band.count):
            force = state.force[strip]
            strut = 2 * abs(force) / (section.modulus * STRUT_SHARE * band.area[strip])
            state.hoop[strip] = hoop = min(abs(force) / band.stiffness[strip], 2 * band.longest[strip])
            axial = max(strain_at(strain, band.y[strip], band.z[strip]), 0.0)
            state.shear[strip] = math.copysign(2 * math.sqrt((axial + strut) * (hoop + strut)), force)
            state.hoop_step[strip] = state.shear_step[strip] = 0.0
            circuit, length = circuit + state.shear[strip] * band.length[strip], length + band.length[strip]
        if index + 1 == len(bands) or bands[index + 1].cell != band.cell:
            twist += circuit * band.flow_share[0]
            for other in range(first, index + 1):
                for strip in range(bands[other].count):
                    states[other].shear[strip] -= circuit / length if bands[other].length[strip] > 0 else 0.0
            first, circuit, length = index + 1, 0.0, 0.0
    return twist
