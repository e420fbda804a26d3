"""Which load cases are worked on together. It depends on the project alone, and never on the number of workers."""

from collections.abc import Sequence
from statistics import pvariance

from rcfe.loads.factors import name_key
from rcfe.model.cases import Case
from rcfe.runner.case_job import Cases

_FEW = 8  # cases of one model. Up to this many, each keeps results of its own
_CHECKED_AS_ONE, _ITERATED_AS_ONE = 25, 6


def families(cases: Sequence[Case]) -> list[Cases]:
    """The sets of two or more cases that are factors on the same model."""
    found: dict[str, list[Case]] = {}
    for case in cases:
        if case.factors:
            found.setdefault(repr(case.arguments), []).append(case)
    return [tuple(family) for family in found.values() if len(family) > 1]


def bundles(family: Cases, iterate: bool) -> list[Cases]:
    """The cases of a large family that are run, and saved, as one if its model is linear.

    In the loop each starts from those before it. So they are neighbours, whatever their order in the project.
    """
    if len(still := _without_earthquakes(family)) <= _FEW:
        return []
    return _neighbours(still, -(-len(still) // _ITERATED_AS_ONE)) if iterate else _cut(still, _CHECKED_AS_ONE)


def sittings(family: Cases) -> list[Cases]:
    """The cases of a linear model that one process checks in turn, if they are in no bundle."""
    return _cut(_without_earthquakes(family), _FEW)


def _without_earthquakes(family: Cases) -> Cases:
    """An earthquake is long work, and goes alone."""
    return tuple(case for case in family if not case.spectrum)


def _neighbours(cases: Cases, count: int) -> list[Cases]:
    """So many sets of like cases. Each cut goes between kinds of case, or else across the factor that varies most."""
    cases = tuple(sorted(cases, key=lambda case: case.name))
    factors = [{name_key(name): factor for name, factor in (case.factors or {}).items()} for case in cases]
    by_pattern = [[own.get(name, 0.0) for own in factors] for name in sorted(set().union(*factors))]
    along = dict(zip((case.name for case in cases), max(by_pattern, key=pvariance), strict=True))
    cases = tuple(sorted(cases, key=lambda case: (case.kind, case.term or "", along[case.name])))
    if count == 1:
        return [cases]
    cut = len(cases) * (count // 2) // count
    return _neighbours(cases[:cut], count // 2) + _neighbours(cases[cut:], count - count // 2)


def _cut(cases: Cases, most: int) -> list[Cases]:
    """Into parts of nearly equal size."""
    count = -(-len(cases) // most)
    return [cases[len(cases) * part // count : len(cases) * (part + 1) // count] for part in range(count)]
