"""Finds lines by the names that riders call them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from bot.language_folders import word_files
from bot.places.spelling.chinese import NUMERALS
from bot.places.spelling.folding import literal, words
from routing import Line, Mode

_RAIL = frozenset({Mode.METRO, Mode.RAIL})
_MODES = {  # by their keys in a language's [line_affixes]; the first that fits holds
    "trolleybus": frozenset({Mode.TROLLEYBUS}),
    "bus": frozenset({Mode.BUS, Mode.TROLLEYBUS}),
    "tram": frozenset({Mode.TRAM}),
    "rail": _RAIL,
    "ferry": frozenset({Mode.FERRY}),
}
_TERMINI = re.compile(r"\s*[(（].*")


class _Affixes:
    """The words that every language puts before and after a line's number."""

    def __init__(self) -> None:
        listed = defaultdict[str, list[str]](list)
        for language in word_files().values():
            for kind, affixes in language.get("line_affixes", {}).items():
                listed[kind] += affixes.split()
        self.of_kind = {kind: re.compile(_either(affixes)) for kind, affixes in listed.items()}
        every = [affix for affixes in listed.values() for affix in affixes]
        self.any = re.compile(f"^(?:{_either(every)})+(?=.)|(?<=.)(?:{_either(every)})+$")
        endings = "|".join(literal(affix) for affix in every if affix.startswith("*"))
        self.numeral = re.compile(f"[{''.join(NUMERALS[1:11])}]+(?={endings}|$)")

    def are_of(self, kind: str, affixes: Iterable[str]) -> bool:
        return kind in self.of_kind and any(map(self.of_kind[kind].search, affixes))


def _either(affixes: Iterable[str]) -> str:
    """`*线` only ends a name, and `no#` only stands before digits. The longest are tried first."""
    return "|".join(
        literal(affix) + "$" * affix.startswith("*") + "(?=[0-9])" * affix.endswith("#")
        for affix in sorted(dict.fromkeys(affixes), key=len, reverse=True)
    )


_affixes = cache(_Affixes)


class LineNames:
    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        self._by_name, self._by_number = (defaultdict[str, set[int]](set) for _ in "12")
        for index, line in enumerate(lines):
            names = {line.name, *line.aliases, *line.translations.values()}
            for name in names | {_TERMINI.sub("", name) for name in names}:
                self._by_name[literal(name)].add(index)
                self._by_number[_number(literal(name))].add(index)
            self._by_name[literal(line.long_name)].add(index)

    def find(self, text: str) -> list[int]:
        key = literal(text)
        if not key:
            return []
        # "1" is as much 1号线 as 1路, but "1路" is only the bus.
        found, number = self._by_name.get(key, set()), _number(key)
        if not found or key == number:
            found = found | self._by_number.get(number, set())
        typed = _affixes().any.findall(key) if found else []
        for kind, modes in _MODES.items():
            if _affixes().are_of(kind, typed):
                fitting = {index for index in found if self._lines[index].mode in modes}
                # A line list may not say what its vehicles are, but its names then do.
                return sorted(fitting or found & self._by_name.get(key, set()))
        if _affixes().are_of("likely_rail", typed):
            found = {index for index in found if self._lines[index].mode in _RAIL} or found
        return sorted(found)


def _number(key: str) -> str:
    """What is left of a name without the words for a line: 游1路 and "You 01" give "you1"."""
    key = _affixes().numeral.sub(lambda found: _in_digits(found[0]), key)
    bare = _affixes().any.sub("", key)
    return "".join(word.lstrip("0") or "0" for word in words(bare)) or key


def _in_digits(numeral: str) -> str:
    return str(NUMERALS.index(numeral)) if numeral in NUMERALS else numeral
