"""The tables of an export that describe its model: sections, materials, members, points and combinations."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files

from rcfe.errors import InputError
from rcfe.model.members import MemberId
from rcfe.model.units import Units
from rcfe.sources.column_names import column_key
from rcfe.sources.tables.cell_numbers import NotANumber, NumberReader
from rcfe.sources.tables.cell_texts import as_id, tidy
from rcfe.sources.tables.column_units import Column, megapascals_in, metres_in, name_and_unit
from rcfe.sources.tables.headers import column_names

Cells = Sequence[object]
_NOTHING = ("", "-", "n/a", "n.a.", "none")
_PLACEHOLDERS = ("", "text", "unitless")
# Sheets that a program wrote, and that hold something else under like column names.
_OTHER_SHEETS = re.compile(r"structural|result|area|wall|shell|slab|floor|link|tendon|joint|pier|element|assembled")


@dataclass(frozen=True)
class Kind:
    """An entry of model_sheets.toml."""

    name: str
    titles: str
    needs: Sequence[str]
    columns: Mapping[str, Sequence[str]]
    needs_one_of: Sequence[str] = ()


@dataclass(eq=False)
class ModelSheet:
    """Cells are kept as they are written, and read when they are asked for. Columns are by role, and by their own key.

    units serve where a column states none. is_chosen is False for a sheet that the project's `sheet` does not name.
    """

    kind: Kind
    place: str
    title: str
    columns: dict[str, Column]
    numbers: NumberReader
    is_chosen: bool = True
    units: Units | None = None
    rows: list[tuple[int, Cells]] = field(default_factory=list)

    def __iter__(self) -> Iterator[Record]:
        return (Record(self, row, cells) for row, cells in self.rows)

    def add(self, row: int, cells: Cells) -> None:
        if self.rows or Record(self, row, cells).text(self.kind.needs[0]).casefold() not in _PLACEHOLDERS:
            self.rows.append((row, cells))
            return
        for name, column in self.columns.items():
            if column.index < len(cells) and (unit := tidy(cells[column.index])):
                self.columns[name] = replace(column, unit=unit)


@dataclass(frozen=True, slots=True)
class Record:
    """One row of such a table. What it lacks is "" or None."""

    sheet: ModelSheet
    row: int
    cells: Cells

    def where(self, role: str) -> str:
        return f"{self.sheet.place}, row {self.row}, column {self.sheet.columns[role].name}"

    def text(self, role: str) -> str:
        column = self.sheet.columns.get(role)
        text = tidy(self.cells[column.index]) if column and column.index < len(self.cells) else ""
        return "" if text.casefold() in _NOTHING else text

    def id(self, role: str) -> MemberId:
        return as_id(self.text(role), self.sheet.numbers.decimal)

    def number(self, role: str) -> float | None:
        return self._read(role, self.cells[self.sheet.columns[role].index]) if self.text(role) else None

    def metres(self, role: str) -> float | None:
        number = self.number(role)
        return None if number is None else number * self._metres_in(role)

    def all_in_metres(self, role: str) -> list[float]:
        """From a cell such as 250;800."""
        return [self._read(role, part) * self._metres_in(role) for part in self.text(role).split(";") if part.strip()]

    def megapascals(self, role: str) -> float | None:
        """None too where the unit is not known."""
        number, units = self.number(role), self.sheet.units
        if number is None:
            return None
        if unit := self.sheet.columns[role].unit:
            size = megapascals_in(unit)
            return None if size is None else number * size
        return None if units is None else number * units.force / units.length**2 / 1e3

    def _read(self, role: str, cell: object) -> float:
        numbers = self.sheet.numbers
        try:
            value = numbers.read(cell)
        except NotANumber as error:
            raise InputError(f"{self.where(role)}: {error}.") from None
        if numbers.has_new_doubt:
            numbers.place_doubt(self.where(role))
            numbers.finish()
        return value

    def _metres_in(self, role: str) -> float:
        unit = self.sheet.columns[role].unit
        if not unit and self.sheet.units is not None:
            return self.sheet.units.length
        if (size := metres_in(unit)) is None:
            cause = f'"{unit}" is not a unit of length' if unit else "no unit is stated here or under [model]"
            raise InputError(f"{self.where(role)}: {cause}.")
        return size


@cache
def _kinds() -> list[Kind]:
    document = tomllib.loads((files(__package__) / "model_sheets.toml").read_text("utf-8"))
    return [Kind(**entry) for entry in document["kinds"]]


def recognise_sheet(cells: Cells, title: str, is_titled: bool) -> tuple[Kind, dict[str, Column]] | None:
    """title is the table's own, if is_titled, and otherwise the name of its sheet."""
    names = column_names(cells)
    if len(names) < 2:
        return None
    by_key: dict[str, Column] = {}
    for index, text in names:
        name, unit = name_and_unit(text)
        by_key.setdefault(column_key(name), Column(index, name, unit))
    key = column_key(title)
    is_anonymous = not is_titled and not _OTHER_SHEETS.match(key)
    named = [kind for kind in _kinds() if key and re.search(kind.titles, key)]
    for kind in named or (_kinds() if is_anonymous else ()):
        if not named and kind.name in ("piers", "walls", "surfaces"):
            continue
        columns = {}
        for role, aliases in kind.columns.items():
            if found := [by_key[column_key(alias)] for alias in aliases if column_key(alias) in by_key]:
                columns[role] = found[0]
        telling = [role for role in kind.needs_one_of if named or role not in ("length", "angle")]
        has_one = not telling or any(role in columns for role in telling)
        if has_one and all(role in columns for role in kind.needs):
            return kind, {f"#{name}": column for name, column in by_key.items()} | columns
    return None


def without_imitations(sheets: Sequence[ModelSheet]) -> list[ModelSheet]:
    """Where a program's own table of a kind is there, a sheet that only has like columns is someone's working."""
    is_named = [bool(re.search(sheet.kind.titles, column_key(sheet.title))) for sheet in sheets]
    exported = {sheet.kind.name for sheet, named in zip(sheets, is_named, strict=True) if named} - {"frames"}
    return [sheet for sheet, named in zip(sheets, is_named, strict=True) if named or sheet.kind.name not in exported]


def records(sheets: Sequence[ModelSheet], *kinds: str) -> Iterator[Record]:
    return (record for sheet in sheets if sheet.kind.name in kinds for record in sheet)
