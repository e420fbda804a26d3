"""The files of a run, the terminal's summary and what a notebook shows."""

import csv
import io
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from rich.console import Console

import rcfe
from closed_form import Given, bent, linear, member
from rcfe.output import files as output
from rcfe.output import spreadsheets, xlsx_process
from rcfe.output.ownership import RECORD_FILE
from rcfe.output.terminal import print_summary
from rcfe.results.report import Report
from sample_report import AWKWARD, awkward_report, sample_report


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != RECORD_FILE}


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def printed(report, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    print_summary(report, Console(file=stream, width=80))
    stream.seek(0)
    return stream.read()


def test_every_file_is_written(tmp_path):
    folder = tmp_path / "new" / "out"
    sample_report().write(str(folder))
    assert set(contents(folder)) == set(output.OUTPUT_FILES)
    first, zoned, hopeless = rows_of(folder / "members.csv")
    assert (first["id"], first["status"], first["strength_utilisation"], first["Mz"]) == ("1", "pass", "0.675", "135")
    assert (zoned["status"], zoned["narrow_utilisation"], float(hopeless["utilisation"])) == ("fail", "", 1e30)
    modifiers = rows_of(folder / "modifiers.csv")
    assert list(modifiers[0]) == ["id", "case", "A", "As2", "As3", "J", "I22", "I33"] and len(modifiers) == 6
    book = openpyxl.load_workbook(folder / "results.xlsx")
    assert book.sheetnames == ["Members", "Modifiers", "Unchecked", "Summary"]
    assert [cell.value for cell in book["Members"][2][:3]] == ["1", "beam", pytest.approx(0.9)]
    assert book["Summary"]["A2"].value.startswith("NOT PASSED")


def test_a_report_with_no_member_is_written_too(tmp_path):
    Report(failed_cases={"wind": "The worker died."}).write(tmp_path)
    assert rcfe.load_results(tmp_path).exit_status == 3


def test_names_stay_text_in_spreadsheets(tmp_path):
    awkward_report().write(tmp_path)
    rows = rows_of(tmp_path / "members.csv")
    assert [row["id"] for row in rows] == [f"'{name}" if name[0] in "=@" else name for name in AWKWARD]
    assert rows[0]["case"] == rows_of(tmp_path / "modifiers.csv")[0]["case"] == "'+case"
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "results.xlsx") for row in sheet for cell in row]
    assert "f" not in {cell.data_type for cell in cells} and "=1+1" in {cell.value for cell in cells}
    with CalamineWorkbook.from_path(tmp_path / "results.xlsx") as book:
        members = book.get_sheet_by_name("Members", load_merged_cells=False).to_python()
    assert [row[0] for row in members[1:]] == AWKWARD


def test_a_workbook_that_cannot_hold_all_keeps_the_worst_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "WORKBOOK_ROWS", 2)
    report = rcfe.check(Given([member(n, linear()) for n in range(4)], [bent(1, 9, 2, 8)]))
    report.write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert [cell.value for cell in book["Members"]["A"]] == ["id", "1", "3"]
    assert any("All are in members.csv" in cell.value for cell in book["Summary"]["A"])


def test_a_workbook_of_very_many_cases_has_the_modifiers_of_those_that_govern(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "MODIFIER_ROWS", 3)
    loadings = [replace(bent(*moments), case=rcfe.Case(name)) for name, moments in {"a": (9, 1), "b": (2, 8)}.items()]
    rcfe.check(Given([member(n, linear()) for n in range(2)], loadings)).write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert [row[:2] for row in book["Modifiers"].values] == [("id", "case"), ("0", "a"), ("1", "b")]
    assert any("All are in modifiers.csv" in cell.value for cell in book["Summary"]["A"])
    assert len((tmp_path / "modifiers.csv").read_text().splitlines()) == 5


def test_no_file_of_an_earlier_run_is_left_and_no_other_is_touched(tmp_path):
    sample_report().write(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    awkward_report().write(tmp_path)  # it has no geometry, and so no VTU
    assert set(contents(tmp_path)) == {*output.OUTPUT_FILES, "notes.txt"} - {"results.vtu"}


def cells_of(folder):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(folder / "results.xlsx")}


@pytest.mark.parametrize("python", [sys.executable, "no such program", "false", "true"])
def test_a_large_workbook_is_the_same_from_a_second_process_or_when_that_fails(tmp_path, monkeypatch, python):
    awkward_report().write(tmp_path / "small")
    written_here, write = [], xlsx_process.write_workbook
    monkeypatch.setattr(xlsx_process, "write_workbook", lambda *given: written_here.append(write(*given)))
    monkeypatch.setattr(xlsx_process, "MANY_CELLS", 0)
    monkeypatch.setattr("os.process_cpu_count", lambda: 2)
    can_start = python == sys.executable
    monkeypatch.setattr(sys, "executable", python)
    awkward_report().write(tmp_path / "large")
    assert cells_of(tmp_path / "large") == cells_of(tmp_path / "small")
    assert len(written_here) == (not can_start)


@pytest.mark.parametrize("writer", ["xlsx_process.write_workbook", "files.write_members_csv"])
def test_a_full_disk_leaves_the_earlier_run_as_it_was(tmp_path, monkeypatch, writer):
    def fail(report, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    sample_report().write(tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(f"rcfe.output.{writer}", fail)
    if "csv" in writer:  # while a second process is at the workbook
        monkeypatch.setattr(xlsx_process, "MANY_CELLS", 0)
    with pytest.raises(rcfe.InputError, match="No space left"):
        awkward_report().write(tmp_path)
    assert contents(tmp_path) == before


def test_a_file_held_open_elsewhere_leaves_the_earlier_run_as_it_was(tmp_path, monkeypatch):
    def locked(source, target, replace=Path.replace):
        if source == tmp_path / "results.xlsx":
            raise PermissionError(13, "in use")
        return replace(source, target)

    sample_report().write(tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(rcfe.InputError, match=r"results\.xlsx cannot be replaced"):
        awkward_report().write(tmp_path)
    assert contents(tmp_path) == before


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "out").write_text("")
    with pytest.raises(rcfe.InputError, match="cannot be written"):
        awkward_report().write(tmp_path / "out")


def test_the_summary_tells_all_that_stands_against_a_pass():
    text = printed(sample_report())
    for words in (
        "wind: The worker died.",
        "narrow does not cover support",
        "Member 9: It is a shell.",
        "converged in 3",
    ):
        assert words in text
    assert text.splitlines()[-1].startswith("NOT PASSED: the analysis failed in wind; 2 of 3 members fail")


def test_the_summary_groups_warnings_and_stays_short():
    with pytest.warns(UserWarning):
        crowded = linear(bars="40d20")
    report = rcfe.check(Given([member(n, crowded) for n in range(500)], [bent(*[10] * 500)]))
    text = printed(report)
    assert "500 members (0, 1, 2, 3, 4, 5 and 494 more): The bars are crowded" in text
    assert len(text.splitlines()) < 25 and len(repr(report)) < 100 and len(repr(report.members[1])) < 100


def test_names_stay_text_in_the_terminal_and_in_notebooks():
    report = awkward_report()
    assert "[bold]Ригель" in printed(report) and "\x1b" not in printed(report)
    assert "[bold]??????" in printed(report, "ascii")
    assert "&lt;/script&gt;" in report._repr_html_() and "</script>" not in report._repr_html_()
