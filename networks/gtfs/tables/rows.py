"""One row of a table, read field by field."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from networks.gtfs.tables import values

T = TypeVar("T")


class BadRowError(Exception):
    """Skips the row being read. The message is the reason."""


def fault(column: str, cell: str, expected: str) -> str:
    return f'{column} "{cell[:60]}" is not {expected}' if cell else f"{column} is blank"


@dataclass(slots=True)
class Row:
    """A column that the file lacks reads as blank."""

    line: int
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def name(self, column: str) -> str:
        return values.one_line(self[column])

    def described(self) -> "Row":
        """Refuses a lone cell, which is a note or a total rather than a record."""
        if sum(map(bool, self.cells.values())) < 2:
            raise BadRowError("it has only one cell")
        return self

    def required(self, column: str) -> str:
        return self._parse(column, lambda cell: cell or None, "")

    def refer(self, column: str, known: Mapping[str, T], file: str) -> T:
        return self._parse(column, known.get, f"a usable row of {file}")

    def refer_if_given(self, column: str, known: Mapping[str, T], file: str) -> T | None:
        return self.refer(column, known, file) if self[column] else None

    def number(self, column: str) -> float:
        return self._parse(column, values.parse_number, "a plain number such as 1250.5")

    def whole(self, column: str, *, least: int = 0, most: int | None = None) -> int:
        number = self._parse(column, values.parse_whole, "a whole number")
        if number < least or (most is not None and number > most):
            bounds = f"{least} or more" if most is None else f"from {least} to {most}"
            raise BadRowError(fault(column, self[column], bounds))
        return number

    def whole_if_given(self, column: str, *, least: int = 0, most: int | None = None) -> int | None:
        return self.whole(column, least=least, most=most) if self[column] else None

    def flag(self, column: str) -> int | None:
        """An option that the row can do without: None where it is blank or unreadable."""
        return values.parse_whole(cell) if (cell := self[column]) else None

    def time(self, column: str) -> int:
        return self._parse(column, values.parse_time, "a time such as 08:30:00")

    def day(self, column: str) -> date:
        return self._parse(column, values.parse_date, "a date such as 20260131")

    def _parse(self, column: str, parse: Callable[[str], T | None], expected: str) -> T:
        value = parse(self[column])
        if value is None:
            raise BadRowError(fault(column, self[column], expected))
        return value
