"""Tables held as one array a column, and the few operations on runs of rows that results need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from rcfe.model.arrays import Bools, Floats, Ints

Texts = NDArray[np.object_]


@dataclass(frozen=True, eq=False, repr=False)
class Columns:
    """A table whose fields are arrays of one length. A column of numbers that is wholly unknown is None."""

    def columns(self) -> dict[str, Any]:
        return {field.name: column for field in fields(self) if (column := getattr(self, field.name)) is not None}

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def take(self, rows: Ints | Bools | slice) -> Self:
        return replace(self, **{name: column[rows] for name, column in self.columns().items()})

    def records(self) -> list[dict[str, Any]]:
        """Each row as plain data, from which `of_records` makes the table again."""
        columns = self.columns()
        return [
            dict(zip(columns, row, strict=True)) for row in zip(*(c.tolist() for c in columns.values()), strict=True)
        ]

    @classmethod
    def of_records(cls, records: Sequence[Mapping[str, Any]]) -> Self:
        names = [field.name for field in fields(cls) if field.default is not None or field.name in records[0]]
        columns = {name: np.array([record[name] for record in records]) for name in names}
        return cls(**{name: c.astype(object) if c.dtype.kind == "U" else c for name, c in columns.items()})

    @classmethod
    def join(cls, tables: Sequence[Self], rows: Ints | None = None) -> Self:
        """The tables one under another, or some rows of that. It works a column at a time, to spare memory."""
        joined = {}
        for name in {name for table in tables for name in table.columns()}:
            parts = [getattr(table, name) for table in tables]
            shape = next(part for part in parts if part is not None).shape[1:]
            column = np.concatenate(
                [np.full((len(t), *shape), np.nan) if p is None else p for t, p in zip(tables, parts, strict=True)]
            )
            joined[name] = column if rows is None else column[rows]
        return cls(**joined)


def texts(values: Sequence[Any]) -> Texts:
    """A column of text, in which equal entries share their memory."""
    column = np.empty(len(values), dtype=object)
    column[:] = values
    return column


def changes(*keys: NDArray[Any]) -> Bools:
    """Which rows differ from the row before in any of the keys. The first does."""
    changed = np.ones(len(keys[0]), dtype=bool)
    changed[1:] = np.any([key[1:] != key[:-1] for key in keys], axis=0)
    return changed


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """For items that each give some rows: every row's item, and its place among that item's rows."""
    item = np.repeat(np.arange(len(counts)), counts)
    return item, np.arange(len(item)) - np.repeat(np.cumsum(counts) - counts, counts)


def largest_of_each(group: Ints, values: Floats) -> Ints:
    """The row of the largest value in each group, by rising group. Of equals, the first."""
    order = np.argsort(group, kind="stable")
    is_first, values = changes(group[order]), values[order]
    number = np.cumsum(is_first) - 1
    largest = np.fmax.reduceat(values, np.flatnonzero(is_first))[number]
    equals = np.flatnonzero((values == largest) | np.isnan(largest))
    return order[equals[changes(number[equals])]]


def rows_by_key(keys: Ints) -> list[tuple[int, Ints]]:
    """Each key, with the rows that have it."""
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(changes(keys[order]))
    return list(zip(keys[order[starts]].tolist(), np.split(order, starts[1:]), strict=False))


def find_pairs(table: tuple[Ints, Ints], first: Ints | int, second: Ints) -> Ints:
    """The row of each pair in two sorted columns, or -1."""
    keys, wanted = (table[0] << 32) + table[1], (np.asarray(first) << 32) + second
    row = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[row] == wanted, row, -1)


def corners(low: Floats, high: Floats) -> tuple[Ints, Floats]:
    """Every max/min permutation of low and high values, and which row of the two each comes from."""
    varies = low != high
    row, number = spread(2 ** varies.sum(axis=1))
    digit = np.maximum(np.cumsum(varies, axis=1) - 1, 0)[row]
    return row, np.where((number[:, None] >> digit) & 1, high[row], low[row])
