"""What the user, or a source, states about members where the geometry cannot tell, or tells wrongly."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from math import inf
from typing import Any, NamedTuple

from rcfe.errors import InputError, suggestion
from rcfe.model.in_member import ROLES
from rcfe.model.units import millimetres, number

FREE = -1.0  # among end restraints, which are otherwise flexibilities from 0 to infinity
_RESTRAINTS = {"fixed": 0.0, "pinned": inf, "free": FREE}


class EffectiveLength(NamedTuple):
    """In m, or else as a multiple of the clear length."""

    value: float
    is_factor: bool


@dataclass(frozen=True)
class Declared:
    """Each field is None unless it is declared. docs/members.md explains them.

    One value stands for both axes or both ends. Otherwise axes are {"y": ..., "z": ...}, by the axis that the member
    bends about, and ends are [start, end]. Once built, all of these are pairs.
    """

    role: str | None = None
    torsion: str | None = None
    spans: Any = None
    clear_length: Any = None
    support_width: Any = None
    end_restraints: Any = None
    effective_length: Any = None
    braced: Any = None
    second_order: bool | None = None
    imperfection: bool | None = None
    held_by_slab: bool | None = None

    def __post_init__(self) -> None:
        for name, read in _READERS.items():
            if (given := getattr(self, name)) is not None:
                try:
                    object.__setattr__(self, name, read(given))
                except InputError as error:
                    raise InputError(f"{name}: {error}") from None

    @classmethod
    def of(cls, keys: Mapping[str, Any]) -> Declared:
        for key in keys:
            if key not in KEYS:
                raise InputError(f"{key}: unknown key. {suggestion(key, KEYS)}")
        return cls(**keys)

    def over(self, other: Declared) -> Declared:
        """These declarations, with the other's where they have none."""
        found = {key: value for key in KEYS if (value := getattr(self, key)) is not None}
        for key, own in found.items():
            if isinstance(own, _Axes) and (theirs := getattr(other, key)):
                found[key] = _Axes(*(b if a is None else a for a, b in zip(own, theirs, strict=True)))
        return replace(other, **found)


def _one_of(*choices: str) -> Callable[[object], str]:
    def read(given: object) -> str:
        if (word := str(given).strip().lower()) not in choices:
            raise InputError(f'"{given}" is unknown. {suggestion(word, choices)}')
        return word

    return read


def _truth(given: object) -> bool:
    if not isinstance(given, bool):
        raise InputError(f"write true or false, not {given!r}.")
    return given


def _metres(given: object) -> float:
    has_unit = isinstance(given, str) and not given.strip()[-1:].isdigit()
    value = millimetres(given) / 1e3 if has_unit else number(given)
    if not 0.05 <= value <= 200:
        raise InputError(f'{value:g} is outside 0.05 to 200 m. Give it in m, or with its unit, as "4200 mm".')
    return value


def _effective_length(given: object) -> EffectiveLength:
    if isinstance(given, EffectiveLength):
        return given
    if isinstance(given, str) and (multiple := re.fullmatch(r"\s*([\d.]+)\s*[*x×·]?\s*[lL]\s*", given)):
        if not 0.5 <= (factor := number(multiple[1])) <= 20:
            raise InputError(f"{factor:g} times the clear length is outside 0.5 to 20.")
        return EffectiveLength(factor, True)
    return EffectiveLength(_metres(given), False)


def _width(given: object) -> float:
    value = millimetres(given)
    if value and not 20 <= value <= 1e4:
        raise InputError(f"{value:g} is outside 20 to 10,000 mm. Give it in mm, or 0 to check at the centreline.")
    return value


def _restraint(given: object) -> float:
    if isinstance(given, str) and given.strip()[:1].isalpha():
        return _RESTRAINTS[_one_of(*_RESTRAINTS)(given)]
    if given in (inf, FREE):
        return float(given)  # type: ignore[arg-type]
    if (value := number(given)) < 0:
        raise InputError(f'{value:g} is below 0. Write "fixed", "pinned", "free", or the relative flexibility k.')
    return value


def _for_each_end(read: Callable[[object], Any]) -> Callable[[object], tuple[Any, Any]]:
    def both(given: object) -> tuple[Any, Any]:
        ends = given if isinstance(given, list | tuple) else (given, given)
        if len(ends) != 2:
            raise InputError(f"give one value, or [start, end], not {len(ends)} values.")
        return read(ends[0]), read(ends[1])

    return both


class _Axes(NamedTuple):
    y: Any
    z: Any


def _for_each_axis(read: Callable[[object], Any]) -> Callable[[object], _Axes]:
    def both(given: object) -> _Axes:
        if isinstance(given, _Axes):
            return given
        if not isinstance(given, Mapping):
            return _Axes(read(given), read(given))
        axes = {_one_of("y", "z")(axis): read(value) for axis, value in given.items()}
        return _Axes(axes.get("y"), axes.get("z"))

    return both


def _end_restraints(given: object) -> tuple[float, float]:
    ends = _for_each_end(_restraint)(given)
    if FREE in ends and max(ends) in (FREE, inf):
        raise InputError("with one end free, the other must be held against rotation.")
    return ends


def _spans(given: object) -> tuple[tuple[str, ...], ...]:
    def is_list(value: object) -> bool:
        return isinstance(value, Sequence) and not isinstance(value, str) and len(value) > 0

    if not is_list(given) or not all(map(is_list, given)):  # type: ignore[call-overload]
        raise InputError("list the elements of each span in order, as [[1, 2, 3], [4, 5]].")
    return tuple(tuple(map(str, span)) for span in given)  # type: ignore[attr-defined]


_READERS: dict[str, Callable[[object], object]] = {
    "role": _one_of(*ROLES),
    "torsion": _one_of("equilibrium", "compatibility"),
    "spans": _spans,
    "clear_length": _metres,
    "support_width": _for_each_end(_width),
    "end_restraints": _for_each_axis(_end_restraints),
    "effective_length": _for_each_axis(_effective_length),
    "braced": _for_each_axis(_truth),
    "second_order": _truth,
    "imperfection": _truth,
    "held_by_slab": _truth,
}
KEYS = tuple(field.name for field in fields(Declared))
NOTHING = Declared()
