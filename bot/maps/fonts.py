"""Sets any text in whichever of the system's fonts really have its characters."""

import gc
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain, groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from anyascii import anyascii
from fontTools.ttLib import TTCollection, TTFont
from numpy.typing import NDArray
from PIL import ImageFont

_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "$WINDIR/Fonts",
)
_FAVOURITES = re.compile(
    r"(notosans|dejavusans|liberationsans|arial|segoeui|notosanscjk|pingfang|msyh)(-regular)?"
)
_DECORATED = re.compile("bold|italic|oblique|light|thin|black|mono|serif|condensed|math")
_NOT_LETTERS = re.compile("emoji|lastresort|symbol|dingbat|wingding|webding")

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont


class Face(NamedTuple):
    path: Path | None  # None is the one inside Pillow, which every machine therefore has
    number: int
    characters: NDArray[np.int32]  # sorted; a set would take 3 MB for each Chinese font

    def has(self, codes: list[int]) -> bool:
        after = self.characters.searchsorted(codes, side="right")
        return bool((after > self.characters.searchsorted(codes)).all())


class Run(NamedTuple):
    text: str
    font: Font
    width: float


_BUILT_IN = Face(None, 0, np.arange(32, 127, dtype=np.int32))


class Typesetter:
    def __init__(self, files: Iterable[Path]) -> None:
        self._files = sorted(files, key=_preference)
        self.runs = lru_cache(maxsize=256)(self._runs)
        self._face_of_character = lru_cache(maxsize=1024)(self._face_for)

    def _runs(self, text: str, size: int) -> list[Run]:
        """What no font can show is transliterated, so that it never comes out as empty boxes."""
        text = " ".join(unicodedata.normalize("NFC", text).split())
        text = "".join(self._showable(text))
        # One face for all of it keeps joined and right-to-left scripts whole.
        if face := self._face_for(text):
            return [_run(text, face, size)]
        return [
            _run("".join(characters), face, size)
            for face, characters in groupby(
                text, lambda one: self._face_of_character(one) or _BUILT_IN
            )
        ]

    def _showable(self, text: str) -> Iterator[str]:
        for character in text:
            kind = unicodedata.category(character)
            if kind.startswith("C"):
                continue
            if self._face_of_character(character):
                yield character
            elif kind != "So":  # an emoji is better left out than spelled out
                yield anyascii(character)

    def _face_for(self, text: str) -> Face | None:
        needed = list(map(ord, text))
        faces = chain(filter(None, map(_face, self._files)), [_BUILT_IN])
        return next((face for face in faces if face.has(needed)), None)


@cache
def system_typesetter() -> Typesetter:
    folders = (Path(os.path.expandvars(folder)).expanduser() for folder in _FOLDERS)
    return Typesetter(
        path
        for folder in folders
        for path in folder.rglob("*.[toTO][tT][fcFC]")
        if not _NOT_LETTERS.search(path.stem.lower())
    )


def _run(text: str, face: Face, size: int) -> Run:
    font = _font(face.path, face.number, size)
    return Run(text, font, font.getlength(text))


def _preference(path: Path) -> tuple[bool, bool, bool, str]:
    name = path.stem.lower()
    return not _FAVOURITES.fullmatch(name), bool(_DECORATED.search(name)), "cjk" in name, name


@cache
def _face(path: Path) -> Face | None:
    try:
        number = _simplified_chinese_face(path) if path.suffix.lower() == ".ttc" else 0
        characters = _characters(path, number)
        _font(path, number, 21)  # bitmap fonts refuse a size that they lack
    except Exception:  # fontTools has no one error for a damaged file
        return None
    finally:
        gc.collect(1)  # fontTools leaves tens of megabytes in young cycles
    return Face(path, number, characters)


def _characters(path: Path, number: int) -> NDArray[np.int32]:
    with TTFont(path, fontNumber=number, lazy=True) as font:
        glyphs = font.getBestCmap() or {}
    return np.array(sorted(code for code in glyphs if glyphs[code] != ".notdef"), np.int32)


def _simplified_chinese_face(path: Path) -> int:
    """A collection's first face is usually its Japanese one, which draws 门 and 直 otherwise."""
    with TTCollection(path, lazy=True) as collection:
        families = [font["name"].getBestFamilyName() or "" for font in collection.fonts]
    return next((number for number, name in enumerate(families) if name.endswith(" SC")), 0)


@lru_cache(maxsize=32)
def _font(path: Path | None, number: int, size: int) -> Font:
    return ImageFont.truetype(path, size, number) if path else ImageFont.load_default(size)
