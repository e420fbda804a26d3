"""The sizes and spacings that the designer may use, and how much steel it may spend on having fewer marks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rcfe.errors import InputError, suggestion
from rcfe.model.materials import Steel, as_material
from rcfe.model.reinforcement import bar_diameter
from rcfe.model.units import INCH, Units, millimetres, number
from rcfe.sections.parameters import located

LISTS: Mapping[str, Mapping[str, list[Any]]] = {
    "metric": {
        "bars": [10, 12, 16, 20, 25, 32],
        "stirrups": [8, 10, 12, 16],
        "spacings": [75, 100, 125, 150, 175, 200, 250, 300],
    },
    "us": {
        "bars": ["#4", "#5", "#6", "#7", "#8", "#9", "#10", "#11"],
        "stirrups": ["#3", "#4", "#5"],
        "spacings": ["3in", "4in", "5in", "6in", "8in", "10in", "12in"],
    },
}
KEYS = ("sizes", "bars", "stirrups", "spacings", "layers", "stirrup_steel", "extra_steel")
_MOST_IN_A_LIST = 30
_LARGEST_US = 11


class Size(NamedTuple):
    """A diameter or a spacing in mm, and how a project file writes it."""

    mm: float
    text: str


@dataclass(frozen=True)
class Stock:
    """The lists rise. extra_steel is the share of the steel that grouping members into marks may add."""

    bars: tuple[Size, ...]
    stirrups: tuple[Size, ...]
    spacings: tuple[Size, ...]
    layers: int = 2
    stirrup_steel: Any = None
    extra_steel: float = 0.05

    @classmethod
    def of(cls, keys: Mapping[str, Any], units: str | None = None) -> Stock:
        """From the keys of [design]. A model in inches or feet has US sizes unless it says otherwise."""
        for key in keys:
            if key not in KEYS:
                raise InputError(f"{key}: unknown key. {suggestion(key, KEYS)}")
        is_imperial = units is not None and round(Units.parse(units).length * 1e3 / INCH, 6) in (1, 12)
        sizes = str(keys.get("sizes", "us" if is_imperial else "metric")).strip().lower()
        if sizes not in LISTS:
            raise InputError(f'sizes: "{keys["sizes"]}" is unknown. Write "metric" or "US".')
        diameters = partial(_listed, read=partial(_diameter, is_us=sizes == "us"))
        readers: dict[str, Callable[[Any], Any]] = {
            "bars": diameters,
            "stirrups": diameters,
            "spacings": lambda given: _listed(given, _spacing),
            "layers": _layers,
            "stirrup_steel": _steel,
            "extra_steel": _share,
        }
        read = {}
        for key, given in {**LISTS[sizes], **keys}.items():
            if key != "sizes":
                with located(key):
                    read[key] = readers[key](given)
        return cls(**read)


def _listed(given: object, read: Callable[[object], Size]) -> tuple[Size, ...]:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    items = given if isinstance(given, list | tuple | range | set) else [given]
    if not 0 < len(items) <= _MOST_IN_A_LIST:
        raise InputError(f"list from 1 to {_MOST_IN_A_LIST} values, not {len(items)}.")
    return tuple(sorted({size.mm: size for size in map(read, items)}.values()))


def _diameter(given: object, is_us: bool) -> Size:
    text = str(given).strip()
    if is_us and text.isdigit() and int(text) <= _LARGEST_US:
        raise InputError(f'{text} could be a US size or mm. Write "#{text}" or "d{text}".')
    if not 4 <= (diameter := bar_diameter(given)) <= 60:
        raise InputError(f'{given!r} is outside 4 to 60 mm. Write a diameter in mm, or a US size such as "#5".')
    return Size(diameter, text if text.startswith("#") else f"d{diameter:g}")


def _spacing(given: object) -> Size:
    if not 30 <= (spacing := millimetres(given)) <= 1000:
        raise InputError(f'{given!r} is outside 30 to 1,000 mm. Write it in mm, or with its unit, as "6in".')
    return Size(spacing, f"{spacing / INCH:g}in" if str(given).strip().endswith(("in", '"')) else f"{spacing:g}")


def _layers(given: object) -> int:
    if number(given) not in (1, 2, 3, 4):
        raise InputError(f"{given!r} is not a whole number from 1 to 4.")
    return int(number(given))


def _steel(given: object) -> object:
    as_material(Steel, given)
    return given


def _share(given: object) -> float:
    text = str(given).strip()
    share = number(text[:-1]) / 100 if text.endswith("%") else number(given)
    if not 0 <= share <= 1:
        raise InputError(f'{given!r} is not between 0 and 1. It is a share: 0.05, or "5%".')
    return share
