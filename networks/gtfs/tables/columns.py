"""A table's column of text cells, and the numbers in it, read without a step for each row."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np
import polars as pl
from numpy.typing import NDArray

from networks.gtfs.tables.values import parse_degrees, parse_time, trim
from routing.model.calendar import HOUR

N = TypeVar("N", bound=np.generic)

MISSING = -1
UNREADABLE = -2

_NOT_A_TIME = -(10**6)  # so low that no sum with it is a time
# HH:MM:SS, with each pair of digits as one number by which to look up its seconds.
_CLOCK = np.dtype({"names": ["hh", ":", "mm", "::", "ss"], "formats": ["<u2", "u1"] * 2 + ["<u2"]})


class Coded(NamedTuple):
    """Columns repeat their cells, so each distinct one is held, trimmed and parsed only once."""

    codes: NDArray[np.integer]  # by row: which of the distinct cells it holds
    distinct: pl.Series  # in the order in which they first come, unless `counted`


Column = pl.Series | Coded


def coded(column: Column) -> Coded:
    if isinstance(column, Coded):
        return column
    cells = column.fill_null("") if column.has_nulls() else column
    # Comparing a cell with the one above is much quicker than looking it up.
    changes = np.flatnonzero((cells[1:] != cells[:-1]).to_numpy()) + 1
    has_runs = 0 < len(cells) > 4 * len(changes)
    heads = cells.gather(np.r_[0, changes]) if has_runs else cells
    distinct = heads.unique(maintain_order=True)
    codes = heads.cast(pl.Enum(distinct)).to_physical().to_numpy()
    return Coded(
        codes.repeat(np.diff(np.r_[0, changes, len(cells)])) if has_runs else codes, distinct
    )


def counted(cells: pl.Series) -> Coded:
    """For a column that numbers things: small numbers are their own codes, with no hashing."""
    numbers = cells.cast(pl.UInt16, strict=False)
    if numbers.has_nulls():
        return coded(cells)
    codes = numbers.to_numpy()
    return Coded(codes, pl.Series(np.arange(int(codes.max(initial=0)) + 1)).cast(pl.String))


def joined(parts: Sequence[Column]) -> Column:
    """One column from those of consecutive blocks of rows."""
    plain = [part for part in parts if isinstance(part, pl.Series)]
    if plain or len(parts) == 1:
        return pl.concat(plain) if plain else parts[0]
    blocks = [coded(part) for part in parts]
    whole = coded(pl.concat(block.distinct for block in blocks))
    tables = np.split(whole.codes, np.cumsum([len(block.distinct) for block in blocks[:-1]]))
    codes = [table.take(block.codes) for table, block in zip(tables, blocks, strict=True)]
    return Coded(np.concatenate(codes), whole.distinct)


def parsed(column: Column, parse: Callable[[pl.Series], NDArray[N]]) -> NDArray[N]:
    if isinstance(column, Coded):
        return parse(column.distinct).take(column.codes)
    return np.concatenate([parse(part) for part in column.get_chunks()])


def floats(cells: pl.Series) -> NDArray[np.float64]:
    numbers = cells.cast(pl.Float64, strict=False).to_numpy(writable=True)
    unusual = np.flatnonzero(~np.isfinite(numbers) & cells.is_not_null().to_numpy())
    numbers[unusual] = np.array(
        [parse_degrees(trim(cell)) for cell in cells.gather(unusual).to_list()], float
    )
    return numbers


def times(cells: pl.Series) -> NDArray[np.int32]:
    seconds = _usual_times(cells)
    if seconds.min(initial=0) != MISSING:
        return seconds
    unusual = np.flatnonzero((seconds == MISSING) & cells.is_not_null().to_numpy())
    texts = cells.gather(unusual).to_list()
    parsed = {text: integer(trim(text), parse_time) for text in set(texts)}
    seconds[unusual] = [parsed[text] for text in texts]
    return seconds


def integer(cell: str, parse: Callable[[str], int | None]) -> int:
    if not cell:
        return MISSING
    number = parse(cell)
    return UNREADABLE if number is None or number < 0 else number


def _usual_times(cells: pl.Series) -> NDArray[np.int32]:
    """HH:MM:SS and H:MM:SS, read as eight bytes each. Anything else is MISSING."""
    if not (cells.str.len_bytes() == 8).all():
        cells = cells.str.strip_chars(" ").str.pad_start(8, "0")
    words = cells.cast(pl.Binary).bin.reinterpret(dtype=pl.UInt64, endianness="little")
    clocks = words.fill_null(0).to_numpy().astype("<u8", copy=False).view(_CLOCK)
    seconds = _seconds_by_digits(HOUR, 100).take(clocks["hh"])
    seconds += _seconds_by_digits(60, 60).take(clocks["mm"])
    seconds += _seconds_by_digits(1, 60).take(clocks["ss"])
    seconds[(seconds < 0) | (clocks[":"] != ord(":")) | (clocks["::"] != ord(":"))] = MISSING
    return seconds


@cache
def _seconds_by_digits(unit: int, count: int) -> NDArray[np.int32]:
    """For any two bytes, the seconds that they stand for. Hours may be padded with a space."""
    seconds = np.full(2**16, _NOT_A_TIME, np.int32)
    for number in range(count):
        for digits in (f"{number:02}", f"{number:2}") if unit == HOUR else (f"{number:02}",):
            seconds[int.from_bytes(digits.encode(), "little")] = number * unit
    return seconds
