"""A body as the kernels read it: tables in kN and m."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from rcfe.mechanics.rigidity.history import SUSTAINED_WEAR
from rcfe.mechanics.rigidity.laws import DOWEL_RATIO, LEAST_SHEAR_LIMIT, LEAST_TORSION_LIMIT, LINEAR_SHARE, POISSON
from rcfe.mechanics.rigidity.plane import AREA, Y, Z
from rcfe.mechanics.rigidity.shift import flattest_crack
from rcfe.mechanics.rigidity.spacing import CrackSpacing
from rcfe.mechanics.rigidity.squares import Squares, cut_into_squares
from rcfe.mechanics.rigidity.strips import BAND, MM, MPA, lay_strips
from rcfe.mechanics.saint_venant import SaintVenant, saint_venant
from rcfe.model.arrays import Floats
from rcfe.model.body import Body
from rcfe.model.forces import MY, MZ, VY, VZ, N, T
from rcfe.model.geometry import Geometry

PLANE, SHEAR = [N, MY, MZ], [VY, VZ, T]
_UPPER = np.triu_indices(3)

SECTION = np.dtype(
    [(name, "f8") for name in ("modulus", "linear_limit", "curve_span", "tensile_strength")]
    + [("shear_limit", "f8"), ("torsion_limit", "f8")]  # the principal tensions at which spatial cracks begin
    + [("elastic_bars", "f8")]  # the strain up to which no bar yields
    + [("mean_stress", "f8")]  # in the concrete, from a unit N
    + [(name, "f8") for name in ("strength", "short_term_shear_modulus", "dowel_modulus", "crack_spacing")]  # MPa, mm
    + [("flattest", "f8")]  # the cot θ that normal cracks tend to under shear
    + [("mean_shear", "f8", (2, 2)), ("greatest_mean_shear", "f8")]  # the stresses V / A_s, from a unit Vy and Vz
    + [("wear", "f8")]  # the share of the tension stiffening that sustained load takes away
    + [(name, "f8", 6) for name in ("moments", "plane_compliance", "prestress")]
    + [(name, "f8", (3, 3)) for name in ("shear_compliance", "dowel_compliance")]
    + [(name, "f8", 2) for name in ("eccentricity", "tube_eccentricity")]
    + [("corners", "i8"), ("first_flange", "i8")]  # the surface starts with the corners; flanges follow the strips
)
# shortest and longest are the strains at which a bar yields, counted from its prestress.
BAR = np.dtype([(name, "f8") for name in ("y", "z", "stiffness", "shortest", "longest")])
SURFACE = np.dtype([(name, "f8") for name in ("y", "z", "by_vy", "by_vz", "by_torque")])


@dataclass(frozen=True, eq=False)
class Tables:
    """The first five are the kernels' arguments; the rest serve the results."""

    section: Any
    squares: Floats
    bars: Any
    bands: Any
    surface: Any
    uncracked_compliance: Floats
    torsion: SaintVenant
    spacing: CrackSpacing
    bar_levers: Floats
    corner_levers: Floats


def build_tables(body: Body) -> Tables:
    geometry, concrete = body.geometry, body.concrete
    torsion, mesh = _torsion(_Shape(geometry)), mesh_of(body)
    squares, bands, tube_eccentricity = lay_strips(body, mesh)
    bars, bar_levers = _bars(body), levers(*body.bar_points.T * MM)
    concrete_moments = gross_moments(geometry) - (bar_levers * body.bar_areas * MM**2) @ bar_levers.T
    _deduct_bars(squares, body, concrete_moments)

    modulus = concrete.E * MPA / (1 + concrete.creep)
    plane_stiffness = modulus * concrete_moments + (bar_levers * bars["stiffness"]) @ bar_levers.T
    uncracked = np.zeros((6, 6))
    uncracked[np.ix_(PLANE, PLANE)] = np.linalg.inv(plane_stiffness)
    uncracked[np.ix_(SHEAR, SHEAR)] = _shear_compliance(torsion) * (2 + 2 * POISSON) / modulus
    uncracked = (uncracked + uncracked.T) / 2
    prestress = np.zeros(6)
    prestress[PLANE] = -bar_levers @ (body.bar_prestress * MPA * body.bar_areas * MM**2)

    spacing = CrackSpacing(body)
    mean_shear = torsion.shear_compliance / MM**2
    fields = {
        "modulus": modulus,
        "linear_limit": LINEAR_SHARE * concrete.fcm * MPA / modulus,
        "curve_span": 2 * (1 - LINEAR_SHARE) * concrete.fcm * MPA / modulus,
        "tensile_strength": concrete.fct * MPA,
        "shear_limit": max(concrete.fct, LEAST_SHEAR_LIMIT * np.sqrt(concrete.fc)) * MPA,
        "torsion_limit": max(concrete.fct, LEAST_TORSION_LIMIT * np.sqrt(concrete.fc)) * MPA,
        "elastic_bars": bars["longest"].min(),
        "mean_stress": modulus / plane_stiffness[0, 0],
        "strength": concrete.fcm,
        "short_term_shear_modulus": concrete.E / (2 + 2 * POISSON),
        "dowel_modulus": bars["stiffness"].sum() / DOWEL_RATIO / (geometry.area * MM**2) / MPA,
        "crack_spacing": spacing.uniform / 2,
        "flattest": flattest_crack(concrete),
        "mean_shear": mean_shear,
        "greatest_mean_shear": np.linalg.eigvalsh(mean_shear).max(),
        "wear": SUSTAINED_WEAR * concrete.sustained,
        "moments": concrete_moments[_UPPER],
        "plane_compliance": uncracked[np.ix_(PLANE, PLANE)][_UPPER],
        "prestress": prestress,
        "shear_compliance": uncracked[np.ix_(SHEAR, SHEAR)],
        "dowel_compliance": _dowel_compliance(bars, uncracked[np.ix_(SHEAR, SHEAR)]),
        "eccentricity": torsion.eccentricity * MM,
        "tube_eccentricity": tube_eccentricity,
        "corners": len(geometry.outline),
        "first_flange": bands["last"].max(),
    }
    section = np.array([tuple(fields[name] for name in SECTION.names or ())], SECTION)
    bands = bands if body.stirrups else np.empty(0, BAND)
    surface, corner_levers = _surface(geometry, torsion), levers(*geometry.outline.T * MM)
    return Tables(section, squares, bars, bands, surface, uncracked, torsion, spacing, bar_levers, corner_levers)


def mesh_of(body: Body) -> Squares:
    return _mesh(_Shape(body.geometry), body.hoop_depth)


def levers(y: Floats, z: Floats) -> Floats:
    """3 x n: the axial strain at each point from a unit ε0, κy and κz."""
    return np.array([np.ones_like(y), z, -y])


def gross_moments(geometry: Geometry) -> Floats:
    area = geometry.area * MM**2
    about_y, about_z, product = geometry.Iy * MM**4, geometry.Iz * MM**4, geometry.Iyz * MM**4
    return np.array([[area, 0, 0], [0, about_y, -product], [0, -product, about_z]])


def gross_stiffness(body: Body) -> Floats:
    torsion, (area, about_y, about_z) = _torsion(_Shape(body.geometry)), gross_moments(body.geometry).diagonal()
    shear = np.append(MM**2 / torsion.shear_compliance.diagonal(), torsion.J * MM**4) / (2 + 2 * POISSON)
    return body.concrete.E * MPA * np.array([area, *shear, about_y, about_z])


class _Shape:
    """A geometry as a key: equal to any other with the same polygons."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        rings = ([geometry.outline], geometry.holes, [cell.outline for cell in geometry.cells])
        self._key = tuple(tuple(ring.tobytes() for ring in group) for group in rings)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Shape) and self._key == other._key


@lru_cache(maxsize=256)
def _torsion(shape: _Shape) -> SaintVenant:
    return saint_venant(shape.geometry)


@lru_cache(maxsize=256)
def _mesh(shape: _Shape, hoop_depth: float) -> Squares:
    return cut_into_squares(shape.geometry, hoop_depth)


def _bars(body: Body) -> Any:
    moduli, strengths = np.array([(steel.E, steel.fy) for steel in body.bar_steels]).T
    bars = np.empty(len(body.bars), BAR)
    bars["y"], bars["z"] = body.bar_points.T * MM
    bars["stiffness"] = moduli * MPA * body.bar_areas * MM**2
    bars["shortest"], bars["longest"] = (
        (-strengths - body.bar_prestress) / moduli,
        (strengths - body.bar_prestress) / moduli,
    )
    return bars


def _surface(geometry: Geometry, torsion: SaintVenant) -> Any:
    corners = np.column_stack([geometry.outline * MM, np.zeros((len(geometry.outline), 3))])
    faces = np.column_stack([torsion.points * MM, torsion.stresses / (MM**2, MM**2, MM**3)])
    return np.ascontiguousarray(np.vstack([corners, faces])).view(SURFACE).ravel()


def _deduct_bars(squares: Floats, body: Body, moments: Floats) -> None:
    """Take each bar's area from the squares round it, then adjust all to the exact area and moments of the concrete."""
    y, z, areas = squares[Y], squares[Z], squares[AREA]
    bar_y, bar_z = body.bar_points.T[..., None] * MM
    nearness = 1 / ((y - bar_y) ** 2 + (z - bar_z) ** 2 + areas.sum() / 30) ** 3
    areas *= np.maximum(1 - (body.bar_areas * MM**2 / (nearness @ areas)) @ nearness, 0.1)
    scales = np.sqrt(moments.diagonal())
    arms = levers(y, z) / scales[:, None]
    terms = arms[_UPPER[0]] * arms[_UPPER[1]]
    missing = (moments / np.outer(scales, scales))[_UPPER] - terms @ areas
    areas *= np.maximum(1 + np.linalg.solve((terms * areas) @ terms.T, missing) @ terms, 0.1)


def _shear_compliance(torsion: SaintVenant) -> Floats:
    """For Vy, Vz and T about the centroid, with G = 1."""
    torque = np.append(-torsion.eccentricity * MM, 1.0)
    compliance = np.outer(torque, torque) / (torsion.J * MM**4)
    compliance[:2, :2] += torsion.shear_compliance / MM**2
    return compliance


def _dowel_compliance(bars: Any, uncracked: Floats) -> Floats:
    """With no stirrups only the bars cross a spatial crack, by Kolchunov & Karpenko (2022), eq. 19.

    They take the place of the concrete's shear modulus, with their stiffness spread over the section.
    """
    return uncracked * (1 + DOWEL_RATIO / (uncracked[0, 0] * bars["stiffness"].sum()))
