"""Units of models and tables, and quantities written with a unit, such as "12in" or "4000 psi"."""

import math
import re
from dataclasses import dataclass
from numbers import Real

from rcfe.errors import InputError

POUND = 4.4482216152605e-3  # kN
INCH = 25.4  # mm
PSI = POUND * 1e3 / INCH**2  # MPa
GRAVITY = 9.80665

KILONEWTONS = {
    "n": 1e-3, "dan": 1e-2, "kn": 1.0, "mn": 1e3, "kgf": GRAVITY / 1e3, "tonf": GRAVITY, "tf": GRAVITY,
    "lb": POUND, "lbf": POUND, "kip": 1e3 * POUND, "kips": 1e3 * POUND,
}  # fmt: skip
METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": INCH / 1e3, "ft": 12 * INCH / 1e3}
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": INCH, '"': INCH, "ft": 12 * INCH}
_MEGAPASCALS = {"mpa": 1.0, "gpa": 1e3, "psi": PSI, "ksi": 1e3 * PSI}


@dataclass(frozen=True)
class Units:
    """A model's units: how many kN its unit of force is, and how many metres its unit of length."""

    name: str
    force: float
    length: float

    @classmethod
    def parse(cls, text: str) -> Units:
        plain = re.sub(r"[-_, ]+s(ec)?$", "", str(text).strip().lower().replace("inch", "in"))  # seconds do not matter
        parts = re.split(r"[-_*·,/ ]+", plain)
        if len(parts) != 2 or parts[0] not in KILONEWTONS or parts[1] not in METRES:
            raise InputError(
                f'"{text}" is not a unit of force and one of length, such as "kN-m". '
                "Forces: N, daN, kN, MN, kgf, tonf, lbf, kip. Lengths: mm, cm, m, in, ft."
            )
        return cls(text, KILONEWTONS[parts[0]], METRES[parts[1]])

    @property
    def moment(self) -> float:
        return self.force * self.length


def millimetres(value: object) -> float:
    """A length given in mm, or as text with its unit."""
    return _quantity(value, _MILLIMETRES, 'a length in mm, or text such as "12in"')


def megapascals(value: object) -> float:
    """A stress given in MPa, or as text with its unit."""
    return _quantity(value, _MEGAPASCALS, 'a stress in MPa, or text such as "4000psi"')


def number(value: object) -> float:
    """A finite number with no unit."""
    return _quantity(value, {}, "a number")


def _quantity(value: object, units: dict[str, float], expected: str) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    match = re.fullmatch(r"\s*(-?\d*\.?\d+)\s*([a-z\"]*)\s*", value.lower()) if isinstance(value, str) else None
    if match and (not match[2] or match[2] in units):
        return float(match[1]) * units.get(match[2], 1.0)
    raise InputError(f"{value!r} is not {expected}.")
