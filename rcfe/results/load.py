"""Opens saved results."""

import json
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from math import inf, nan
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from rcfe.errors import InputError, SectionWarning
from rcfe.host.registry import host
from rcfe.model.arrays import Ints
from rcfe.model.cases import Case
from rcfe.model.columns import texts
from rcfe.model.forces import Forces
from rcfe.model.members import MemberLines, Unchecked
from rcfe.model.results import MODIFIERS, Basis, Convergence, Outside, Storey
from rcfe.model.spectrum import Earthquake
from rcfe.results.cells import INFINITE
from rcfe.results.envelope import no_members
from rcfe.results.member_results import MemberResults
from rcfe.results.report import Report
from rcfe.results.saved import DIAGRAMS_FILE, FORMAT, RESULTS_FILE, digest
from rcfe.results.schedule import Schedule
from rcfe.results.tables import Diagrams, Movements, Spans, Stiffnesses, Verdicts


def load_results(path: str | PathLike[str]) -> Report:
    """The report saved in a folder, or in its results.json, by this or any earlier release.

    Without the diagrams.npz of the same run, members have no diagram or geometry. A section or a design code whose
    plugin is not installed is missing from `sections` or `codes`, but its results are all there.
    """
    file = Path(path) / RESULTS_FILE if Path(path).is_dir() else Path(path)
    try:
        saved = json.loads(file.read_bytes())
    except OSError as error:
        raise InputError(f"{file}: it cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file}: it is not JSON, or it is cut off: {error}.") from None
    if not isinstance(saved, dict) or not isinstance(saved.get("format"), int):
        raise InputError(f"{file}: it does not hold results of rcfe.")
    if saved["format"] > FORMAT:
        raise InputError(f"{file}: it has format {saved['format']}, which needs a later release of rcfe.")
    try:
        return _report(saved, _arrays(file.with_name(DIAGRAMS_FILE), saved.get("diagrams_sha256")))
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{file}: the results are damaged ({type(error).__name__}: {error}).") from None


def _arrays(path: Path, expected: object) -> dict[str, Any]:
    if not path.is_file() or digest(path) != expected:
        return {}
    with np.load(path, allow_pickle=False) as file:
        return dict(file)


def _report(saved: Mapping[str, Any], arrays: Mapping[str, Any]) -> Report:
    given = saved["basis"]
    basis = _record(Basis, given, up=tuple(given["up"]), cases=tuple(_record(Case, case) for case in given["cases"]))
    return Report(
        members=_members(saved["members"], arrays, basis),
        unchecked=tuple(
            _record(Unchecked, item, id=_id(item["id"]), ends=None if item["ends"] is None else np.array(item["ends"]))
            for item in saved["unchecked"]
        ),
        warnings=tuple(saved["warnings"]),
        iterations=tuple(
            _record(Convergence, item, history=tuple(item["history"]), unsettled=tuple(map(_id, item["unsettled"])))
            for item in saved.get("iterations", ())
        ),
        basis=basis,
        sections=_sections(basis.sections),
        codes=_codes(basis),
        storeys=tuple(_record(Storey, item) for item in saved.get("storeys", ())),
        earthquakes=tuple(map(Earthquake.of, saved.get("earthquakes", ()))),
        schedule=Schedule.of(saved["schedule"]) if "schedule" in saved else None,
        failed_cases={item["case"]: item["reason"] for item in saved["failed_cases"]},
    )


def _record[Record](kind: type[Record], saved: Mapping[str, Any], **changed: Any) -> Record:
    """Keys that a later release has added are passed over."""
    known = {field.name for field in fields(kind)}  # type: ignore[arg-type]
    return kind(**{key: value for key, value in saved.items() if key in known} | changed)


def _id(text: str) -> int | str:
    return int(text) if text.isdecimal() and len(text) < 20 and str(int(text)) == text else text


def _sections(descriptions: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    sections = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SectionWarning)
        for label, description in descriptions.items():
            parameters = dict(description)
            try:
                sections[label] = host().sections.get(parameters.pop("type"))(**parameters)
            except Exception:  # its plugin is gone or has changed, and the results stand without it
                continue
    return sections


def _members(saved: Sequence[Mapping[str, Any]], arrays: Mapping[str, Any], basis: Basis) -> MemberResults:
    if not saved:
        return no_members()
    checks, cases = ([item for member in saved for item in member[key]] for key in ("checks", "cases"))
    of_check, of_case = (np.repeat(np.arange(len(saved)), [len(m[key]) for m in saved]) for key in ("checks", "cases"))
    service = {case.name for case in basis.cases if case.kind == "service"}
    diagrams, movements = no_members().diagrams, no_members().movements
    if arrays:
        governing, stations, ends = _texts(saved, "case"), _table(arrays, "station"), _table(arrays, "end")
        labels = texts(list(basis.sections))[stations["section"]]
        diagrams = _record(Diagrams, stations, case=governing[stations["member"]], section=labels)
        movements = _record(Movements, ends, case=governing[ends["member"]])
    numbered = arrays.get("member_id_is_number", [True] * len(saved))
    return MemberResults(
        ids=[_id(member["id"]) if number else member["id"] for member, number in zip(saved, numbered, strict=True)],
        places=_record(MemberLines, _table(arrays, "member"), length=_numbers(saved, "length")),
        verdicts=Verdicts(
            member=of_check,
            **{key: _texts(checks, key) for key in ("case", "check", "mode", "section")},
            **{key: _numbers(checks, key) for key in ("x", "value", "limit")},
            utilisation=np.array([inf if item["utilisation"] >= INFINITE else item["utilisation"] for item in checks]),
            forces=np.array([[item["forces"][name] for name in Forces._fields] for item in checks], dtype=np.float64),
            detailing=np.array([item.get("detailing", False) for item in checks], dtype=bool),
            votes=np.array([item.get("votes", True) for item in checks], dtype=bool),
            inputs=texts([_lenient(item["inputs"]) if "inputs" in item else None for item in checks]),
        ),
        rigidities=Stiffnesses(
            of_case,
            _texts(cases, "case"),
            np.array([[item["modifiers"][name] for name in MODIFIERS] for item in cases], dtype=np.float64),
            _numbers(cases, "crack_width"),
            np.array([item["case"] in service for item in cases]),
        ),
        diagrams=diagrams,
        movements=movements,
        warnings=_positions(member["warnings"] for member in saved),
        outside=_positions([_record(Outside, item) for item in member["outside"]] for member in saved),
        spans=Spans.of_records([_lenient(member["span"]) for member in saved]) if saved[0].get("span") else None,
    )


def _lenient(value: Any) -> Any:
    """Undoes `strict`."""
    if isinstance(value, dict):
        return {key: _lenient(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_lenient(item) for item in value]
    if isinstance(value, float) and abs(value) >= INFINITE:
        return value * inf
    return nan if value is None else value


def _codes(basis: Basis) -> dict[str, Any]:
    codes = {}
    for name in basis.codes:
        with suppress(InputError):  # its plugin is gone or has changed, and the results stand without it
            codes[name] = host().codes.get(name).configured(basis.code_parameters.get(name, {}))
    return codes


def _table(arrays: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    return {name.partition("_")[2]: array for name, array in arrays.items() if name.startswith(f"{prefix}_")}


def _texts(items: Sequence[Mapping[str, Any]], key: str) -> Any:
    shared: dict[str, str] = {}
    return texts([shared.setdefault(item[key], item[key]) for item in items])


def _numbers(items: Sequence[Mapping[str, Any]], key: str) -> Any:
    return np.array([item.get(key, nan) for item in items], dtype=np.float64)


def _positions[Record](notes_of_members: Iterable[Iterable[Record]]) -> dict[Record, Ints]:
    found: dict[Record, list[int]] = {}
    for position, notes in enumerate(notes_of_members):
        for note in notes:
            found.setdefault(note, []).append(position)
    return {note: np.array(positions) for note, positions in found.items()}
