"""Reads CSV and its kin. Blocks of plain rows go through pandas' parser; any other block is read row by row."""

import csv
import io
from collections.abc import Iterator
from itertools import chain, islice
from operator import methodcaller
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rcfe.errors import InputError
from rcfe.sources import limits
from rcfe.sources.tables.cell_numbers import LARGEST
from rcfe.sources.tables.rows import Rows
from rcfe.sources.tables.sap_text import is_sap_text, read_sap_text
from rcfe.sources.tables.scanner import Scanner
from rcfe.text import blocks_of, find_encoding

_SEPARATORS = ",;\t| "
_SEPARATORS_IN_A_ROW = 5  # a quoted cell with more, and a line break, has swallowed the rows below it
_LINES_TO_SNIFF = 300
_FIRST_BLOCK_LINES = 1_000  # a table no longer than this is read without importing pandas
_BLOCK_LINES = 20_000


class _Position(NamedTuple):
    """A row as a spreadsheet numbers it, and its line. They differ below a cell that holds a line break."""

    row: int
    line: int


def read_delimited(path: Path, scanner: Scanner, encoding: str | None = None) -> None:
    _check_line_count(path)
    encoding = find_encoding(path, encoding)
    with path.open(encoding=encoding) as file:
        start = [line.lstrip("\ufeff") for line in islice(file, _LINES_TO_SNIFF)]
        if is_sap_text("".join(start)):
            read_sap_text(path, encoding, scanner)
            return
        separator, rest = _find_separator(start, scanner), chain(start, file)
        scanner.start(path.name)
        at = _Position(1, 1)
        while lines := list(islice(rest, _FIRST_BLOCK_LINES if at.row == 1 else _BLOCK_LINES)):
            if isinstance(scanner.current, Rows) and _add_plain_block(scanner.current, lines, at.row, separator):
                at = _Position(at.row + len(lines), at.line + len(lines))
            else:
                at = _add_each_row(path, scanner, lines, rest, at, separator)
    scanner.numbers.finish(likely="." if separator in ", " else None)


def _check_line_count(path: Path) -> None:
    feeds = returns = 0
    for block in blocks_of(path):
        before = feeds + returns
        feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
        limits.check_lines(path, max(feeds, returns) + (block[-1] not in b"\r\n\0"))
        if feeds + returns == before and len(block) > 1_000_000:
            raise InputError(f"{path.name}: a line is over a megabyte long, so this is not a table.")


def _find_separator(lines: list[str], scanner: Scanner) -> str:
    """The one that splits some line into the fullest header, or else the commonest."""

    def merit(separator: str) -> tuple[int, int]:
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            size = next(filter(None, map(scanner.header_size, rows)), 0)
        except csv.Error:
            size = 0
        count = sum(line.count(separator) for line in lines) if separator != " " else -1
        return size, count

    return max(_SEPARATORS, key=merit)


def _add_each_row(
    path: Path, scanner: Scanner, lines: list[str], rest: Iterator[str], start: _Position, separator: str
) -> _Position:
    """Reads on past the lines given, if the last one ends inside quotes."""
    reader = csv.reader(chain(lines, rest), delimiter=separator, skipinitialspace=True)
    row, line = start
    try:
        while reader.line_num < len(lines):
            cells = next(reader)
            spans_lines = start.line + reader.line_num > line + 1
            if spans_lines and any("\n" in cell and cell.count(separator) > _SEPARATORS_IN_A_ROW for cell in cells):
                raise csv.Error
            scanner.add(row, cells)
            row, line = row + 1, start.line + reader.line_num
    except csv.Error:
        raise InputError(f"{path.name}, row {row}: a quotation mark opens here and is not closed.") from None
    except InputError as error:
        raise InputError(f"{error} In a text editor, row {row} is line {line}." if line != row else error) from None
    return _Position(row, line)


def _add_plain_block(table: Rows, lines: list[str], row: int, separator: str) -> bool:
    """Adds the lines if all are rows as wide as the first, with plain numbers. Otherwise it adds none."""
    import pandas as pd

    if table.width is None or not table.takes_blocks:
        return False
    text = "".join(lines)
    if "\0" in text or set(map(methodcaller("count", separator), lines)) != {table.width - 1}:
        return False
    position = {role: column.index for role, column in table.columns.items()}
    text_columns = [position[role] for role in table.text_roles] + list(table.spare_columns)
    try:
        block = pd.read_csv(
            io.BytesIO(text.encode()), sep=separator, header=None, names=range(table.width), index_col=False,
            usecols=[*position.values(), *table.spare_columns], dtype=dict.fromkeys(text_columns, object),
            decimal=table.numbers.decimal or ".", na_filter=False,
            skipinitialspace=True, low_memory=False,
        )  # fmt: skip
    except ValueError, OverflowError:
        return False
    # Until some number has shown the decimal mark, only whole numbers are beyond doubt.
    kinds = "if" if table.numbers.decimal else "i"
    values = {role: block[position[role]].to_numpy() for role in table.number_roles}
    if len(block) != len(lines) or any((block[spare] != "").any() for spare in table.spare_columns):
        return False
    if not all(column.dtype.kind in kinds and (np.abs(column) <= LARGEST).all() for column in values.values()):
        return False
    codes = {}
    for role in table.text_roles:
        picks, texts = pd.factorize(block[position[role]].to_numpy())
        codes[role] = table.names[role].codes(texts)[picks]
    if not all(np.any([codes[role] for role in roles], axis=0).all() for roles in table.needed_texts):
        return False
    table.extend(row, values, codes)
    return True
