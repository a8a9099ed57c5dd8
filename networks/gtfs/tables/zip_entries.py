"""Unpacking one file of a zip, with ISA-L: zlib would take a sixth of a city's compiling."""

import io
from typing import IO, TYPE_CHECKING, cast
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from isal import isal_zlib

from networks import limits
from networks.errors import NetworkError

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

MAX_EXPANSION = 150  # real tables pack to between a third and a fortieth
_NOT_DEFLATE = cast("type[Exception]", isal_zlib.error)  # its stub declares an instance
DAMAGE = (BadZipFile, _NOT_DEFLATE, EOFError, NotImplementedError, ValueError)

_HARMLESS_BYTES = 32 * limits.MEGABYTE
_PACKED_BYTES = 64 * 1024  # read at a time


def open_entry(archive: ZipFile, entry: ZipInfo) -> IO[bytes]:
    """It gives no more than the size that the zip declares. Reading may raise any of DAMAGE."""
    if entry.flag_bits & 1:
        raise NetworkError("the zip needs a password; unpack it and give the folder")
    # Only for Deflate can we bound how far a chunk expands.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise NetworkError("the zip uses an unusual compression; unpack it and give the folder")
    if entry.file_size > max(entry.compress_size * MAX_EXPANSION, _HARMLESS_BYTES):
        limit = f"more than {MAX_EXPANSION} times its packed size, which is the limit"
        raise NetworkError(f"{entry.filename!r} unpacks to {limit}")
    if entry.compress_type == ZIP_STORED:
        return archive.open(entry)
    return io.BufferedReader(_Inflated(archive.open(_as_stored(entry)), entry))


def _as_stored(entry: ZipInfo) -> ZipInfo:
    """The same bytes of the zip, described so that zipfile hands them over still packed."""
    stored = ZipInfo(entry.orig_filename)
    stored.header_offset, stored.flag_bits = entry.header_offset, entry.flag_bits
    stored.compress_size = stored.file_size = entry.compress_size
    return stored


class _Inflated(io.RawIOBase):
    def __init__(self, packed: IO[bytes], entry: ZipInfo) -> None:
        self._packed, self._entry = packed, entry
        self._inflater = isal_zlib.decompressobj(-isal_zlib.MAX_WBITS)  # with no header
        self._left, self._checksum = entry.file_size, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        room = memoryview(buffer)
        data = self._inflate(min(len(room), self._left))
        self._left -= len(data)
        self._checksum = isal_zlib.crc32(data, self._checksum)
        if not (data and self._left) and self._checksum != self._entry.CRC:
            raise BadZipFile("its checksum is wrong")
        room[: len(data)] = data
        return len(data)

    def close(self) -> None:
        self._packed.close()
        super().close()

    def _inflate(self, most: int) -> bytes:
        """Empty only at the end."""
        while most and not self._inflater.eof:
            packed = self._inflater.unconsumed_tail or self._packed.read(_PACKED_BYTES)
            if (data := self._inflater.decompress(packed, most)) or not packed:
                return data
        return b""
