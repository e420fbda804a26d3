"""Keeps what was worked out for a section: for as long as it lives, or for the next section with the same bars."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, cast
from weakref import WeakKeyDictionary

import numpy as np

from rcfe import kit

_KEPT = 32  # a capacity surface takes about a megabyte


def per_object[Build: Callable[..., Any]](build: Build) -> Build:
    """Run a function once for each first argument and each set of further ones. Its result must not hold the first."""
    results: WeakKeyDictionary[Any, dict[Hashable, Any]] = WeakKeyDictionary()

    @wraps(build)
    def cached(owner: Any, *others: Hashable) -> Any:
        known = results.setdefault(owner, {})
        if others not in known:
            known[others] = build(owner, *others)
        return known[others]

    return cast(Build, cached)


class NormalSection:
    """A body as bending sees it. Two are equal if they differ only in stirrups, cover or the grade of concrete."""

    def __init__(self, body: kit.Body) -> None:
        self.body = body
        self.moduli = np.array([steel.E for steel in body.bar_steels])
        arrays = (*body.geometry.edges, body.bar_points, body.bar_areas, body.bar_prestress, self.moduli)
        self._key = tuple(array.tobytes() for array in arrays)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NormalSection) and self._key == other._key


@lru_cache(_KEPT)
def bending_surface(
    section: NormalSection,
    law: kit.ConcreteLaw,
    tension: tuple[float, ...],
    compression: tuple[float, ...],
    steel_limit: float,
) -> kit.BendingSurface:
    """The capacity surface, with each bar's strength in tension and in compression."""
    return kit.BendingSurface(section.body, law, tension, compression, steel_limit)
