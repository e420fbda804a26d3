"""An earthquake as the user states it, and what is reported of the frame's response to it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from itertools import pairwise
from numbers import Integral
from typing import Any, Literal

from rcfe.errors import InputError, suggestion
from rcfe.model.units import number

AXES = ("X", "Y", "Z")
THIRTY_PER_CENT, SRSS = "100/30", "SRSS"
GROUNDS = ("A", "B", "C", "D", "E")
_IN_G = "Accelerations are in g"

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Spectrum:
    """A design response spectrum. With neither points nor ag, it takes the points of the model's own script.

    points are (period in s, acceleration in g), for all the directions or as {"X": [...], "Y": [...]}.
    ag, in g, gives the shape of EN 1998 instead, with its type, 1 or 2, and its ground: a letter, or [S, TB, TC, TD].
    q, the behaviour factor, reduces that shape. It multiplies the drifts of any spectrum. scale multiplies it all.
    directions are global axes, by default the horizontal ones, and combine is "100/30" or "SRSS".
    modes is their number. masses are factors on the load patterns whose weight is added to the model's own masses.
    """

    points: Any = None
    ag: float | None = None
    ground: Any = None
    type: int | None = None
    q: float = 1.0
    scale: float = 1.0
    directions: Sequence[str] | None = None
    combine: str = THIRTY_PER_CENT
    damping: float = 0.05
    modes: int | None = None
    masses: Mapping[str, float] | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            if (given := getattr(self, field.name)) is not None or field.default is not None:
                try:
                    object.__setattr__(self, field.name, _READERS[field.name](given))
                except InputError as error:
                    raise InputError(f"{field.name}: {error}") from None
        if self.points is not None and self.ag is not None:
            raise InputError("give points or ag, and not both.")
        if (self.ag is None) != (self.ground is None) or (self.ag is None and self.type is not None):
            raise InputError('the shape of EN 1998 needs both ag and ground, such as ag = 0.2 and ground = "B".')
        if isinstance(self.points, Mapping) and (lacking := set(self.directions or ()) - self.points.keys()):
            raise InputError(f"directions: there are no points for {min(lacking)}.")


def as_spectrum(given: object) -> Spectrum | Literal[False] | None:
    """What a case's `spectrum` may be: a Spectrum or its table, True for the script's own, or False for none."""
    if given is None or given is False or isinstance(given, Spectrum):
        return given
    if given is True:
        return Spectrum()
    try:
        if not isinstance(given, Mapping):
            raise InputError(f'{given!r} is not a table such as {{ag = 0.2, ground = "B", q = 1.5}}, true or false.')
        keys = {str(key).strip().lower(): value for key, value in given.items()}
        for key in sorted(keys.keys() - _READERS.keys()):
            raise InputError(f"{key}: unknown key. {suggestion(key, _READERS)}")
        return Spectrum(**keys)
    except InputError as error:
        raise InputError(f"spectrum: {error}") from None


@dataclass(frozen=True, slots=True)
class Mode:
    """A mode of vibration: its period in s, and its effective mass as a share of the whole, by axis."""

    period: float
    mass: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class Drift:
    """The storey under a level, shaken along an axis. shear is in kN.

    drift is the largest at any of its columns, over their height and times q. stability is θ = P·d / (V·h).
    """

    level: float
    axis: str
    drift: float
    shear: float
    stability: float


@dataclass(frozen=True, slots=True)
class Vibration:
    """The response on one stiffness. By axis: the share of the mass that takes part, and the base shear in kN."""

    modes: Sequence[Mode]
    participation: Mapping[str, float]
    base_shear: Mapping[str, float]
    drifts: Sequence[Drift]


@dataclass(frozen=True, slots=True)
class Earthquake:
    """One case's response: on the model's own stiffness, and after iterating on the cracked one. mass is in t."""

    case: str
    spectrum: Spectrum
    mass: Mapping[str, float]
    elastic: Vibration
    cracked: Vibration | None = None

    @classmethod
    def of(cls, saved: Mapping[str, Any]) -> Earthquake:
        """From its plain data."""

        def vibration(own: Mapping[str, Any]) -> Vibration:
            modes = tuple(Mode(mode["period"], mode["mass"]) for mode in own["modes"])
            drifts = tuple(Drift(*(row[field.name] for field in fields(Drift))) for row in own["drifts"])
            return Vibration(modes, own["participation"], own["base_shear"], drifts)

        cracked = None if saved["cracked"] is None else vibration(saved["cracked"])
        return cls(saved["case"], Spectrum(**saved["spectrum"]), saved["mass"], vibration(saved["elastic"]), cracked)


def _between(low: float, high: float, advice: str, given: object) -> float:
    if not low <= (value := number(given)) <= high:
        raise InputError(f"{value:g} is outside {low:g} to {high:g}. {advice}.")
    return value


def _items(given: Any, expected: str, count: int | None = None) -> list[Any]:
    is_list = hasattr(given, "__iter__") and not isinstance(given, str | Mapping)
    if not (items := list(given) if is_list else []) or count not in (None, len(items)):
        raise InputError(f"{given!r} is not {expected}.")
    return items


def _one_of(choices: Sequence[str], given: object) -> str:
    if (word := str(given).strip().upper()) not in choices:
        raise InputError(f'"{given}" is unknown. {suggestion(word, choices)}')
    return word


def _points(given: object) -> Points | dict[str, Points]:
    if isinstance(given, Mapping) and given:
        return {_one_of(AXES, axis): _table(own) for axis, own in given.items()}
    return _table(given)


def _table(given: object) -> Points:
    rows = [_items(row, "a point [period, acceleration]", 2) for row in _items(given, "a list of points")]
    points = tuple((_between(0, 1e9, "Periods are in s", t), _between(0, 100, _IN_G, a)) for t, a in rows)
    for (earlier, _), (later, _) in pairwise(points):
        if later < earlier:
            raise InputError(f"the periods must rise, but {later:g} follows {earlier:g}.")
    if not any(acceleration for _, acceleration in points):
        raise InputError("every acceleration is 0.")
    return points


def _ground(given: object) -> str | tuple[float, ...]:
    if isinstance(given, str):
        return _one_of(GROUNDS, given)
    soil, *corners = values = tuple(map(number, _items(given, 'a letter such as "B", or [S, TB, TC, TD]', 4)))
    if soil <= 0 or not 0 < corners[0] <= corners[1] <= corners[2]:
        raise InputError("in [S, TB, TC, TD], all are above 0, and the periods rise.")
    return values


def _directions(given: object) -> tuple[str, ...]:
    listed = [given] if isinstance(given, str) else _items(given, 'a list such as ["X", "Y"]')
    return tuple(sorted({_one_of(AXES, axis) for axis in listed}))


def _count(most: int, given: object) -> int:
    if not isinstance(given, Integral) or isinstance(given, bool) or not 1 <= int(given) <= most:
        raise InputError(f"{given!r} is not a whole number from 1 to {most}.")
    return int(given)


def _masses(given: object) -> dict[str, float]:
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"{given!r} is not a table of factors on load patterns, such as {{1 = 1.0, 2 = 0.3}}.")
    return {str(tag): _between(0, 1e3, "It is a factor on a pattern", factor) for tag, factor in given.items()}


_READERS: dict[str, Callable[[Any], object]] = {
    "points": _points,
    "ag": partial(_between, 1e-6, 1.5, _IN_G),
    "ground": _ground,
    "type": partial(_count, 2),
    "q": partial(_between, 1, 10, "It is the behaviour factor"),
    "scale": partial(_between, 1e-6, 1e3, "It is a factor"),
    "directions": _directions,
    "combine": partial(_one_of, (THIRTY_PER_CENT, SRSS)),
    "damping": partial(_between, 1e-4, 0.5, "It is a fraction: 0.05 is 5 %"),
    "modes": partial(_count, 2000),
    "masses": _masses,
}
