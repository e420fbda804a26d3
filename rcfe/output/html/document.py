"""The data that the page's scripts read. Members are numbered as `Extent` lists them, from the worst down."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from rcfe.model.arrays import Floats, Ints
from rcfe.model.columns import spread, texts
from rcfe.model.forces import FORCE_UNITS
from rcfe.model.ragged import Ragged
from rcfe.output.figures.crack import NO_LOAD, crack_figure
from rcfe.output.figures.diagrams import diagram_figure
from rcfe.output.figures.interaction import axis_titles
from rcfe.output.figures.iteration import DISPLACEMENT, Comparison, plotted
from rcfe.output.figures.palette import COLOURS, MOST_MARKED, SCALES
from rcfe.output.figures.wireframe import FrameFigure, member_values
from rcfe.output.html.advice import ADVICE
from rcfe.output.html.basis import SectionSummary
from rcfe.output.html.clauses import ClauseValues, packed_clause
from rcfe.output.html.marks import mark_of_each
from rcfe.output.html.packing import Rounded
from rcfe.results import summary
from rcfe.results.extent import Extent, rows_of
from rcfe.results.outcomes import outcomes
from rcfe.results.report import Report
from rcfe.results.tables import Spans
from rcfe.results.working import ByVerdict, Explanation, Failures, Interactions, Working


def document(
    report: Report,
    extent: Extent,
    explanation: Explanation,
    frame: FrameFigure | None,
    compared: list[Comparison],
    sections: list[SectionSummary],
) -> dict[str, Any]:
    values, verdicts = member_values(report), extent.verdicts
    return {
        "colours": COLOURS,
        "scales": {key: _scale(key, values[key]) for key in SCALES},
        "mostMarked": MOST_MARKED,
        "serviceCases": [case.name for case in report.basis.cases if case.kind == "service"],
        "noLoad": NO_LOAD,
        "forceUnits": FORCE_UNITS,
        "checks": summary.kinds_of_check(report),
        "codes": list(report.basis.codes.items()),
        "fullSheets": extent.full,
        "members": _members(report, extent, values),
        "verdicts": {
            **{name: getattr(verdicts, name) for name in ("check", "mode", "case", "section", "utilisation", "x")},
            **{name: getattr(verdicts, name) for name in ("value", "limit", "detailing", "votes")},
            "forces": verdicts.forces.astype(np.float32),
        },
        "sections": [replace(section, worst=None) for section in sections],
        "marks": [*report.schedule.marks] if report.schedule else [],
        "frame": frame and replace(frame, members=frame.members[extent.listed]),
        "diagrams": _diagrams(report, extent),
        "remedies": explanation.remedies,
        "advice": ADVICE,
        "iteration": _iteration(report, extent, compared) if report.iterations else None,
        **_explained(explanation),
    }


def _scale(key: str, values: Floats) -> dict[str, Any]:
    scale = SCALES[key]
    counts = np.bincount(scale.bands(values[~np.isnan(values)]), minlength=len(scale.colours))
    return {**asdict(scale), "labels": scale.labels, "counts": counts, "others": int(np.isnan(values).sum())}


def _members(report: Report, extent: Extent, values: dict[str, Floats]) -> dict[str, Any]:
    members = report.members
    return {
        "id": [str(member) for member in members.named(extent.listed)],
        "length": members.places.length[extent.listed].astype(np.float32),
        "values": {key: column[extent.listed] for key, column in values.items()},
        "governing": extent.governing,
        "verdictStarts": extent.verdict_starts,
        "outcome": outcomes(members)[extent.listed],
        "mark": mark_of_each(report)[extent.listed],
        "span": None if members.spans is None else _spans(members.spans.take(extent.listed)),
        "warnings": _notes(members.warnings, extent),
        "outside": _notes(members.outside, extent),
        "outsideCodes": _notes(members.outside, extent, lambda note: note.code),
    }


def _spans(spans: Spans) -> dict[str, Any]:
    return {name: Rounded(column) if column.dtype.kind == "f" else column for name, column in spans.columns().items()}


def _notes(notes: Mapping[Any, Ints], extent: Extent, words: Callable[[Any], str] = str) -> Ragged:
    member = np.concatenate([np.empty(0, dtype=np.int64), *notes.values()])
    text = np.repeat(texts([words(note) for note in notes]), [len(members) for members in notes.values()])
    order = np.argsort(member, kind="stable")
    rows, starts = rows_of(member[order], extent.listed)
    return Ragged(text[order[rows]], starts)


def _diagrams(report: Report, extent: Extent) -> dict[str, Any]:
    rows, starts = rows_of(report.members.diagrams.member, extent.listed[: extent.full])
    found = diagram_figure(replace(report.members.diagrams.take(rows), member=spread(np.diff(starts))[0]))
    panels = [
        {**vars(panel), "traces": [{**vars(trace), "lines": map(Rounded, trace.lines)} for trace in panel.traces]}
        for panel in found.panels
    ]
    starts = np.searchsorted(found.member, np.arange(extent.full + 1))
    return {"starts": starts, "x": found.x.astype(np.float32), "section": found.section, "panels": panels}


def _iteration(report: Report, extent: Extent, compared: list[Comparison]) -> dict[str, Any]:
    def pair(item: Comparison, members: Ints) -> dict[str, Any]:
        both = np.full((2, extent.total), np.nan)
        both[:, item.member] = item.elastic, item.cracked
        elastic, cracked = both[:, members].astype(np.float32)
        return {"name": item.name, "unit": item.unit, "elastic": elastic, "cracked": cracked}

    return {
        "histories": [replace(run, unsettled=()) for run in report.iterations],
        "comparisons": [pair(item, item.member) for item in plotted(compared)],
        "onMembers": [pair(item, extent.listed[: extent.full]) for item in compared if item.name != DISPLACEMENT],
    }


def _explained(explanation: Explanation) -> dict[str, Any]:
    values = ClauseValues()

    def working(found: Working) -> dict[str, Any]:
        return {**vars(found), "clauses": [packed_clause(clause, values) for clause in found.clauses]}

    return {
        "interactions": _by_verdict(explanation.interactions, _interactions),
        "failures": _by_verdict(explanation.failures, _failures),
        "workings": _by_verdict(explanation.workings, working),
        "clauseValues": values.columns,  # filled as the workings are packed, so it follows them
        "drawn": explanation.drawn,
    }


def _by_verdict[Found](found: ByVerdict[Found], packed: Callable[[Found], dict[str, Any]]) -> dict[str, Any]:
    groups = ({"problem": group} if isinstance(group, str) else packed(group) for group in found.groups)
    return {"groups": groups, "group": found.group, "row": found.row}


def _failures(found: Failures) -> dict[str, Any]:
    return {
        **{name: getattr(found, name) for name in ("loaded", "at_normal_section", "zone", "zone_depth")},
        **vars(crack_figure(found)),
        "stresses": Rounded(found.stresses),
    }


def _interactions(found: Interactions) -> dict[str, Any]:
    first = np.unique(found.reference, return_index=True)[1]
    return {
        **{name: getattr(found, name) for name in ("holds", "moment", "slot", "curve", "reference")},
        "demand": Rounded(found.demand),
        "limit": Rounded(found.limit),
        "othersAlone": found.others_alone,
        "curves": Ragged.of([curve.points for curve in found.curves], 2),
        "held": np.array([curve.held for curve in found.curves], dtype=np.float32),
        "alone": Ragged.of(found.alone, 2),
        "titles": [axis_titles(found.moment[row], found.sign[row]) for row in first],
    }
