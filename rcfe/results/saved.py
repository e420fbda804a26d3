"""Saves a report whole: results.json for people and programs, and diagrams.npz for the numbers along the members.

Format 1 is promised for ever. Keys may be added to it, but none may go or change its meaning.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from rcfe.model.columns import Columns
from rcfe.model.forces import Forces
from rcfe.model.results import MODIFIERS
from rcfe.results.cells import INFINITE
from rcfe.results.member_results import MemberResults
from rcfe.results.report import Report
from rcfe.results.summary import member_warnings
from rcfe.sections.labels import plain

FORMAT = 1
RESULTS_FILE, DIAGRAMS_FILE = "results.json", "diagrams.npz"

_ROWS_AT_ONCE = 2_000
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def save_results(report: Report, folder: Path) -> None:
    """Write the two files into a folder that exists. `rcfe.load_results` opens them."""
    _save_diagrams(report, folder / DIAGRAMS_FILE)
    head = {
        "format": FORMAT,
        "passed": report.passed,
        "verdict": report.verdict,
        **({"steel_mass": report.schedule.steel_mass, "schedule": plain(report.schedule)} if report.schedule else {}),
        "failed_cases": [{"case": name, "reason": reason} for name, reason in report.failed_cases.items()],
        **({"iterations": [_iteration(item) for item in report.iterations]} if report.iterations else {}),
        "storeys": plain(report.storeys),
        "earthquakes": plain(report.earthquakes),
        "warnings": list(report.warnings),
        "member_warnings": member_warnings(report),
        "basis": plain(report.basis),
        "diagrams_sha256": digest(folder / DIAGRAMS_FILE),
    }
    unchecked = (
        {"id": str(item.id), "reason": item.reason, "fault": item.fault, "ends": plain(item.ends)}
        for item in report.unchecked
    )
    with (folder / RESULTS_FILE).open("w", encoding="ascii") as file:
        file.write("{\n")
        file.writelines(f'"{key}": {_encode(value)},\n' for key, value in head.items())
        _write_list(file, "unchecked", ([_encode(item)] for item in unchecked))
        file.write(",\n")
        _write_list(file, "members", _members(report.members))
        file.write("\n}\n")


def strict(value: Any) -> Any:
    """Plain data as JSON can hold it: null for NaN, and a huge number for infinity."""
    if isinstance(value, float):
        return None if value != value else max(min(value, INFINITE), -INFINITE)
    if isinstance(value, dict):
        return {key: strict(item) for key, item in value.items()}
    return [strict(item) for item in value] if isinstance(value, list) else value


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _write_list(file: TextIO, key: str, items: Iterable[Iterable[str]]) -> None:
    """Each item's pieces of JSON on one line: the list is never in memory whole, and the file suits grep."""
    file.write(f'"{key}": [')
    for number, pieces in enumerate(items):
        file.write(",\n" if number else "\n")
        file.writelines(pieces)
    file.write("\n]")


def _iteration(item: Any) -> dict[str, Any]:
    history = np.nan_to_num(np.array(item.history, dtype=float), nan=INFINITE, posinf=INFINITE)
    return {**plain(item), "history": history.tolist(), "unsettled": [str(member) for member in item.unsettled]}


def _members(members: MemberResults) -> Iterator[Iterator[str]]:
    case_starts = np.searchsorted(members.rigidities.member, np.arange(len(members) + 1))
    case_counts, cases = np.diff(case_starts).tolist(), _cases(members)
    for start in range(0, len(members), _ROWS_AT_ONCE):
        block = range(start, min(start + _ROWS_AT_ONCE, len(members)))
        spans = [None] * len(block) if members.spans is None else _records(members.spans, block)
        for (position, verdicts), span in zip(_verdicts(members, block).items(), spans, strict=True):
            yield _member(members, position, verdicts, span, islice(cases, case_counts[position]))


def _records(table: Columns, block: range) -> list[Any]:
    some = table.take(slice(block.start, block.stop))
    return replace(some, **{name: _strict_column(column) for name, column in some.columns().items()}).records()


def _strict_column(column: NDArray[Any]) -> NDArray[Any]:
    """As `strict` would leave each of its values."""
    if column.dtype.kind != "f":
        return column
    return np.where(np.isnan(column), np.array(None), column.clip(-INFINITE, INFINITE))


def _member(
    members: MemberResults, position: int, verdicts: list[dict[str, Any]], span: Any, cases: Iterator[dict[str, Any]]
) -> Iterator[str]:
    """One member's JSON in pieces, since its cases may be too many to hold at once."""
    worst = verdicts[members.governing_check(position)]
    warnings, outside = members.notes_on(position)
    known = {
        "id": str(members.ids[position]),
        **{key: worst[key] for key in ("section", "utilisation", "mode", "case", "x", "forces", "check")},
        "passed": (worst["utilisation"] <= 1 or not worst["votes"]) and not outside,
        "length": members.places.length.item(position),
        "crack_width": strict(members.crack_widths.item(position)),
        "span": span,
        "checks": verdicts,
        "warnings": warnings,
        "outside": [asdict(item) for item in outside],
        "cases": list(islice(cases, _ROWS_AT_ONCE)),
    }
    yield _encode(known).removesuffix("]}")
    while more := list(islice(cases, _ROWS_AT_ONCE)):
        yield f", {_encode(more)[1:-1]}"
    yield "]}"


def _verdicts(members: MemberResults, block: range) -> dict[int, list[dict[str, Any]]]:
    table = members.verdicts.take(slice(*np.searchsorted(members.verdicts.member, [block.start, block.stop])))
    found: dict[int, list[dict[str, Any]]] = {position: [] for position in block}
    for member, case, check, utilisation, mode, x, forces, section, value, limit, detailing, votes, inputs in zip(
        *(column.tolist() for column in table.columns().values()), strict=True
    ):
        verdict = {"check": check, "utilisation": min(utilisation, INFINITE), "mode": mode, "case": case, "x": x}
        verdict |= {"section": section, "forces": dict(zip(Forces._fields, forces, strict=True))}
        if value == value:
            verdict |= {"value": value, "limit": limit}
        verdict |= {"detailing": detailing, "votes": votes} | ({} if inputs is None else {"inputs": strict(inputs)})
        found[member].append(verdict)
    return found


def _cases(members: MemberResults) -> Iterator[dict[str, Any]]:
    """Those of all the members, one member after another."""
    for start in range(0, len(members.rigidities), _ROWS_AT_ONCE):
        table = members.rigidities.take(slice(start, start + _ROWS_AT_ONCE))
        for case, width, modifiers in zip(
            table.case, _strict_column(table.crack_width).tolist(), table.modifiers.tolist(), strict=True
        ):
            yield {
                "case": case,
                "crack_width": width,
                "modifiers": dict(zip(MODIFIERS, modifiers, strict=True)),
            }


def _save_diagrams(report: Report, path: Path) -> None:
    """Numbers only, so that opening the file runs no pickle. A case is its member's governing one, and is left out."""
    members = report.members
    label_numbers = {label: number for number, label in enumerate(report.basis.sections)}
    arrays = {
        f"{name}_{key}": column
        for name, table in (("member", members.places), ("station", members.diagrams), ("end", members.movements))
        for key, column in table.columns().items()
        if column.dtype != object
    }
    sections = np.fromiter(map(label_numbers.__getitem__, members.diagrams.section), np.int32, len(members.diagrams))
    numbered = np.array([not isinstance(member, str) for member in members.ids], dtype=bool)
    np.savez(path, **arrays, station_section=sections, member_id_is_number=numbered)
