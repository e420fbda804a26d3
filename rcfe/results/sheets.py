"""The tables of a report, as named columns: what the CSV files, the workbook and the DataFrames hold."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rcfe.model.columns import Texts, texts
from rcfe.model.forces import Forces
from rcfe.model.results import CRACK_WIDTH, DEFLECTION, MODIFIERS
from rcfe.model.spectrum import Vibration
from rcfe.results.cells import Sheet
from rcfe.results.report import Report
from rcfe.results.summary import kinds_of_check
from rcfe.results.tables import Spans, Verdicts

_UTILISATION_HEADINGS = {CRACK_WIDTH: "crack_utilisation", DEFLECTION: "deflection_utilisation"}


def member_columns(report: Report) -> Sheet:
    """A row a checked member. A number that does not apply is NaN."""
    members = report.members
    worst, verdicts = members.governing, members.verdicts
    status = texts(["pass"] * len(members))
    notes = texts([""] * len(members))
    for item, where in members.outside.items():
        status[where] = "incomplete"
        notes[where] = _appended(notes[where], str(item))
    for text, where in members.warnings.items():
        notes[where] = _appended(notes[where], text)
    status[(worst.utilisation > 1) & worst.votes] = "fail"
    sheet: Sheet = {
        "id": texts([str(member) for member in members.ids]),
        "section": worst.section,
        "utilisation": worst.utilisation,
        "status": status,
        "check": worst.check,
        "mode": worst.mode,
        "case": worst.case,
        "x": worst.x,
        **dict(zip(Forces._fields, worst.forces.T, strict=True)),
        "length": members.places.length,
        "crack_width": members.crack_widths,
    }
    for check in kinds_of_check(report):
        rows = verdicts.check == check
        utilisation, value = np.full((2, len(members)), np.nan)
        utilisation[verdicts.member[rows]] = verdicts.utilisation[rows]
        value[verdicts.member[rows]] = verdicts.value[rows]
        for where in (where for item, where in members.outside.items() if item.code == check):
            utilisation[where[utilisation[where] <= 1]] = np.nan  # a part of the code's checks is no pass of it
        if check == DEFLECTION:
            sheet["deflection"] = value
        sheet[_UTILISATION_HEADINGS.get(check, f"{check}_utilisation")] = utilisation
    return {**sheet, "warnings": notes, **_span_columns(members.spans), **_detailing_column(worst)}


def storey_columns(report: Report) -> Sheet:
    rows = report.storeys
    return {
        "case": texts([row.case for row in rows]),
        "level": np.array([row.level for row in rows]),
        "axis": texts([row.axis for row in rows]),
        "stability_index": np.array([row.index for row in rows]),
    }


def mode_columns(report: Report) -> Sheet:
    """A row for each mode of each earthquake, with its share of the mass along each axis."""
    rows: dict[tuple[str, int], dict[str, object]] = {}
    for case, prefix, vibration in _vibrations(report):
        for number, mode in enumerate(vibration.modes, 1):
            row = rows.setdefault((case, number), {"case": case, "mode": number})
            row[f"{prefix}period"] = mode.period
            row |= {f"{prefix}mass_{axis}": share for axis, share in mode.mass.items()}
    return _of_rows(list(rows.values()))


def drift_columns(report: Report) -> Sheet:
    """A row for each storey along each axis, in each earthquake."""
    rows: dict[tuple[str, str, float], dict[str, object]] = {}
    for case, prefix, vibration in _vibrations(report):
        for own in vibration.drifts:
            row = rows.setdefault((case, own.axis, own.level), {"case": case, "axis": own.axis, "level": own.level})
            row |= {f"{prefix}drift": own.drift, f"{prefix}shear": own.shear, f"{prefix}theta": own.stability}
    return _of_rows(list(rows.values()))


def _vibrations(report: Report) -> Iterator[tuple[str, str, Vibration]]:
    for quake in report.earthquakes:
        yield quake.case, "elastic_", quake.elastic
        if quake.cracked:
            yield quake.case, "cracked_", quake.cracked


def _of_rows(rows: list[dict[str, Any]]) -> Sheet:
    sheet: Sheet = {}
    for heading in dict.fromkeys(heading for row in rows for heading in row):
        cells = [row.get(heading, np.nan) for row in rows]
        sheet[heading] = texts(cells) if isinstance(cells[0], str) else np.array(cells, dtype=np.float64)
    return sheet


def _span_columns(spans: Spans | None) -> Sheet:
    """Those that hold nothing are left out."""
    if spans is None:
        return {}
    sheet: Sheet = {name: column for name in ("storey", "label") if any(column := getattr(spans, name))}
    sheet |= {"role": spans.role, "span": spans.first, "clear_length": spans.clear_length}
    if spans.support_width.any():
        sheet |= {"support_start": spans.support_width[:, 0], "support_end": spans.support_width[:, 1]}
    if any(spans.bracing[:, 0]):
        sheet |= {"l0_y": spans.effective_length[:, 0], "l0_z": spans.effective_length[:, 1]}
        sheet |= {"bracing_y": spans.bracing[:, 0], "bracing_z": spans.bracing[:, 1]}
    return sheet


def _detailing_column(worst: Verdicts) -> Sheet:
    kinds = np.select([worst.detailing, worst.utilisation > 1], [2, 1])
    return {"failure": texts(["", "overload", "detailing"])[kinds]} if worst.detailing.any() else {}


def modifier_columns(report: Report) -> Sheet:
    """A row for each member in each case."""
    table = report.members.rigidities
    ids = texts([str(member) for member in report.members.ids])
    return {"id": ids[table.member], "case": table.case, **dict(zip(MODIFIERS, table.modifiers.T, strict=True))}


def unchecked_columns(report: Report) -> Sheet:
    return {
        "id": texts([str(item.id) for item in report.unchecked]),
        "status": texts(["fault" if item.fault else "unchecked" for item in report.unchecked]),
        "reason": texts([item.reason for item in report.unchecked]),
    }


def _appended(notes: Texts, text: str) -> Texts:
    """Members with the same notes share one string."""
    longer = {note: f"{note} {text}".lstrip() for note in set(notes.tolist())}
    return texts([longer[note] for note in notes.tolist()])
