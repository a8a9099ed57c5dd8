"""A table of text cells that knows each row's line, so that a skipped row can be named."""

from collections.abc import Callable, Iterator
from itertools import compress
from typing import TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

from networks.gtfs.tables import columns
from networks.gtfs.tables.columns import MISSING, Coded, Column
from networks.gtfs.tables.rows import BadRowError, Row, fault
from networks.gtfs.tables.values import trim
from networks.report import MAX_SKIPS_PER_FILE, Report

T = TypeVar("T")
Mask = NDArray[np.bool_]


class Table:
    """Small tables are read row by row, and large ones a column at a time."""

    def __init__(
        self, name: str, cells: dict[str, Column], lines: NDArray[np.integer], report: Report
    ) -> None:
        self.name = name
        self.lines = lines
        self.kept: Mask = np.ones(len(lines), bool)
        self.is_left_out = False  # the file is there, but cannot be read
        self._columns = cells
        self._report = report

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, column: str) -> bool:
        return column in self._columns

    def each(self, read: Callable[[Row], T]) -> Iterator[T]:
        """What `read` makes of each row in turn, less those that it refuses."""
        names = list(self._columns)
        rows = enumerate(zip(self.lines.tolist(), *map(self.texts, names), strict=True))
        for index, (line, *cells) in compress(rows, self.kept.tolist()):
            row = Row(line, dict(zip(names, cells, strict=True)))
            try:
                yield read(row)
            except BadRowError as error:
                self.kept[index] = False
                self._report.skipped(self.name, row.line, str(error))

    def by_id(self, column: str, read: Callable[[Row], T]) -> dict[str, T]:
        """The same, by a key. Of the rows that share one, the first usable row counts."""
        found: dict[str, T] = {}

        def keyed(row: Row) -> tuple[str, T]:
            if row[column] in found:
                raise BadRowError(f'{column} "{row[column]}" is repeated')
            return row.required(column), read(row)

        found.update(self.each(keyed))
        return found

    def distinct(self, column: str) -> list[str]:
        return list(map(trim, self._coded(column).distinct.to_list()))

    def texts(self, column: str) -> list[str]:
        values = self.distinct(column)
        return list(map(values.__getitem__, self._coded(column).codes.tolist()))

    def integers(self, column: str, parse: Callable[[str], int | None]) -> NDArray[np.int32]:
        """MISSING for a blank cell, and UNREADABLE where `parse` gives None or less than 0."""
        numbers = [columns.integer(value, parse) for value in self.distinct(column)]
        if len(set(numbers)) == 1:
            return np.full(len(self), numbers[0], np.int32)
        return np.array(numbers, np.int32).take(self._coded(column).codes)

    def times(self, column: str) -> NDArray[np.int32]:
        """The same for times, which are too many to parse one by one unless they are unusual."""
        if column not in self:
            return np.full(len(self), MISSING, np.int32)
        return columns.parsed(self._columns[column], columns.times)

    def floats(self, column: str) -> NDArray[np.float64]:
        """Coordinates and distances; NaN where there is none."""
        if column not in self:
            return np.full(len(self), np.nan)
        return columns.parsed(self._columns[column], columns.floats)

    def is_same(self, column: str, other: str) -> bool:
        """True only if the two columns have the same cells."""
        first, second = self._columns[column], self._columns[other]
        return (
            isinstance(first, pl.Series) and isinstance(second, pl.Series) and first.equals(second)
        )

    def skip(self, rows: Mask | NDArray[np.intp], reason: str | Callable[[int], str]) -> None:
        """Leave out and report those of the rows that are still kept."""
        indices = np.flatnonzero(rows) if rows.dtype == bool else np.sort(rows).astype(np.intp)
        indices = indices[self.kept[indices]]
        self.kept[indices] = False
        # A few of each kind are named, so that one common fault does not hide the others.
        named = indices[: MAX_SKIPS_PER_FILE // 4].tolist()
        for index in named:
            count = len(indices) - len(named) + 1 if index == named[-1] else 1
            why = reason if isinstance(reason, str) else reason(index)
            self._report.skipped(self.name, int(self.lines[index]), why, count=count)

    def refuse(self, rows: Mask, column: str, expected: str) -> None:
        """Skip the rows, quoting the cell at fault."""
        self.skip(rows, lambda index: fault(column, self.cell(index, column), expected))

    def cell(self, index: int, column: str) -> str:
        cells = self._columns.get(column)
        if isinstance(cells, Coded):
            return trim(cells.distinct[cells.codes.item(index)])
        return "" if cells is None else trim(cells[index])

    def kept_in_order(
        self, group: NDArray[np.int32], sequence: NDArray[np.int32]
    ) -> NDArray[np.intp]:
        """The indices of the kept rows, sorted by two columns and then by line."""
        rows = np.flatnonzero(self.kept)
        keys = group.astype(np.int64)
        keys <<= 32
        keys |= sequence
        keys = keys if len(rows) == len(keys) else keys[rows]
        return rows if np.all(keys[:-1] <= keys[1:]) else rows[np.argsort(keys, kind="stable")]

    def _coded(self, column: str) -> Coded:
        if column not in self:
            return Coded(np.zeros(len(self), np.uint8), pl.Series([""]))
        found = self._columns[column] = columns.coded(self._columns[column])
        return found
