"""Writes columns of text and numbers as an XLSX workbook. No cell is a formula or a link, whatever its text."""

import tempfile
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from numpy.typing import NDArray
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from rcfe.results.cells import Sheet, blocks

_LONGEST_MARKUP = 16_000  # of Excel's 32,767 units to a cell, a character may take two
_WIDEST_COLUMN = 120
_ROWS_MEASURED = 1000  # for a column's width
_STYLES = {
    "heading": {"bold": True},
    "number": {"num_format": "0.000"},
    "text": {"num_format": "@"},
    "failing": {"bold": True, "bg_color": "#F6C9A8"},
}


def write_workbook(sheets: Mapping[str, Sheet], path: Path) -> None:
    """A sheet for each table, with its heading frozen and a filter on it. A utilisation over 1 stands out."""
    with tempfile.TemporaryDirectory(prefix="rcfe-", ignore_cleanup_errors=True) as spool:
        book = Workbook(path, {"constant_memory": True, "tmpdir": spool})
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        for name, sheet in sheets.items():
            worksheet = book.add_worksheet(name)
            _lay_out(worksheet, sheet, styles)
            _write_rows(worksheet, sheet, styles)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps


def _lay_out(worksheet: Any, sheet: Sheet, styles: Mapping[str, Any]) -> None:
    rows = len(next(iter(sheet.values())))
    for place, (heading, column) in enumerate(sheet.items()):
        worksheet.set_column(place, place, _width(heading, column))
        _write_text(worksheet, 0, place, heading, styles["heading"])
        if heading == "utilisation":
            over_one = {"type": "cell", "criteria": ">", "value": 1, "format": styles["failing"]}
            worksheet.conditional_format(1, place, max(rows, 1), place, over_one)
    worksheet.freeze_panes(1, 0)
    worksheet.autofilter(0, 0, rows, len(sheet) - 1)


def _write_rows(worksheet: Any, sheet: Sheet, styles: Mapping[str, Any]) -> None:
    """In order, since each row goes to disk when the next begins. NaN and empty text leave a cell empty."""
    text, number = (partial(_write_text, worksheet), styles["text"]), (worksheet.write_number, styles["number"])
    writers = [text if column.dtype == object else number for column in sheet.values()]
    rows = (row for block in blocks(sheet) for row in zip(*(column.tolist() for column in block), strict=True))
    for row, values in enumerate(rows, start=1):
        for place, value in enumerate(values):
            if value == value and value != "":
                write, style = writers[place]
                write(row, place, value, style)


def _write_text(worksheet: Any, row: int, place: int, text: str, style: Any) -> None:
    if not text.isascii():
        text = text.encode(errors="replace").decode()  # a file's name may hold half of a surrogate pair
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as its own markup. In pieces it is escaped.
        worksheet.write_rich_string(row, place, text[0], text[1], text[2:_LONGEST_MARKUP], style)
    else:
        worksheet.write_string(row, place, text, style)


def _width(heading: str, column: NDArray[Any]) -> int:
    longest = max(map(len, column[:_ROWS_MEASURED]), default=0) if column.dtype == object else len("-1234.567")
    return min(max(len(heading) + 4, longest + 2), _WIDEST_COLUMN)
