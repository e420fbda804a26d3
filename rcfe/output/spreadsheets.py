"""Writes the tables of a report as CSV files and as a workbook. Users' text stays text in both."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcfe.model.arrays import Bools
from rcfe.model.columns import texts
from rcfe.results.cells import Sheet, blocks
from rcfe.results.report import Report
from rcfe.results.sheets import (
    drift_columns,
    member_columns,
    mode_columns,
    modifier_columns,
    storey_columns,
    unchecked_columns,
)
from rcfe.results.summary import notes, scope

WORKBOOK_ROWS = 250_000  # a sheet's: past this a workbook is slow to open, and the CSV files serve
MODIFIER_ROWS = 30_000  # with more, most are of cases that govern nothing

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
_UNITS = "Lengths in m, forces in kN and kN·m, crack widths and deflections in mm."
_FEWER_MODIFIERS = (
    "The sheet Modifiers holds only each member's governing case and the service cases. All are in modifiers.csv."
)
_WHOLE_TABLES = {"Members": "members.csv", "Modifiers": "modifiers.csv", "Unchecked": "results.json"}


def write_members_csv(report: Report, path: Path) -> None:
    write_csv(member_columns(report), path)


def write_modifiers_csv(report: Report, path: Path) -> None:
    write_csv(modifier_columns(report), path)


def write_csv(sheet: Sheet, path: Path) -> None:
    # Excel reads UTF-8 only after a byte-order mark, which trips other programs: so only users' names call for one.
    names = (set(sheet[heading].tolist()) for heading in ("id", "case", "section") if heading in sheet)
    ascii_only = all("".join(found).replace("×", "").isascii() for found in names)
    with path.open("w", newline="", encoding="utf-8" if ascii_only else "utf-8-sig", errors="replace") as file:
        writer = csv.writer(file)
        writer.writerow(sheet)
        writer.writerows(csv_rows(sheet))


def csv_rows(sheet: Sheet) -> Iterator[tuple[str, ...]]:
    for block in blocks(sheet):
        yield from zip(*map(_csv_cells, block), strict=True)


def _csv_cells(column: NDArray[Any]) -> list[str]:
    if column.dtype != object:
        return ["" if value != value else f"{value:.7g}" for value in column.tolist()]
    return [f"'{text}" if _looks_like_formula(text) else text for text in column.tolist()]


def _looks_like_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def workbook_sheets(report: Report) -> dict[str, Sheet]:
    sheets = {"Members": member_columns(report), "Modifiers": modifier_columns(report)}
    sheets["Unchecked"] = unchecked_columns(report)
    lines = [report.verdict, report.basis.title, *scope(report), _UNITS, f"rcfe {report.basis.version}"]
    if len(report.members.rigidities) > MODIFIER_ROWS and not (shown := _governing_or_service(report)).all():
        sheets["Modifiers"] = {heading: column[shown] for heading, column in sheets["Modifiers"].items()}
        lines.append(_FEWER_MODIFIERS)
    for name, sheet in sheets.items():
        if len(sheet["id"]) > WORKBOOK_ROWS:
            kept, rows = _rows_that_fit(sheet)
            sheets[name] = {heading: column[rows] for heading, column in sheet.items()}
            whole = _WHOLE_TABLES[name]
            lines.append(f"The sheet {name} holds only the {kept} {WORKBOOK_ROWS:,} rows. All are in {whole}.")
    if report.storeys:
        sheets["Storeys"] = storey_columns(report)
    of_earthquakes = {"Modes": mode_columns(report), "Drifts": drift_columns(report)}
    sheets |= {name: sheet for name, sheet in of_earthquakes.items() if sheet}
    if report.schedule:
        sheets["Schedule"] = report.schedule.columns()
    lines += [f"{heading}: {line}" for heading, found in notes(report) for line in found]
    return {**sheets, "Summary": {"summary": texts([line for line in lines if line])}}


def _governing_or_service(report: Report) -> Bools:
    cases = report.members.rigidities
    return cases.service | (cases.case == report.members.governing.case[cases.member])


def _rows_that_fit(sheet: Sheet) -> tuple[str, NDArray[np.intp]]:
    """Which rows they are, in a word, and their positions."""
    if "utilisation" not in sheet:
        return "first", np.arange(WORKBOOK_ROWS)
    worst_first = np.argsort(-sheet["utilisation"], kind="stable")
    return "worst", np.sort(worst_first[:WORKBOOK_ROWS])
