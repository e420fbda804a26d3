"""Solves the three stages for each force set, and blends their strains and compliances."""

import math

import numpy as np

from rcfe.mechanics.compiler import kernel, step
from rcfe.mechanics.rigidity.cracking import greatest_shear, incline_cracks, surface_cracks
from rcfe.mechanics.rigidity.history import age_cracks, keep_cracks
from rcfe.mechanics.rigidity.laws import TRACE, Record, shear_retention
from rcfe.mechanics.rigidity.plane import (
    FALSE,
    PLANE_FORCES,
    TRUE,
    Symmetric,
    Triple,
    extremes,
    is_linear,
    moved,
    solve_plane,
    strain_at,
    symmetric,
    times,
)
from rcfe.mechanics.rigidity.shift import add_shift
from rcfe.mechanics.rigidity.spatial import solve_spatial
from rcfe.mechanics.rigidity.struts import worst_strut
from rcfe.model.arrays import Floats
from rcfe.model.forces import MY, MZ, VY, VZ, N, T

UNCRACKED, NORMAL, SPATIAL = range(3)
AT_LOADING = 3  # added to a stage: its record for the day of loading, before any creep
# What is asked of the kernel: the state, the same with the exact and unsymmetric tangent, or only the first stage.
STATE, EXACT_TANGENT, FIRST_STAGE = range(3)
FIRST_LEVEL = 0.25  # the cracked share ζ at which the first level of cracks is complete

# One stage under one force set. share counts this stage and those after it; rates are its derivatives by the forces.
# tension is the greatest principal stress that would open normal cracks. truss_share is how far the last stage holds
# at a crack: at once if a web cracks, but by degrees if normal cracks incline.
STAGE = np.dtype(
    [(name, "f8", 6) for name in ("strains", "rates", "roots")]
    + [("secant", "f8", (6, 6)), ("tangent", "f8", (6, 6))]
    + [(name, "f8") for name in ("share", "tension", "truss_share")]
)
# What is kept of one force set beside its strains and matrices. The strains of struts and webs are those at a crack.
# The own shares are ζ_n and ζ_s as these forces alone would leave them, with no earlier cracks.
ROW = np.dtype(
    [(name, "f8", 3) for name in ("weights", "crack_strain", "uncracked_strain")]
    + [("stage", "i8")]
    + [(name, "f8") for name in ("own_normal_share", "own_spatial_share")]
    + [(name, "f8") for name in ("tension", "shear_stress", "retention", "truss_share")]
    + [(name, "f8") for name in ("strut_strain", "shear_filling", "web_axial", "web_hoop", "web_shear")]
    + [("converged", "?")],
    align=True,
)


@kernel
def solve_stages(
    sections: Record,
    squares: Floats,
    bars: Record,
    bands: Record,
    surface: Record,
    band_states: Record,
    stages: Record,
    scratch: Floats,
    asked: int,
    forces: Floats,
    old_cracks: Record,
    strains: Floats,
    secants: Floats,
    tangents: Floats,
    rows: Record,
) -> None:
    """Fill in the last four arrays. They start as zeros, as do `stages` and `band_states`; `scratch` need not.

    Under creep, `sections` has a second record for the day of loading. Only a state in service has `old_cracks`.
    """
    section, load = sections[0], scratch[0]
    in_service = len(old_cracks) > 0
    work = band_states, scratch[2:], scratch[1]
    uncracked, normal, spatial = stages[UNCRACKED], stages[NORMAL], stages[SPATIAL]
    for index in range(len(forces)):
        row = rows[index]
        for force in range(6):
            load[force] = forces[index, force] + section.prestress[force]
        plane_load = load[N], load[MY], load[MZ]

        strain, secant, tangent, row.converged = _solve_uncracked(section, squares, bars, surface, plane_load)
        _fill(uncracked, secant, tangent, section.shear_compliance, 1.0)
        _find_shares(section, surface, load, strain, tangent, normal, spatial)
        if len(sections) > 1:
            _crack_at_loading(sections[1], squares, bars, surface, load, stages)
        _note_uncracked(section, surface, load, strain, stages, row)
        if asked == FIRST_STAGE:
            continue
        if in_service:
            keep_cracks(old_cracks[index], normal, spatial)
        if len(sections) > 1:
            age_cracks(section.wear, in_service, normal, stages[AT_LOADING + NORMAL])
            age_cracks(section.wear, in_service, spatial, stages[AT_LOADING + SPATIAL])
        row.truss_share = spatial.truss_share
        row.stage = UNCRACKED if normal.share == 0 else NORMAL if spatial.share == 0 else SPATIAL

        if row.stage >= NORMAL:
            solution = solve_plane(section, squares, bars, TRACE * section.modulus, plane_load, strain)
            strain, secant, tangent, converged = solution
            row.retention, row.converged = _retention(section, surface, strain), row.converged and converged
            _fill(normal, secant, tangent, section.shear_compliance, 1 / row.retention)
            if asked == EXACT_TANGENT:
                _add_widening(section, surface, load, strain, tangent, normal)
            add_shift(section, surface, load, strain, tangent, asked == EXACT_TANGENT, normal)
        if row.stage == SPATIAL and len(bands):
            row.converged &= solve_spatial(section, squares, bars, bands, work, load, spatial, strain)
        elif row.stage == SPATIAL:
            _fill(spatial, secant, tangent, section.dowel_compliance, 1.0)
            add_shift(section, surface, load, strain, tangent, asked == EXACT_TANGENT, spatial)

        _blend(stages, load, row, strains[index], secants[index], tangents[index])
        _add_spreading(stages, row.stage, asked == EXACT_TANGENT, tangents[index])
        _note_crack(strain, spatial, row.truss_share if len(bands) and row.stage == SPATIAL else 0.0, row)
        if row.stage == SPATIAL:
            _note_struts(section, squares, bands, band_states, spatial, row)


@step
def _solve_uncracked(
    section: Record, squares: Floats, bars: Record, surface: Record, load: Triple
) -> tuple[Triple, Symmetric, Symmetric, bool]:
    compliance = symmetric(section.plane_compliance, 1.0)
    strain = times(compliance, load)
    if is_linear(section, surface, strain):
        return strain, compliance, compliance, True
    return solve_plane(section, squares, bars, section.modulus, load, strain)


@step
def _find_shares(
    section: Record, surface: Record, load: Floats, strain: Triple, tangent: Symmetric, normal: Record, spatial: Record
) -> None:
    """How much of the member has reached each stage, from the uncracked strains."""
    normal.share, normal.tension = surface_cracks(section, surface, load, strain, tangent, FALSE, normal.rates)
    spatial.share = spatial.truss_share = 0.0
    if normal.share > 0:
        spatial.share = surface_cracks(section, surface, load, strain, tangent, TRUE, spatial.rates)[0]
        web_cracked = spatial.share > 0
        incline_cracks(section, surface, load, normal, spatial)
        spatial.truss_share = 1.0 if web_cracked else min(spatial.share / FIRST_LEVEL, 1.0)


@step
def _crack_at_loading(
    section: Record, squares: Floats, bars: Record, surface: Record, load: Floats, stages: Record
) -> None:
    """Creep passes stress from the concrete to the bars, but cannot heal what the load cracked when it came on."""
    strain, _, tangent, _ = _solve_uncracked(section, squares, bars, surface, (load[N], load[MY], load[MZ]))
    normal, spatial = stages[AT_LOADING + NORMAL], stages[AT_LOADING + SPATIAL]
    _find_shares(section, surface, load, strain, tangent, normal, spatial)


@step
def _note_uncracked(
    section: Record, surface: Record, load: Floats, strain: Triple, stages: Record, row: Record
) -> None:
    normal, spatial = stages[NORMAL], stages[SPATIAL]
    stages[UNCRACKED].share, row.retention = 1.0, 1.0
    row.uncracked_strain[0], row.uncracked_strain[1], row.uncracked_strain[2] = strain
    row.own_normal_share = max(normal.share, stages[AT_LOADING + NORMAL].share)
    row.own_spatial_share = max(spatial.share, stages[AT_LOADING + SPATIAL].share)
    row.tension = max(normal.tension, stages[AT_LOADING + NORMAL].tension)
    row.truss_share = max(spatial.truss_share, stages[AT_LOADING + SPATIAL].truss_share)
    row.shear_stress = abs(greatest_shear(section, surface, load, 1.0)[1])


@step
def _retention(section: Record, surface: Record, strain: Triple) -> float:
    shortest, longest = extremes(section, surface, strain)
    return shear_retention(section, -shortest, longest)


@step
def _add_widening(
    section: Record, surface: Record, load: Floats, strain: Triple, tangent: Symmetric, stage: Record
) -> None:
    """How shear strains grow as N, My and Mz widen the normal cracks, by central differences."""
    nudge = 1e-6 * (abs(load[N]) + abs(load[MY]) + abs(load[MZ])) + 1e-300
    for column in range(3):
        change = times(tangent, (nudge * (column == 0), nudge * (column == 1), nudge * (column == 2)))
        wider, narrower = moved(strain, change, 1.0), moved(strain, change, -1.0)
        rate = (1 / _retention(section, surface, wider) - 1 / _retention(section, surface, narrower)) / (2 * nudge)
        for line in range(3):
            shear = section.shear_compliance[line]
            stage.tangent[VY + line, PLANE_FORCES[column]] = rate * (
                shear[0] * load[VY] + shear[1] * load[VZ] + shear[2] * load[T]
            )


@step
def _fill(stage: Record, secant: Symmetric, tangent: Symmetric, shear: Floats, softening: float) -> None:
    """A stage in which shear and torsion are not coupled to the plane section."""
    entry = 0
    for line in range(3):
        for other in range(line, 3):
            first, second = PLANE_FORCES[line], PLANE_FORCES[other]
            stage.secant[first, second] = stage.secant[second, first] = secant[entry]
            stage.tangent[first, second] = stage.tangent[second, first] = tangent[entry]
            entry += 1
        for other in range(3):
            stage.secant[VY + line, VY + other] = stage.tangent[VY + line, VY + other] = shear[line, other] * softening
            stage.tangent[VY + line, PLANE_FORCES[other]] = stage.tangent[PLANE_FORCES[other], VY + line] = 0.0


@step
def _blend(stages: Record, load: Floats, row: Record, strains: Floats, secant: Floats, tangent: Floats) -> None:
    """Weigh the stages into arrays that start as zeros."""
    for index in range(row.stage + 1):
        stage = stages[index]
        weight = row.weights[index] = stage.share - (stages[index + 1].share if index < row.stage else 0.0)
        for line in range(6):
            strain = 0.0
            for other in range(6):
                strain += stage.secant[line, other] * load[other]
                secant[line, other] += weight * stage.secant[line, other]
                tangent[line, other] += weight * stage.tangent[line, other]
            stage.strains[line] = strain
            strains[line] += weight * strain


@step
def _note_crack(strain: Triple, spatial: Record, truss_share: float, row: Record) -> None:
    """The plane strains at a crack: those given, moved towards the truss's."""
    for line in range(3):
        extra = spatial.strains[PLANE_FORCES[line]] - strain[line] if truss_share > 0 else 0.0
        row.crack_strain[line] = strain[line] + truss_share * extra


@step
def _add_spreading(stages: Record, last: int, exact: bool, tangent: Floats) -> None:
    """Add what the spread of cracks does to the tangent: each stage's extra strains times the rates of its share.

    That product is not symmetric. Its symmetric stand-in keeps the diagonal and takes geometric means off it.
    """
    all_spatial = last == SPATIAL and stages[SPATIAL].share == stages[NORMAL].share
    for index in range(SPATIAL if all_spatial else NORMAL, last + 1):
        stage, before = stages[index], stages[UNCRACKED if all_spatial else index - 1]
        for line in range(6):
            extra = stage.strains[line] - before.strains[line]
            diagonal = max(extra * stage.rates[line], 0.0)
            stage.roots[line] = extra if exact else math.copysign(math.sqrt(diagonal), extra)
        for line in range(6):
            for other in range(6):
                tangent[line, other] += stage.roots[line] * (stage.rates[other] if exact else stage.roots[other])


@step
def _note_struts(section: Record, squares: Floats, bands: Record, states: Record, stage: Record, row: Record) -> None:
    """Keep the strains of the strip whose stirrups stretch most, and the most that any strut shortens."""
    strain = stage.strains[N], stage.strains[MY], stage.strains[MZ]
    carried = area = peak = 0.0
    for index in range(len(bands)):
        band, state = bands[index], states[index]
        shortening, stress = worst_strut(section, squares, band, state, strain, stage.strains[T])
        row.strut_strain, peak = max(row.strut_strain, shortening), max(peak, stress)
        for strip in range(band.count):
            carried, area = carried + abs(state.force[strip]), area + band.area[strip]
            if state.trial_hoop[strip] > row.web_hoop:
                row.web_axial, row.web_hoop = strain_at(strain, band.y[strip], band.z[strip]), state.trial_hoop[strip]
                row.web_shear = abs(state.trial_shear[strip] + stage.strains[T] * band.arm[strip])
    row.shear_filling = carried / max(area * peak, carried, 1e-300)
