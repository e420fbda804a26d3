"""The clauses behind verdicts. This is the one place that fetches them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rcfe.jobs.explaining.member_working import MEMBER_WORKING
from rcfe.model.arrays import Bools, Floats, Ints
from rcfe.model.cases import Case
from rcfe.model.codes import Clause
from rcfe.model.in_member import Compressed, Setting
from rcfe.model.members import section_for
from rcfe.model.modes import Mode
from rcfe.model.results import STRENGTH
from rcfe.results.report import Report
from rcfe.results.tables import Verdicts, rank
from rcfe.results.working import Working
from rcfe.sections.section import Section

_CLAUSE_OF_MODE = {  # the place of each among the spatial-crack model's four
    Mode.BENDING: 0,
    Mode.COMPRESSION: 0,
    Mode.SPATIAL_BARS: 1,
    Mode.STIRRUPS: 2,
    Mode.INTERLOCK: 2,
    Mode.STRUTS: 3,
}


def has_clauses(report: Report, verdicts: Verdicts) -> Bools:
    """Those of strength and of the design codes, whose clauses can be worked out for another section too."""
    return np.array([check == STRENGTH or check in report.codes for check in verdicts.check.tolist()], dtype=bool)


def has_working(report: Report, verdicts: Verdicts) -> Bools:
    """Any other check stands on the page without, as do those of results saved with no inputs."""
    kept = [
        check in MEMBER_WORKING and bool(given) for check, given in zip(verdicts.check, verdicts.inputs, strict=True)
    ]
    return has_clauses(report, verdicts) | np.array(kept, dtype=bool)


def kind_of(inputs: Mapping[str, Any] | None) -> tuple[str, ...]:
    """Verdicts whose inputs are of one kind can be worked together."""
    return () if inputs is None else (*inputs, inputs["clause"]["title"] if "clause" in inputs else "")


def working(report: Report, section: Section, verdicts: Verdicts) -> Working:
    """For verdicts of one check on one section, in like cases and with inputs of one kind."""
    check, count = verdicts.check[0], len(verdicts)
    if check == STRENGTH:
        given = section._working(verdicts.forces)
    elif check in MEMBER_WORKING:
        given = MEMBER_WORKING[check](section_for(section, _case_of(report, verdicts.case[0])), verdicts)
    else:
        given = clauses_again(report, section, verdicts)
    if not (clauses := [_in_numbers(clause, count) for clause in given]):
        return Working([], np.ones(count, dtype=bool), np.full(count, -1))
    governing = np.full(count, len(clauses) - 1) if check in MEMBER_WORKING else _governing(clauses)
    agrees = same_utilisation(_of_each(clauses, governing), verdicts.utilisation)
    if check == STRENGTH and section._shares_strength_model:  # its conditions are often met at once
        governing = np.array([_CLAUSE_OF_MODE.get(mode, -1) for mode in verdicts.mode])
    return Working(clauses, agrees, governing)


def clauses_again(report: Report, section: Section, verdicts: Verdicts) -> Sequence[Clause]:
    """What the code says of a section, told of its member what the check told it."""
    code, inputs = report.codes[verdicts.check[0]], verdicts.inputs
    case = _case_of(report, verdicts.case[0])
    crept = section_for(section, case)
    if inputs[0] is None:
        return list(code.check(crept, verdicts.forces))
    if "clause" in inputs[0]:
        return [_deflection_clause([each["clause"] for each in inputs], verdicts)]
    if "compressed" in inputs[0]:
        return list(code.check_slender(crept, Compressed.of_records([each["compressed"] for each in inputs]), case))
    setting = Setting.of_records([each["setting"] for each in inputs])
    if case.kind == "ultimate":
        return list(code.check_in_member(crept, verdicts.forces, setting, case))
    companion = np.array([each["companion"] for each in inputs]) if "companion" in inputs[0] else None
    return list(code.check_in_service(crept, verdicts.forces, setting, case, companion))


def _deflection_clause(saved: Sequence[Mapping[str, Any]], verdicts: Verdicts) -> Clause:
    first = saved[0]
    values = {"δ": (verdicts.value, "mm"), "δ_lim": (verdicts.limit, "mm")}
    for symbol, (_, unit) in first["values"].items():
        values[symbol] = np.array([each["values"].get(symbol, [np.nan])[0] for each in saved]), unit
    return Clause(first["reference"], first["title"], first["formula"], values, verdicts.utilisation, first["note"])


def code_clauses(report: Report, code: str, section: Section, case_name: str, forces: Floats) -> Sequence[Clause]:
    """What the code says of the section alone, with nothing known of its member."""
    return list(report.codes[code].check(section_for(section, _case_of(report, case_name)), forces))


def _case_of(report: Report, name: str) -> Case:
    return next(case for case in report.basis.cases if case.name == name)


def highest(clauses: Sequence[Clause]) -> Floats:
    return _of_each(clauses, _governing(clauses))


def _governing(clauses: Sequence[Clause]) -> Ints:
    """As a verdict takes it: an overload before a failure of detailing."""
    table = np.array([clause.counted for clause in clauses])
    is_detailing = np.array([clause.detailing for clause in clauses])[:, None] & (table > 1)
    return rank(table, is_detailing).argmax(axis=0)


def _of_each(clauses: Sequence[Clause], chosen: Ints) -> Floats:
    return np.array([clause.counted for clause in clauses])[chosen, np.arange(len(chosen))]


def same_utilisation(found: Floats, saved: Floats) -> Bools:
    return np.isclose(found, saved, rtol=1e-3, atol=1e-4)


def _in_numbers(clause: Clause, count: int) -> Clause:
    """A plugin's clause as plain text and numbers, so that junk raises here and not in a writer."""

    def column(value: Floats | float) -> Floats:
        return np.broadcast_to(np.asarray(value, dtype=np.float64), (count,))

    def quoted(value: Floats | float) -> Floats | float:
        """One number if it is the same in every row: with a thousand sections, the arrays would fill the memory."""
        numbers = column(value)
        return float(numbers[0]) if (numbers == numbers[0]).all() else numbers

    return Clause(
        reference=str(clause.reference),
        title=str(clause.title),
        formula=str(clause.formula),
        values={str(symbol): (quoted(value), str(unit)) for symbol, (value, unit) in clause.values.items()},
        utilisation=column(clause.utilisation),
        note=str(clause.note),
        checked=bool(clause.checked),
        detailing=bool(clause.detailing),
    )
