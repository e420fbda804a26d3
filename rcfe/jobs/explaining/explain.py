"""Explains the verdicts of a report's worst members."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from rcfe.jobs.explaining.batches import attempt, groups_of
from rcfe.jobs.explaining.clauses import has_working, kind_of, working
from rcfe.jobs.explaining.failure import failures
from rcfe.jobs.explaining.interaction import interactions
from rcfe.jobs.explaining.remedies import remedies
from rcfe.model.arrays import Bools, Ints
from rcfe.model.columns import changes, largest_of_each
from rcfe.model.results import STRENGTH
from rcfe.results.extent import Extent
from rcfe.results.report import Report
from rcfe.results.tables import Verdicts
from rcfe.results.working import BuiltSection, ByVerdict, Explanation, Interactions
from rcfe.sections.section import Section

FINE_SHEETS = 300  # the worst so many have fine interaction curves of their own


def explain(report: Report, extent: Extent) -> Explanation:
    verdicts = extent.verdicts.take(slice(extent.verdict_starts[extent.full]))
    drawn = drawn_verdicts(report, extent.verdicts)
    is_drawn = np.isin(np.arange(len(verdicts)), drawn)
    alike = {
        case.name: repr(replace(case, name="", factors=None, arguments={}, lasting=None)) for case in report.basis.cases
    }
    keys = list(
        zip(verdicts.section, verdicts.check, map(alike.get, verdicts.case), map(kind_of, verdicts.inputs), strict=True)
    )
    of_section = [key[:1] for key in keys]
    tasks: dict[str, list[Callable[[], None]]] = {}  # by section, since only the last few keep their capacity surfaces

    def by_verdict[Found](
        wanted: Bools, keys: Sequence[Any], work: Callable[[Section, Ints], Found | str]
    ) -> ByVerdict[Found]:
        """Its groups are filled in by the tasks."""
        groups: list[Found | str] = []

        def fill(number: int, label: str, rows: Ints) -> None:
            groups[number] = attempt(report, label, work, rows)

        group, row = np.full(len(verdicts), -1), np.zeros(len(verdicts), dtype=np.int64)
        for (label, *_), rows in groups_of(keys, np.flatnonzero(wanted)):
            group[rows], row[rows] = len(groups), np.arange(len(rows))
            tasks.setdefault(label, []).append(partial(fill, len(groups), label, rows))
            groups.append("")
        return ByVerdict(groups, group, row)

    def curves(section: Section, rows: Ints) -> Interactions | str:
        fine = int(np.count_nonzero(extent.verdict_member[rows] < FINE_SHEETS))
        forces, utilisation = verdicts.forces[rows], verdicts.utilisation[rows]
        if (of_others := verdicts.check[rows] != STRENGTH).any():
            utilisation[of_others] = section.utilisations(forces[of_others])
        return interactions(section, forces, utilisation, fine)

    labels = dict.fromkeys([*report.sections, *report.members.governing.section.tolist()])
    explanation = Explanation(
        sections={label: attempt(report, label, built) for label in labels},
        failures=by_verdict(is_drawn, of_section, lambda section, rows: failures(section, verdicts.forces[rows])),
        interactions=by_verdict(is_drawn, of_section, curves),
        workings=by_verdict(
            has_working(report, verdicts), keys, lambda section, rows: working(report, section, verdicts.take(rows))
        ),
        remedies=remedies(report, extent),
        drawn=drawn,
    )
    for task in chain.from_iterable(tasks.values()):
        task()
    return explanation


def drawn_verdicts(report: Report, verdicts: Verdicts) -> Ints:
    """For each member in turn, the row of the verdict whose section is drawn at failure, or -1.

    That is the one that governs, if it has design forces. One in service or of detailing has none, and a code's
    method for slender members keeps only the first-order ones: then it is the worst of the others.
    """
    ultimate = {case.name for case in report.basis.cases if case.kind == "ultimate"}
    has_design_forces = ~verdicts.detailing & np.array(
        [
            check == STRENGTH or (case in ultimate and "compressed" not in kind_of(inputs))
            for check, case, inputs in zip(verdicts.check, verdicts.case, verdicts.inputs, strict=True)
        ],
        dtype=bool,
    )
    rows = largest_of_each(np.cumsum(changes(verdicts.member)), np.where(has_design_forces, verdicts.rank, -np.inf))
    return np.where(has_design_forces[rows], rows, -1)


def built(section: Section) -> BuiltSection:
    return BuiltSection(section.type, section.body, not section._shares_strength_model)
