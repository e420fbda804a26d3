"""Recognises the results of release 0.1.0, which kept no record of its files.

results.json holds the digest of diagrams.npz and every value of the CSV files, so those are proved by their content.
The rest are known by their exact layout, which no other program keeps when it saves them.
"""

import csv
import json
from collections.abc import Callable
from pathlib import Path
from zipfile import ZipFile

from rcfe.output.ownership import is_plain_file, read_record
from rcfe.output.spreadsheets import csv_rows
from rcfe.results.cells import Sheet
from rcfe.results.load import load_results
from rcfe.results.saved import DIAGRAMS_FILE, RESULTS_FILE, digest
from rcfe.results.sheets import member_columns, modifier_columns

_WORKBOOK_PARTS = [
    "[Content_Types].xml",
    "_rels/.rels",
    "xl/_rels/workbook.xml.rels",
    "xl/workbook.xml",
    "xl/styles.xml",
    *(f"xl/worksheets/sheet{number}.xml" for number in (1, 2, 3, 4)),
]
_MEMBER_HEADINGS = "id,section,utilisation,status,check,mode,case,x,N,Vy,Vz,T,My,Mz,length,crack_width,"
_MODIFIER_HEADINGS = "id,case,A,As2,As3,J,I22,I33"
_PAGE = (
    b'<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n',
    b'</main>\n<script id="data" type="application/octet-stream">',
    b"})();\n</script>\n</body>\n</html>",
)
_MESH = (b"<?xml version='1.0' encoding='utf-8'?>\n<VTKFile ", b'Name="governing_Mz"', b"</VTKFile>")


def unrecorded_results(folder: Path) -> list[str]:
    """The names of that release's files in the folder. There are none unless its results.json is there."""

    def passes(name: str, test: Callable[..., bool], *arguments: object) -> bool:
        try:
            return is_plain_file(folder / name) and test(folder / name, *arguments)
        except Exception:  # a stranger's file can fail a reader in any way
            return False

    has_workbook = passes("results.xlsx", _is_workbook)
    if read_record(folder) and not has_workbook:  # with that workbook, the release has run here since the record
        return []
    if not passes(RESULTS_FILE, _is_results):
        return []
    try:
        report = load_results(folder)
    except ValueError:
        return []
    proved = {
        RESULTS_FILE: True,
        DIAGRAMS_FILE: passes(DIAGRAMS_FILE, _is_named_in_results),
        "members.csv": passes("members.csv", _is_table, member_columns(report), _MEMBER_HEADINGS),
        "modifiers.csv": passes("modifiers.csv", _is_table, modifier_columns(report), _MODIFIER_HEADINGS),
        "results.xlsx": has_workbook,
        "report.html": passes("report.html", _has_outline, *_PAGE),
        "results.vtu": passes("results.vtu", _has_outline, *_MESH),
    }
    return [name for name, is_own in proved.items() if is_own]


def _is_results(path: Path) -> bool:
    """Whether it is laid out as rcfe does it: a key to a line, and a line to each item of the last two lists."""
    with path.open(encoding="ascii") as file:
        if file.readline(80) + file.readline(80) != '{\n"format": 1,\n':
            return False
    text = path.read_text(encoding="ascii")
    *head, unchecked, members = json.loads(text).items()
    entries = [f'"{key}": {json.dumps(value)}' for key, value in head]
    for key, items in (unchecked, members):
        lines = ",".join(f"\n{json.dumps(item)}" for item in items)
        entries.append(f'"{key}": [{lines}\n]')
    return head[-1][0] == "diagrams_sha256" and text == "{\n" + ",\n".join(entries) + "\n}\n"


def _is_named_in_results(diagrams: Path) -> bool:
    line = f'"diagrams_sha256": "{digest(diagrams)}",\n'
    with diagrams.with_name(RESULTS_FILE).open(encoding="ascii") as file:
        return line in file


def _is_table(path: Path, sheet: Sheet, first_headings: str) -> bool:
    """Whether each cell is what results.json gives. Columns that later releases added are not asked for."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.reader(file)
        headings = next(rows)
        if not ",".join(headings).startswith(first_headings):
            return False
        expected = csv_rows({heading: sheet[heading] for heading in headings})
        return all(_same_cells(found, given) for found, given in zip(rows, expected, strict=True))


def _same_cells(found: list[str], given: tuple[str, ...]) -> bool:
    """The last cell may hold several warnings, whose order results.json does not keep."""
    return found[:-1] == list(given[:-1]) and sorted(found[-1].split()) == sorted(given[-1].split())


def _is_workbook(path: Path) -> bool:
    with ZipFile(path) as book:
        has_parts = book.namelist() == _WORKBOOK_PARTS
    end_of_archive = path.read_bytes()[-22:] if has_parts else b""
    return end_of_archive.startswith(b"PK\x05\x06")  # so nothing was added after it


def _has_outline(path: Path, start: bytes, middle: bytes, end: bytes) -> bool:
    content = path.read_bytes().replace(b"\r\n", b"\n")
    return content.startswith(start) and middle in content and content.endswith(end)
