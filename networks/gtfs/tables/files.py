"""Finding a feed's files in a zip or folder, and reading them within the limits."""

import io
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

import numpy as np

from networks import limits
from networks.errors import NetworkError
from networks.gtfs.tables.csv_text import IrregularTextError, parse_blocks, parse_table
from networks.gtfs.tables.table import Table
from networks.gtfs.tables.zip_entries import DAMAGE, open_entry
from networks.report import Report
from networks.text import decode

_SUFFIXES = (".csv", ".txt")  # the later wins
_CHUNK_BYTES = limits.MEGABYTE
BLOCK_BYTES = 8 * limits.MEGABYTE  # a larger file is parsed a block at a time, if it is regular
_ANNOUNCED_BYTES = limits.MEGABYTE  # smaller files are read too quickly to mention
_SAMPLE_BYTES = 4096
_IMPOSTORS = (  # by how they begin
    ((b"<",), "a web page; look for the feed's own link, which may need signing in"),
    ((b"{", b"["), "JSON, perhaps a server's error; check the address, and any key that it needs"),
    ((b"version https://git-lfs",), "a Git LFS pointer; fetch the file itself with git lfs pull"),
    ((b"\x1f\x8b", b"7z\xbc", b"Rar!"), "another kind of archive; unpack it and give the folder"),
)


class _Member(NamedTuple):
    path: PurePosixPath
    size: int
    open: Callable[[], IO[bytes]]


@dataclass(frozen=True, slots=True)
class FeedFiles:
    report: Report
    _members: dict[str, _Member]  # by the name that the reference gives them
    _encoding: str | None
    _progress: Callable[[str], None] | None

    def __contains__(self, name: str) -> bool:
        return name in self._members

    def require(self, name: str, columns: Sequence[str], optional: Sequence[str] = ()) -> Table:
        """A table without which the feed is of no use."""
        if name not in self:
            raise NetworkError(f"{name} is missing")
        table = self._streamed(name, columns, optional)
        if table is None and (text := self._text(name)):
            table = parse_table(text, name, columns, optional, self.report)
        if not table:
            raise NetworkError(f"{name} has no rows")
        return table

    def table(
        self,
        name: str,
        columns: Sequence[str],
        optional: Sequence[str] = (),
        *,
        vital: bool = False,
    ) -> Table:
        """A table that may be absent. Unless it is vital, one that lacks a column is left out."""
        if name in self and (table := self._streamed(name, columns, optional)) is not None:
            return table
        text = self._text(name) if name in self else ""
        try:
            if text:
                return parse_table(text, name, columns, optional, self.report)
        except NetworkError as error:
            if vital:
                raise
            self.report.warn(f"{error}, and was left out")
        empty = Table(name, {}, np.empty(0, np.int64), self.report)
        empty.is_left_out = bool(text)
        return empty

    def unusable(self, outcome: str) -> NetworkError:
        """The cause is likely to be the first row that was skipped in some file."""
        causes = [skips[0] for name, skips in self.report.skips.items() if name in self]
        return NetworkError(f"{outcome} ({'; '.join(causes[:4])})" if causes else outcome)

    def _streamed(self, name: str, columns: Sequence[str], optional: Sequence[str]) -> Table | None:
        """None for a file that is to be read whole."""
        member = self._members[name]
        if self._progress and member.size > _ANNOUNCED_BYTES:
            self._progress(f"Reading {name} ({member.size / limits.MEGABYTE:,.0f} MB)")
        if member.size > BLOCK_BYTES and (self._encoding or "utf8").lower() in ("utf8", "utf-8"):
            with suppress(IrregularTextError):
                return parse_blocks(_blocks(member, name), name, columns, optional, self.report)
        return None

    def _text(self, name: str) -> str:
        member = self._members[name]
        _measure(member, name)
        data = b"".join(_chunks(member, name))
        text = decode(data, name=name, encoding=self._encoding, report=self.report)
        return "" if text.isspace() else text


def _measure(member: _Member, name: str) -> None:
    """A large file is measured before it is held, so that refusing it takes no memory."""
    if member.size > limits.MAX_ROWS:
        rows = 0
        for chunk in _chunks(member, name):
            ends = chunk.count(b"\n") or chunk.count(b"\r")
            if not ends and len(chunk) == _CHUNK_BYTES:
                raise NetworkError(f"{name} has a row of more than 1 MB, which is the limit")
            rows += ends
            limits.refuse_past(limits.MAX_ROWS, rows, name=name, unit="rows")


def _blocks(member: _Member, name: str) -> Iterator[bytes]:
    """Whole lines. The file is measured only once its rows are short enough to be too many."""
    held: list[bytes] = []
    is_measured = False
    for chunk in _chunks(member, name):
        rows = int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))
        if not rows and len(chunk) == _CHUNK_BYTES:
            raise IrregularTextError
        if not is_measured and rows * member.size > limits.MAX_ROWS * len(chunk):
            _measure(member, name)
            is_measured = True
        held.append(chunk)
        if rows and sum(map(len, held)) >= BLOCK_BYTES:
            end = chunk.rindex(b"\n") + 1
            block, held = b"".join([*held[:-1], chunk[:end]]), [chunk[end:]]
            yield block
    if rest := b"".join(held):
        yield rest if rest.endswith(b"\n") else rest + b"\n"


def _chunks(member: _Member, name: str) -> Iterator[bytes]:
    try:
        with member.open() as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk
    except DAMAGE as error:
        raise NetworkError(f"{name} is damaged in the zip ({error})") from error


@contextmanager
def open_feed(
    path: Path,
    report: Report,
    encoding: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> Iterator[FeedFiles]:
    try:
        with _listing(path) as members:
            tables = _tables_of_one_feed(members)
            size = sum(member.size for member in tables.values())
            limits.refuse_larger(limits.MAX_UNPACKED_BYTES, size, name="unpacked, it")
            yield FeedFiles(report, tables, encoding, progress)
    except OSError as error:
        raise NetworkError(f"it cannot be read ({error.strerror or error})") from error


@contextmanager
def _listing(path: Path) -> Iterator[list[_Member]]:
    if path.is_dir():
        yield [
            _Member(
                PurePosixPath(file.relative_to(path).as_posix()),
                file.stat().st_size,
                partial(io.FileIO, file),
            )
            for pattern in ("*", "*/*")
            for file in path.glob(pattern)
            if file.is_file()
        ]
        return
    try:
        archive = zipfile.ZipFile(path)
    except DAMAGE as error:
        raise NetworkError(_why_no_zip(path)) from error
    with archive:
        yield [
            _Member(
                PurePosixPath(entry.filename.replace("\\", "/")),
                entry.file_size,
                partial(open_entry, archive, entry),
            )
            for entry in archive.infolist()
        ]


def _why_no_zip(path: Path) -> str:
    """Portals answer a feed's address with a page to sign in on, or an error, as if it were one."""
    with path.open("rb") as file:
        start = file.read(_SAMPLE_BYTES).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    for signs, what in _IMPOSTORS:
        if start.startswith(signs):
            return f"it is not a zip file but {what}"
    return "it is not a zip file, or was cut short" if start else "it is empty"


def _tables_of_one_feed(members: list[_Member]) -> dict[str, _Member]:
    folders: dict[PurePosixPath, dict[str, _Member]] = {}
    for suffix in _SUFFIXES:
        for member in members:
            if member.path.suffix.lower() == suffix:
                name = f"{member.path.stem.lower()}.txt"
                folders.setdefault(member.path.parent, {})[name] = member
    feeds = [folder for folder, tables in folders.items() if "stop_times.txt" in tables]
    if not feeds:
        zips = [member.path.name for member in members if member.path.suffix.lower() == ".zip"]
        hint = f"; unpack {zips[0]} from it and give that" if zips else ""
        raise NetworkError(f"stop_times.txt is missing{hint}")
    if len(feeds) > 1 and PurePosixPath() not in feeds:
        names = ", ".join(sorted(map(str, feeds))[:5])
        raise NetworkError(f"it holds several feeds ({names}); give each its own [[source]]")
    return folders[min(feeds, key=lambda folder: len(folder.parts))]
