"""The notation that phrases are written in, and matching it. docs/languages.md explains it.

A pattern is run as an automaton over tokens. Its states are made when a message first reaches
them, so a language costs nothing until someone writes in it. All the states that the same words
lead to move as one front, so a word costs one step however many phrases have it.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, Protocol

from bot.language.tokens import Token, folded
from bot.places.spelling.folding import UNSPACED

LONGEST_ENDING = 6  # that a * stands for

_ITEM = re.compile(
    rf"\{{\w+\}}|<\w+=(?:\w+|@)>|#\w+|\.\.\.|\d+|(?:(?!{UNSPACED.pattern})[^\W\d_])+\*?|[^\s']"
)
_CLOSERS = {"(": ")", "[": "]"}

Said = tuple[tuple[str, str], ...]  # what a match says, as keys and values in order
_Sequence = tuple["_Item", ...]
_Item = str | list[_Sequence]  # a list is a choice
# As Said, but a number stands for a step's position or, with no key, for what its slot read.
_Template = tuple[tuple[str, str | int], ...]
_Trail = tuple[tuple[int, Said], ...]  # for each step: at which token, and what a slot read
_POSITION = "@"


class Source(Protocol):
    """A message, as the automaton reads it. Each list has one more entry, for its end."""

    words: Sequence[Token | None]  # None where no pattern has the token
    has_slots: Sequence[bool]  # False where no slot could match

    def slot(self, name: str, at: int) -> Iterable[tuple[int, Said]]:
        """For `#name`, `^`, `$` and `...`: where it may end, and what it then says."""


class Match(NamedTuple):
    start: int  # in tokens
    end: int
    said: Said


def parse(pattern: str) -> list[_Sequence]:
    items = iter(_ITEM.findall(pattern))

    def choice(closer: str) -> list[_Sequence]:
        options: list[list[_Item]] = [[]]
        for item in items:
            if item == closer:
                break
            if item in _CLOSERS.values():
                raise ValueError(f"A stray {item} in the pattern {pattern!r}")
            if item == "|":
                options.append([])
            elif item in _CLOSERS:
                options[-1].append(choice(_CLOSERS[item]) + [()] * (item == "["))
            else:
                options[-1].append(item)
        else:
            if closer:
                raise ValueError(f"A {closer} is missing in the pattern {pattern!r}")
        return [tuple(option) for option in options if option]

    return choice("")


def words_in(pattern: str) -> list[str]:
    return [item for item in _ITEM.findall(pattern) if item[0].isalpha()]


class Grammar:
    """Named patterns, which refer to one another. A name that is missing matches nothing."""

    def __init__(self, terms: Mapping[str, str], spellings: Callable[[str], Iterable[str]]) -> None:
        self.terms, self.spellings = terms, spellings
        self._parsed: dict[str, list[_Sequence]] = {}
        self._starts: dict[str, _Front] = {}

    def term(self, name: str) -> list[_Sequence]:
        if name not in self._parsed:
            self._parsed[name] = parse(self.terms.get(name, ""))
        return self._parsed[name]

    def may_begin(self, term: str, token: Token) -> bool:
        front = self._start(term)
        return bool(front.slots or _after(front, token.text, token.simplified))

    def matches(self, term: str, start: int, source: Source) -> list[Match]:
        words, has_slots, found = source.words, source.has_slots, []
        pending: list[tuple[_Front, int, _Trail]] = [(self._start(term), start, ())]
        for front, at, trail in pending:  # which grows meanwhile
            if front.ends and at > start:
                found += [Match(start, at, _told(template, trail, at)) for template in front.ends]
            if (token := words[at]) and (after := _after(front, token.text, token.simplified)):
                pending.append((after, at + 1, (*trail, (at, ()))))
            if has_slots[at]:
                for slot in front.slots:
                    for end, read in source.slot(slot, at):
                        pending.append((_after_slot(front, slot), end, (*trail, (at, read))))
        return found

    def _start(self, term: str) -> "_Front":
        if term not in self._starts:
            self._starts[term] = _Front([((), _State(self, (f"{{{term}}}",), None))], 0)
        return self._starts[term]


def _told(template: _Template, trail: _Trail, end: int) -> Said:
    told: list[tuple[str, str]] = []
    for key, value in template:
        if isinstance(value, str):
            told.append((key, value))
        elif key:
            told.append((key, str(trail[value][0] if value < len(trail) else end)))
        else:
            told += trail[value][1]
    return tuple(told)


class _Front:
    """The states that some steps lead to, each with what was said on the way."""

    __slots__ = ("ends", "slots", "steps", "ways")

    def __init__(self, ways: Iterable[tuple[_Template, "_State"]], steps: int) -> None:
        self.ways = [(template, state.exits) for template, state in dict.fromkeys(ways)]
        self.steps = steps
        self.slots = tuple({slot: 0 for _, exits in self.ways for slot in exits.slots})
        self.ends = tuple(
            {self.extended(template, said): 0 for template, out in self.ways for said in out.ends}
        )

    def extended(self, template: _Template, said: Said) -> _Template:
        placed = [(key, self.steps if value == _POSITION else value) for key, value in said]
        return (*template, *placed)


@lru_cache(maxsize=8192)
def _after(front: _Front, word: str, simplified: str) -> _Front | None:
    ways = [
        (front.extended(template, said), state)
        for template, exits in front.ways
        for said, state in exits.by(word, simplified)
    ]
    return _Front(ways, front.steps + 1) if ways else None


@lru_cache(maxsize=1024)
def _after_slot(front: _Front, slot: str) -> _Front:
    ways = (
        ((*front.extended(template, said), ("", front.steps)), state)
        for template, exits in front.ways
        for said, state in exits.slots.get(slot, ())
    )
    return _Front(ways, front.steps + 1)


_Edges = list[tuple[Said, "_State"]]


class _Exits:
    def __init__(self) -> None:
        self.words: dict[str, _Edges] = defaultdict(list)
        self.stems: dict[str, _Edges] = defaultdict(list)
        self.slots: dict[str, _Edges] = defaultdict(list)
        self.ends: list[Said] = []

    def by(self, word: str, simplified: str) -> _Edges:
        edges = self.words.get(word) or self.words.get(simplified, [])
        if self.stems:
            for stem in stems_of(word):
                if stem in self.stems:
                    edges = edges + self.stems[stem]
        return edges


@lru_cache(maxsize=4096)
def stems_of(word: str) -> list[str]:
    return [word[:size] for size in range(len(word), max(1, len(word) - LONGEST_ENDING - 1), -1)]


class _State:
    """What remains to be matched: these items, and then another state's."""

    def __init__(self, grammar: Grammar, items: _Sequence, then: "_State | None") -> None:
        self._grammar, self._items, self._then = grammar, items, then

    @cached_property
    def exits(self) -> _Exits:
        exits = _Exits()
        self._gather(exits, ())
        return exits

    @cached_property
    def _rest(self) -> "_State":
        if len(self._items) == 1 and self._then:
            return self._then
        return _State(self._grammar, self._items[1:], self._then)

    def _gather(self, exits: _Exits, said: Said) -> None:
        if not self._items:
            if self._then:
                self._then._gather(exits, said)
            else:
                exits.ends.append(said)
            return
        item, rest = self._items[0], self._rest
        if isinstance(item, list) or item[0] == "{":
            for option in item if isinstance(item, list) else self._grammar.term(item[1:-1]):
                _State(self._grammar, option, rest)._gather(exits, said)
        elif item[0] == "<":
            key, _, value = item[1:-1].partition("=")
            rest._gather(exits, (*said, (key, value)))
        elif item in ("^", "$", "...") or (item[0] == "#" and len(item) > 1):
            exits.slots[item.lstrip("#")].append((said, rest))
        else:
            edges = exits.stems if item[1:].endswith("*") else exits.words
            word = item.removesuffix("*")
            for spelling in self._grammar.spellings(word) if word.isalpha() else (folded(word),):
                edges[spelling].append((said, rest))
