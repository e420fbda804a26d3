"""Asks the plugins about many members at once. A plugin that fails costs its figure, and never the page."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rcfe.model.arrays import Ints
from rcfe.model.columns import Texts
from rcfe.results.report import Report


def groups_of(keys: Sequence[Any] | Texts, rows: Ints) -> list[tuple[Any, Ints]]:
    """Each key that the rows have, with its share of them, both in the order given."""
    groups: dict[Any, list[int]] = {}
    for row in rows.tolist():
        groups.setdefault(keys[row], []).append(row)
    return [(key, np.array(group)) for key, group in groups.items()]


def attempt[Found](report: Report, label: str, work: Callable[..., Found], *arguments: Any) -> Found | str:
    """What the work makes of the section with this label, or else a sentence that says why it made nothing."""
    if label not in report.sections:
        return f'Not drawn: the plugin of the section "{label}" is not installed.'
    try:
        return work(report.sections[label], *arguments)
    except (Exception, SystemExit) as error:
        return f'Not drawn: the section "{label}" raised {type(error).__name__}: {error}'
