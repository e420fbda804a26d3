"""Reads a spectrum from the arguments of `responseSpectrumAnalysis`, and from the time series that it may name."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcfe.errors import InputError
from rcfe.model.spectrum import AXES, Spectrum
from rcfe.model.units import GRAVITY, Units
from rcfe.sources.opensees.journal import Arguments

Points = tuple[list[float], list[float]]


class AskedSpectrum(NamedTuple):
    """One call. direction counts from 1. accelerations are in the model's units, and empty if they cannot be read."""

    direction: int
    periods: tuple[float, ...]
    accelerations: tuple[float, ...]
    highest_mode: int
    place: str

    @classmethod
    def of(cls, arguments: Arguments, series: Mapping[int, Arguments], modes: int, place: str) -> AskedSpectrum:
        """modes is the number that `eigen` found."""
        leading, options = _split(arguments)
        if "-Tn" in options:
            periods, values = options["-Tn"], options.get("-Sa", [])
        else:
            periods, values = _points(series.get(leading[0], ("",)))
        scale = options.get("-scale", [1.0])[0]
        accelerations = tuple(abs(scale * value) for value in values) if len(periods) == len(values) else ()
        return cls(int(leading[-1]), tuple(periods), accelerations, int(options.get("-mode", [modes])[0]), place)


def spectrum_of(calls: Sequence[AskedSpectrum], units: Units, is_plane: bool) -> Spectrum:
    """Where a direction has several spectra, their upper envelope."""
    curves: dict[str, list[AskedSpectrum]] = {}
    for call in {call[:3]: call for call in calls}.values():
        if not call.accelerations or call.direction > (2 if is_plane else 3):
            raise InputError(
                f"{call.place}: rcfe reads a spectrum along an axis, from -Tn and -Sa or from a Path or Constant time "
                "series. To check the static loads alone, give their `stage` under [model]."
            )
        curves.setdefault(AXES[call.direction - 1], []).append(call)
    points = {}
    for axis, own in curves.items():
        periods, highest = np.array(own[0].periods), np.array(own[0].accelerations)
        if len(own) > 1:
            periods = np.unique(np.concatenate([call.periods for call in own]))
            highest = np.max([np.interp(periods, call.periods, call.accelerations) for call in own], axis=0)
        points[axis] = np.column_stack([periods, highest * units.length / GRAVITY]).tolist()
    try:
        return Spectrum(points=points, modes=max(call.highest_mode for call in calls))
    except InputError as error:
        raise InputError(f"{calls[0].place}: the spectrum, read in {units.name}, has unlikely {error}") from None


def _split(arguments: Arguments) -> tuple[list[Any], dict[str, list[Any]]]:
    """The values before the first flag, and those after each flag."""
    options: dict[str, list[Any]] = {"": []}
    flag = ""
    for item in arguments:
        if isinstance(item, str) and item[:1] == "-" and item[1:2].isalpha():
            options[flag := item] = []
        else:
            options[flag] += item if isinstance(item, tuple) else [item]
    return options.pop(""), options


def _points(series: Arguments) -> Points:
    """Of a Path or a Constant series. None of any other."""
    _, options = _split(series)
    factor = options.get("-factor", [1.0])[0]
    if series[0] == "Constant":
        return [0.0, 1e3], [factor, factor]
    if series[0] not in ("Path", "Series") or "-prependZero" in options:
        return [], []
    try:
        values = _numbers(options.get("-values"), options.get("-filePath"))
        if "-dt" in options:
            periods = (options.get("-startTime", [0.0])[0] + options["-dt"][0] * np.arange(len(values))).tolist()
        else:
            periods = _numbers(options.get("-time"), options.get("-fileTime"))
    except OSError, ValueError:
        return [], []
    return periods, [factor * value for value in values]


def _numbers(given: list[float] | None, file: list[str] | None) -> list[float]:
    return [float(item) for item in given or (Path(file[0]).read_text().split() if file else ())]
