"""Joins the reports of several load cases into one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from rcfe.errors import InputError
from rcfe.model.columns import Texts, largest_of_each, texts
from rcfe.model.members import Unchecked
from rcfe.model.results import Basis
from rcfe.results.envelope import envelope
from rcfe.results.member_results import MemberResults
from rcfe.results.report import Report
from rcfe.sections.labels import Labels

NO_FORCES = "It has a section, but no forces in any load case."
SOME_CASES = "It has forces in only some of the load cases, and is checked in those."
NO_STRENGTH = "Strength was not checked: every load case is a service case."
BRIEF = (
    "With so many cases, each member's stiffness modifiers are given only for the case that governs it, and for the "
    'service case with its widest crack. Write modifiers = "all" in the project file for the rest.'
)
UNCONFIRMED = "Check these rules of the combinations, which were not confirmed against the standard's text: "

_HELD_AT_ONCE = 4


def merge(reports: Iterable[Report]) -> Report:
    """The envelope of reports on different cases. They may come from a generator, or be folded in one at a time."""
    waiting = iter(reports)
    merged = next(waiting, Report())
    while more := list(islice(waiting, _HELD_AT_ONCE)):
        merged = _merged([merged, *more])
    return merged


def in_order_of(report: Report, names: Sequence[str]) -> Report:
    """The report with its cases in this order. One that is not named, such as a stage, follows the case before it."""
    given, place = {name: number for number, name in enumerate(names)}, 0
    places = {case.name: (place := given.get(case.name, place)) for case in report.basis.cases}
    if list(places.values()) == sorted(places.values()):
        return report
    rows = report.members.rigidities
    order = np.lexsort((np.array([places[name] for name in rows.case.tolist()]), rows.member))
    return replace(
        report,
        members=replace(report.members, rigidities=rows.take(order)),
        basis=replace(report.basis, cases=tuple(sorted(report.basis.cases, key=lambda case: places[case.name]))),
        iterations=tuple(sorted(report.iterations, key=lambda run: given.get(run.case, len(given)))),
        storeys=tuple(sorted(report.storeys, key=lambda row: places[row.case])),
    )


def concluded(report: Report) -> Report:
    """The report with the warnings that depend on all its cases together."""
    members, cases = report.members, report.basis.cases
    warnings = [text for text in dict.fromkeys(report.warnings) if text != NO_STRENGTH]
    warnings = [text for text in warnings if not text.startswith(UNCONFIRMED)]
    if unconfirmed := dict.fromkeys(text for case in cases for text in case.unconfirmed):
        warnings.append(f"{UNCONFIRMED}{'; '.join(unconfirmed)}.")
    if cases and all(case.kind == "service" for case in cases):
        warnings.insert(0, NO_STRENGTH)
    notes = {text: positions for text, positions in members.warnings.items() if text != SOME_CASES}
    case_counts = np.bincount(members.rigidities.member, minlength=len(members))
    if BRIEF in warnings:
        members = _in_brief(members)
    elif len(partly := np.flatnonzero(case_counts < len(cases))):
        notes[SOME_CASES] = partly
    notes = dict(sorted(notes.items(), key=lambda note: note[1][0]))  # as saved results list them
    return replace(report, members=replace(members, warnings=notes), warnings=tuple(warnings))


def _in_brief(members: MemberResults) -> MemberResults:
    rows = members.rigidities
    is_kept = rows.case == members.governing.case[rows.member]
    service = np.flatnonzero(rows.service)
    widths = np.nan_to_num(rows.crack_width[service], nan=np.inf)
    is_kept[service[largest_of_each(rows.member[service], widths)]] = True
    return replace(members, rigidities=rows.take(is_kept))


def _merged(reports: Sequence[Report]) -> Report:
    labels = Labels()
    reports = [_relabelled(report, labels) for report in reports]
    unchecked: dict[str, Unchecked] = {}
    for item in (item for report in reports for item in report.unchecked):
        if _weight(item) > _weight(unchecked.setdefault(str(item.id), item)):
            unchecked[str(item.id)] = item
    spoilt = {key for key, item in unchecked.items() if item.fault and item.reason != NO_FORCES}
    members = envelope([report.members for report in reports], without=spoilt)
    return concluded(
        Report(
            members=members,
            unchecked=tuple(item for item in unchecked.values() if item.id not in members),
            warnings=tuple(text for report in reports for text in report.warnings),
            iterations=tuple(item for report in reports for item in report.iterations),
            basis=_merged_basis([report.basis for report in reports], labels),
            sections={label: section for report in reports[::-1] for label, section in report.sections.items()},
            codes={name: code for report in reports for name, code in report.codes.items()},
            storeys=tuple(row for report in reports for row in report.storeys),
            earthquakes=tuple(item for report in reports for item in report.earthquakes),
            analysed=tuple(frame for report in reports for frame in report.analysed),
            failed_cases={name: why for report in reports for name, why in report.failed_cases.items()},
        )
    )


def _weight(item: Unchecked) -> int:
    """Of several reasons why one member is unchecked, the weightiest is kept."""
    return item.fault + (item.fault and item.reason != NO_FORCES)


def _merged_basis(bases: Sequence[Basis], labels: Labels) -> Basis:
    cases = tuple(case for basis in bases for case in basis.cases)
    for name, times in Counter(case.name for case in cases).most_common(1):
        if times > 1:
            raise repeated_case(name)
    return replace(
        next((basis for basis in bases if basis.cases), bases[0]),
        title=next((basis.title for basis in bases if basis.title), ""),
        cases=cases,
        codes={name: title for basis in bases for name, title in basis.codes.items()},
        sections=labels.descriptions,
    )


def repeated_case(name: str) -> InputError:
    return InputError(f'two load cases are called "{name}". Give each a name of its own.')


def _relabelled(report: Report, labels: Labels) -> Report:
    """The report with each section under the label that it has in the merged report."""
    new = {label: labels.label(label, description) for label, description in report.basis.sections.items()}
    if all(label == renamed for label, renamed in new.items()):
        return report
    return replace(
        report,
        members=_with_labels(report.members, new),
        sections={new[label]: section for label, section in report.sections.items()},
    )


def _with_labels(members: MemberResults, new: Mapping[str, str]) -> MemberResults:
    def renamed(column: Texts) -> Texts:
        return texts([new[label] for label in column])

    return replace(
        members,
        verdicts=replace(members.verdicts, section=renamed(members.verdicts.section)),
        diagrams=replace(members.diagrams, section=renamed(members.diagrams.section)),
        outside={replace(item, section=new[item.section]): where for item, where in members.outside.items()},
    )
