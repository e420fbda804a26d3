"""Reads Excel workbooks, through calamine."""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from rcfe.errors import InputError
from rcfe.sources import limits
from rcfe.sources.tables.scanner import Scanner

ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ROW = re.compile(rb'row\b[^<>]*? r="(\d+)"')
_FAR_CELL = re.compile(rb' r="([A-Z]{2,})\d+"[^<>/]*>')
_CELL = re.compile(rb'<(?:\w+:)?c\b[^<>]*? r="([A-Z]+)(\d+)"([^<>/]*)>(.*?)</(?:\w+:)?c>', re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_SIGN_OF_TROUBLE = re.compile(rb't="e"|</f>|:f>')


@dataclass
class _Extent:
    """A sheet's extent, and the cells that calamine would give as empty though they are not, by row and column."""

    rows: int = 0
    columns: int = 26
    faults: dict[int, dict[int, str]] = field(default_factory=dict)


def read_workbook(path: Path, scanner: Scanner, sheets: list[str] | None = None) -> list[str]:
    """Forces are read from the sheets that are named, and the model from all. Returns the names of all."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

    try:
        extents = _sheet_extents(path) if path.suffix.lower() != ".xls" or zipfile.is_zipfile(path) else {}
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        for name in names:
            sheet = book.get_sheet_by_name(name, load_merged_cells=False)
            is_chosen = not sheets or name.casefold() in map(str.casefold, sheets)
            scanner.start(f'{path.name}, sheet "{name}"', name, is_chosen=is_chosen)
            if sheet.start is not None:
                _add_rows(scanner, sheet.iter_rows(), sheet.start[1], extents.get(name, _Extent()))
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        KeyError,
        EOFError,
        OSError,
        RuntimeError,
    ) as error:
        raise InputError(
            f"{path.name}: this cannot be read as an Excel workbook: it is damaged, has a password or is of another "
            f"kind ({error}). Save it again as XLSX or CSV."
        ) from None
    scanner.numbers.finish()
    return names


def _add_rows(scanner: Scanner, rows: Iterator[list], first_column: int, extent: _Extent) -> None:
    number, width = 0, 0
    for number, cells in enumerate(rows, start=1):
        for column, text in extent.faults.get(number, {}).items():
            if 0 <= column - first_column < len(cells):
                cells[column - first_column] = text
        scanner.add(number, cells)
        width = len(cells)
    for beyond in sorted(row for row in extent.faults if row > number):
        faults = extent.faults[beyond]
        scanner.add(beyond, [faults.get(first_column + index, "") for index in range(width)])


def _sheet_extents(path: Path) -> dict[str, _Extent]:
    """Looks through the sheets' XML before they are loaded, and refuses a workbook that is past the limits."""
    with zipfile.ZipFile(path) as archive:
        limits.check_size(path, sum(part.file_size for part in archive.infolist()), "unpacks to")
        targets = {link.get("Id"): link.get("Target", "") for link in _xml(archive, "xl/_rels/workbook.xml.rels")}
        extents: dict[str, _Extent] = {}
        for sheet in _xml(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            name = sheet.get("name", "")
            part = posixpath.normpath(posixpath.join("/xl", targets[link])).removeprefix("/")
            extent = extents[name] = _sheet_extent(archive, part)
            limits.check_lines(path, sum(extent.rows for extent in extents.values()))
            if extent.rows * extent.columns > limits.MAX_SHEET_CELLS:
                raise InputError(
                    f'{path.name}, sheet "{name}": its cells reach row {extent.rows:,} and column {extent.columns:,}, '
                    f"and the limit is {limits.MAX_SHEET_CELLS:,} cells. Delete what lies outside the table."
                )
    return extents


def _xml(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    with archive.open(part) as file:
        return ElementTree.fromstring(file.read(10_000_000))


def _sheet_extent(archive: zipfile.ZipFile, part: str) -> _Extent:
    extent, rest = _Extent(), b""
    with archive.open(part) as file:
        while block := file.read(1 << 22):
            # The overlap holds any tag that the end of the last block cut in two.
            text, rest = rest + block, block[-20_000:]
            extent.rows = max([extent.rows, *map(int, _ROW.findall(text))])
            extent.columns = max([extent.columns, *(_column(far) + 1 for far in set(_FAR_CELL.findall(text)))])
            if _SIGN_OF_TROUBLE.search(text):
                _note_faults(extent, text)
    return extent


def _note_faults(extent: _Extent, text: bytes) -> None:
    for letters, row, attributes, content in _CELL.findall(text):
        value = _VALUE.search(content)
        if b't="e"' in attributes:
            fault = value[1].decode(errors="replace") if value else "#N/A"
        elif b"f>" in content and not value and b't="str"' not in attributes:
            fault = "#UNCALCULATED!"
        else:
            continue
        extent.faults.setdefault(int(row), {})[_column(letters)] = fault


def _column(letters: bytes) -> int:
    """The position from 0 of a column such as AB."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
