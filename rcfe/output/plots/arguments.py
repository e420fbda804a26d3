"""Says what a plot needs when it is given something else."""

from rcfe.errors import InputError

_WHERE_FROM = {
    "Section": "a section, as rcfe.section(...) or report.sections[label] gives",
    "Report": "a report, as rcfe.check, rcfe.run and rcfe.load_results give, or the .report of rcfe.iterate",
    "Axes": "one matplotlib Axes as `ax`",
}


def expect[Given](kind: type, given: Given) -> Given:
    if not isinstance(given, kind):
        raise InputError(f"this plot needs {_WHERE_FROM[kind.__name__]}. It was given a {type(given).__name__}.")
    return given
