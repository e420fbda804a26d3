"""Writes the files of a report into a folder: all of them, or none, and over no file that is not rcfe's own."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from os import PathLike
from pathlib import Path

from rcfe.output.ownership import own_files, refuse_foreign
from rcfe.output.spreadsheets import workbook_sheets, write_csv, write_members_csv, write_modifiers_csv
from rcfe.output.staging import staged
from rcfe.output.unrecorded import unrecorded_results
from rcfe.results.report import Report
from rcfe.results.saved import DIAGRAMS_FILE, RESULTS_FILE, save_results

# In the order in which they arrive: a folder that holds results.json holds all the others of the same run.
OUTPUT_FILES = (
    "members.csv",
    "modifiers.csv",
    "results.xlsx",
    "results.vtu",
    "report.html",
    DIAGRAMS_FILE,
    RESULTS_FILE,
)
SCHEDULE_FILE = "schedule.csv"  # only of a design


def write_outputs(
    report: Report, folder: str | PathLike[str], extra: Mapping[str, Callable[[Path], object]] | None = None
) -> list[Path]:
    """Write every file, in place of those of any earlier run, and return their paths.

    `extra` holds a job's further files: each name, with a function that writes the file at the path that it is given.
    """
    from rcfe.output.html import write_html
    from rcfe.output.vtu import write_vtu
    from rcfe.output.xlsx_process import writing_workbook

    folder, extra = Path(folder), dict(extra or {})
    if report.schedule:
        extra[SCHEDULE_FILE] = partial(write_csv, report.schedule.columns())
    names = (*extra, *OUTPUT_FILES)
    replaceable_results(folder, names)
    with (
        staged(folder, names, unrecorded_results) as stage,
        writing_workbook(workbook_sheets(report), stage / "results.xlsx"),
    ):
        save_results(report, stage)
        write_members_csv(report, stage / "members.csv")
        write_modifiers_csv(report, stage / "modifiers.csv")
        write_html(report, stage / "report.html")
        if report.members.places.ends is not None:
            write_vtu(report, stage / "results.vtu")
        for name, write in extra.items():
            write(stage / name)
    return [folder / name for name in names if (folder / name).exists()]


def replaceable_results(folder: Path, names: Iterable[str]) -> dict[str, str]:
    """The digests of rcfe's files in the folder. Raises InputError if anything else has one of the names."""
    own = own_files(folder, unrecorded_results)
    refuse_foreign(folder, names, own)
    return own
