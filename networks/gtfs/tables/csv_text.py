"""Text to a table. Polars does the parsing; this finds the headings and mends stray quotes."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from networks.errors import NetworkError
from networks.gtfs.tables.columns import Column, coded, counted, joined
from networks.gtfs.tables.table import Table
from networks.report import Report
from networks.text.delimiters import DELIMITERS

_SURPLUS = "surplus"
_TITLE_LINES = 20  # that may stand above the headings
_HEADING_CHARACTERS = 16_384
_CACHED_BYTES = 1 << 17  # work on no more than this stays in the processor's cache
_LINES_PER_CELL = 20  # a quote still open after these was never meant to span lines
# Columns with these endings have too many distinct cells to gain from being held as codes.
_MEASURES = ("_time", "_lat", "_lon", "_traveled")


class IrregularTextError(Exception):
    """The text cannot be parsed block by block: it has to be decoded or mended as a whole."""


class _Headings(NamedTuple):
    width: int
    delimiter: str
    line: int
    wanted: dict[str, int]  # the positions of the columns that are read


def parse_table(
    text: str, name: str, required: Sequence[str], optional: Sequence[str], report: Report
) -> Table:
    text = _with_plain_line_ends(text)
    headings = _find_headings(text, name, required, optional)
    frame = _read_as_it_is(text.encode(), headings)
    if frame is None:
        frame = _read(_mend_quotes(text, headings).encode(), headings)
    return _table(name, [frame], headings, report)


def parse_blocks(
    blocks: Iterator[bytes],
    name: str,
    required: Sequence[str],
    optional: Sequence[str],
    report: Report,
) -> Table:
    """The same for regular UTF-8 in blocks of whole lines, of which only one is held at a time."""
    first = next(blocks, b"").removeprefix(codecs.BOM_UTF8)
    try:
        start = first[:_HEADING_CHARACTERS].decode(errors="ignore")
        headings = _find_headings(start, name, required, optional)
    except NetworkError as error:
        raise IrregularTextError from error

    def read(block: bytes) -> pl.DataFrame:
        if not _is_regular(block) or (frame := _read_as_it_is(block, headings)) is None:
            raise IrregularTextError
        return frame

    return _table(name, map(read, chain([first], blocks)), headings, report)


def _is_regular(block: bytes) -> bool:
    """Whether decoding it, and making its line ends plain, would change nothing."""
    if not block.isascii():
        try:
            if "\ufeff" in block.decode():
                return False
        except UnicodeDecodeError:
            return False
    return not (b"\0" in block or b"\x1a" in block or _has_lone_return(block))


def _has_lone_return(data: bytes) -> bool:
    """Other than as its last byte."""
    if b"\r" not in data:
        return False
    codes = np.frombuffer(data, np.uint8)
    parts = (
        codes[start : start + _CACHED_BYTES + 1] for start in range(0, len(data), _CACHED_BYTES)
    )
    return any(np.any((part[:-1] == ord("\r")) & (part[1:] != ord("\n"))) for part in parts)


def _table(name: str, frames: Iterable[pl.DataFrame], headings: _Headings, report: Report) -> Table:
    """From frames that have a row for each line of the file."""
    lines, overlong = [], []
    columns: dict[str, list[Column]] = {column: [] for column in headings.wanted}
    next_line = 1
    for frame in frames:
        rows = frame.with_row_index("line", next_line).slice(max(headings.line + 1 - next_line, 0))
        rows = _without_blank_rows(rows)
        next_line += frame.height
        lines.append(rows["line"].to_numpy())
        overlong.append(~_are_blank(rows[_SURPLUS]))
        for column, parts in columns.items():
            parts.append(_as_held(rows[column]))
    whole = {column: joined(parts) for column, parts in columns.items()}
    table = Table(name, whole, np.concatenate(lines), report)
    surplus = np.concatenate(overlong)
    if not surplus.all():  # a comma in an unquoted name has pushed the later cells along
        table.skip(surplus, "it has more cells than there are headings")
    return table


def _as_held(cells: pl.Series) -> Column:
    if cells.name.endswith(_MEASURES):
        return cells
    return counted(cells) if cells.name.endswith("_sequence") else coded(cells)


def _with_plain_line_ends(text: str) -> str:
    if "\r" in text and text.count("\r") != text.count("\r\n"):
        text = re.sub(r"\r+\n|\r", "\n", text)
    return text if text.endswith("\n") else text + "\n"


def _fold(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).lower()))


def _find_headings(
    text: str, name: str, required: Sequence[str], optional: Sequence[str]
) -> _Headings:
    known = {_fold(column): column for column in (*required, *optional)}
    candidates = []
    for number, line in enumerate(text[:_HEADING_CHARACTERS].split("\n")[:_TITLE_LINES], 1):
        for delimiter in DELIMITERS:
            cells = [_fold(cell) for cell in line.split(delimiter)]
            wanted = {column: cells.index(key) for key, column in known.items() if key in cells}
            candidates.append(_Headings(len(cells), delimiter, number, wanted))
    best = max(candidates, key=lambda headings: len(headings.wanted))
    if lacking := [column for column in required if column not in best.wanted]:
        raise NetworkError(f"{name} has no column {' or '.join(lacking)}")
    return best


def _read(data: bytes, headings: _Headings) -> pl.DataFrame:
    """A row a line, headings and all, with one column to spare for a cell beyond the last."""
    positions = headings.wanted | {_SURPLUS: headings.width}
    cells = pl.scan_csv(
        data,
        has_header=False,
        separator=headings.delimiter,
        schema={str(position): pl.String for position in range(headings.width + 1)},
        truncate_ragged_lines=True,
        missing_columns="insert",
        extra_columns="ignore",
    )
    return cells.select(pl.col(str(at)).alias(name) for name, at in positions.items()).collect(
        engine="streaming"
    )


def _read_as_it_is(data: bytes, headings: _Headings) -> pl.DataFrame | None:
    """None unless the quoting is strict and every row is one line."""
    has_quotes = b'"' in data
    padded_quote = f'[\n{re.escape(headings.delimiter)}] +"'.encode()
    if has_quotes and b' "' in data and re.search(padded_quote, b"\n" + data):
        return None
    try:
        frame = _read(data, headings)
    except pl.exceptions.ComputeError:
        return None
    return None if has_quotes and frame.height != data.count(b"\n") else frame


def _mend_quotes(text: str, headings: _Headings) -> str:
    """Strict CSV in which every row stays on the line where it began."""
    lines = text.split("\n")
    mended = io.StringIO()
    writer = csv.writer(mended, delimiter=headings.delimiter, lineterminator="\n")
    at = 0
    while at < len(lines):
        if '"' in lines[at]:
            cells, spanned = _first_row(lines[at : at + _LINES_PER_CELL], headings)
            writer.writerow(cells)
            mended.write("\n" * (spanned - 1))
        else:
            mended.write(lines[at] + "\n")
            spanned = 1
        at += spanned
    return mended.getvalue()


def _first_row(lines: list[str], headings: _Headings) -> tuple[list[str], int]:
    """Its cells, and how many lines it takes. An unclosed quote never swallows other rows."""
    delimiter = headings.delimiter
    ended = (line.rstrip("\r") + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
        if reader.line_num == 1 or len(cells) == headings.width:
            return [cell.replace("\n", " ") for cell in cells], reader.line_num
    except csv.Error:
        pass
    line = lines[0].rstrip("\r")
    if line.count('"') % 2 or len(line) > csv.field_size_limit():
        return [cell.strip().strip('"') for cell in line.split(delimiter)], 1
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)), 1


def _are_blank(cells: pl.Series) -> NDArray[np.bool_]:
    if cells.null_count() == len(cells):
        return np.ones(len(cells), bool)
    return (cells.str.strip_chars().fill_null("") == "").to_numpy()


def _without_blank_rows(frame: pl.DataFrame) -> pl.DataFrame:
    first, *others = frame.drop("line").iter_columns()
    blank = np.flatnonzero(
        ~first.is_between(pl.lit("!"), pl.lit("~")).fill_null(value=False).to_numpy()
    )
    for cells in (first, *others):  # one by one, since each leaves few to check
        blank = blank[_are_blank(cells.gather(blank))] if len(blank) else blank
    return frame.filter(~np.isin(np.arange(frame.height), blank)) if len(blank) else frame
