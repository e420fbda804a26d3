"""Concrete and steel. Strength uses their design values, and stiffness their mean ones."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass, fields
from typing import Any

import numpy as np

from rcfe.errors import InputError, suggestion
from rcfe.model.grades import concrete_grade, plain_name, steel_grade
from rcfe.model.units import megapascals, number

MOST_SHRINKAGE = 0.002
_UNSET: Any = None  # stands for "derive it", in fields that hold a number once the object exists


@dataclass(frozen=True)
class Concrete:
    """Concrete by its characteristic strength fc (MPa) and its partial factor gamma.

    fct is the tensile strength at which it cracks and E its modulus: by default the mean values of EN 1992, table 3.1.
    creep is the creep coefficient; stiffness uses E / (1 + creep).
    shrinkage is the final free shortening, such as 0.0004. Left out, it is estimated wherever there is creep.
    `dataclasses.replace` keeps what was derived from the old fc: for another strength, make a new Concrete.
    """

    fc: float
    gamma: float
    fct: float = _UNSET
    E: float = _UNSET
    creep: float = 0.0
    ultimate_strain: float = _UNSET
    name: str = ""
    shrinkage: float | None = None

    def __post_init__(self) -> None:
        fc = settle(self, "fc", megapascals, 5, 200)
        tensile = 0.3 * fc ** (2 / 3) if fc <= 50 else max(2.12 * np.log(1 + self.fcm / 10), 0.3 * 50 ** (2 / 3))
        settle(self, "gamma", number, 1, 3)
        settle(self, "fct", megapascals, 0, max(fc, 20), default=tensile)
        settle(self, "E", megapascals, 1e3, 1e5, default=22e3 * (self.fcm / 10) ** 0.3)
        settle(self, "creep", number, 0, 10, default=0.0)
        if self.shrinkage is not None:
            object.__setattr__(self, "shrinkage", shrinkage_strain(self.shrinkage))
        # Kolchunov & Karpenko (2022) give the limits for classes B60, B70 and B100: these are their cylinder strengths.
        limit = np.interp(fc, (50, 57, 85), (0.0035, 0.0033, 0.0028))
        settle(self, "ultimate_strain", number, 0.0025, 0.02, default=limit)

    @classmethod
    def grade(cls, name: str, **changes: float) -> Concrete:
        """A grade of EN 1992 ("C30/37"), SP 63 ("B30") or ACI 318 ("4000psi"), with any of its numbers changed."""
        return from_mapping(cls, {**concrete_grade(name), "name": plain_name(name), **changes})

    @property
    def fcd(self) -> float:
        return self.fc / self.gamma

    @property
    def fcm(self) -> float:
        return self.fc + 8.0

    @property
    def sustained(self) -> float:
        """How far the load counts as long-term: from 0 with no creep to 1 at a creep coefficient of 1."""
        return min(self.creep, 1.0)


@dataclass(frozen=True)
class Steel:
    """Reinforcing steel by its characteristic yield strength fy (MPa) and its partial factor gamma."""

    fy: float
    gamma: float
    E: float = 200e3
    ultimate_strain: float = 0.025
    name: str = ""

    def __post_init__(self) -> None:
        settle(self, "fy", megapascals, 100, 2500)
        settle(self, "gamma", number, 1, 3)
        settle(self, "E", megapascals, 2e4, 4e5)
        settle(self, "ultimate_strain", number, 0.005, 0.2)

    @classmethod
    def grade(cls, name: str, **changes: float) -> Steel:
        """A grade of EN 1992 ("B500"), SP 63 ("A500") or ACI 318 ("Grade 60"), with any of its numbers changed."""
        return from_mapping(cls, {**steel_grade(name), "name": plain_name(name), **changes})

    @property
    def fyd(self) -> float:
        return self.fy / self.gamma


def shrinkage_strain(given: object) -> float:
    """A free shrinkage strain as a number, which must lie in a range that makes sense."""
    try:
        value = number(given)
    except InputError as error:
        raise InputError(f"shrinkage: {error}") from None
    if not 0 <= value <= MOST_SHRINKAGE:
        hint = "It is the shortening as a plain strain, such as 0.0004"
        raise InputError(f"shrinkage = {value:g} is outside 0 to {MOST_SHRINKAGE:g}. {hint}.")
    return value


def as_material[Material: (Concrete, Steel)](kind: type[Material], value: object) -> Material:
    """A material from itself, a grade's name, or a table of its numbers that may start from a `grade`."""
    if isinstance(value, kind):
        return value
    if isinstance(value, str):
        return kind.grade(value)
    if isinstance(value, Mapping):
        rest = {key: item for key, item in value.items() if key != "grade"}
        return kind.grade(value["grade"], **rest) if "grade" in value else from_mapping(kind, rest)
    raise InputError(f"{value!r} is not {kind.__name__.lower()}: give a grade's name, or its strength and gamma.")


def from_mapping[Record](kind: type[Record], values: Mapping[str, Any]) -> Record:
    """A dataclass from a table of its fields, with a plain message for a key that is unknown or missing."""
    known = {field.name: field for field in fields(kind)}  # type: ignore[arg-type]
    for key in values:
        if key not in known:
            raise InputError(f'unknown key "{key}". {suggestion(str(key), known)}')
    for key, field in known.items():
        if key not in values and field.default is MISSING:
            hint = " It is the partial factor on strength: 1.0 means no margin." if key == "gamma" else ""
            raise InputError(f"{key} is missing.{hint}")
    return kind(**values)


def settle(
    record: object, name: str, parse: Callable[[object], float], low: float, high: float, default: float | None = None
) -> float:
    """Replace a frozen dataclass's field by its value as a number, which must lie in a range that makes sense."""
    given = getattr(record, name)
    try:
        value = float(default) if given is None and default is not None else parse(given)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if not low <= value <= high:
        unit = " MPa" if parse is megapascals else "" if parse is number else " mm"
        raise InputError(f"{name} = {value:g} is outside {low:g} to {high:g}{unit}.")
    object.__setattr__(record, name, value)
    return value
