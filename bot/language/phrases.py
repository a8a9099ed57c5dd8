"""Finds a language's phrases in a message."""

from collections.abc import Container, Iterable, Iterator, Sequence
from weakref import WeakKeyDictionary

from bot.language.languages import Language, all_languages, languages_of
from bot.language.patterns import Match, Said
from bot.language.tokens import Token, tokenise
from bot.places import NameIndex

# How many digits each kind of number has. Those that may have one or two may also be in words.
_DIGITS = {"minute": (2, 3), "hhmm": (3, 4), "year": (4, 4), "tenths": (1, 1), "metres": (1, 5)}
_USUAL_DIGITS = (1, 3)
_NOT_NUMBERS = {"^", "$", "...", "code", "line_called"}
_LONGEST_LINE_NAME = 6  # tokens
_LONGEST_CODE_PREFIX = 4


class PhraseFinder:
    """For one message in one language. Lines are found only if there is an index."""

    def __init__(
        self, text: str, tokens: Sequence[Token], language: Language, index: NameIndex | None = None
    ) -> None:
        self._text, self._tokens, self._language, self._index = text, tokens, language, index
        self._slots: dict[tuple[str, int], list[tuple[int, Said]]] = {}
        self._inside_words = {at for at, token in enumerate(tokens) if token.is_glued}
        self._line_words = _first_words_of_lines(index) if index else set()
        self._numbers = language.number_starts(tokens)
        words = [t if language in languages_of(t) or not t.text.isalpha() else None for t in tokens]
        self.words: Sequence[Token | None] = [*words, None]
        slots = self._slot_starts()
        self.has_slots: Sequence[bool] = [at in slots for at in range(len(tokens) + 1)]

    def all(self, starts: Iterable[int]) -> list[Match]:
        """None begins or ends inside a word such as "33rd"."""
        inside, matches = self._inside_words, self._language.grammar.matches
        return [
            match
            for start in starts
            if (self.words[start] or self.has_slots[start]) and start not in inside
            for match in matches("phrase", start, self)
            if match.end not in inside
        ]

    def at(self, term: str, start: int) -> list[Match]:
        return self._language.grammar.matches(term, start, self)

    def slot(self, name: str, at: int) -> list[tuple[int, Said]]:
        if name not in _NOT_NUMBERS and at not in self._numbers:
            return []
        if (found := self._slots.get((name, at))) is None:
            found = self._slots[name, at] = list(self._read_slot(name, at))
        return found

    def _slot_starts(self) -> Container[int]:
        if not self._index:
            return range(len(self._tokens) + 1)
        lines = [
            at
            for at, token in enumerate(self._tokens)
            if token.simplified in self._line_words
            or (not token.is_unspaced and len(token.text) == 1 and token.text.isalpha())
        ]
        codes = [at - 1 for at in self._inside_words]
        return {0, len(self._tokens), *self._numbers, *lines, *codes}

    def _read_slot(self, name: str, at: int) -> Iterator[tuple[int, Said]]:
        count = len(self._tokens)
        if name in ("^", "$"):
            if at == (0 if name == "^" else count):
                yield at, ()
        elif at == count:
            return
        elif name == "...":
            yield from ((end, ()) for end in range(at + 1, count + 1))
        elif name in ("code", "line_called"):
            for end, code in self._codes(at) if name == "code" else self._line_names(at):
                yield end, (("code", code),)
        else:
            yield from self._number(name, at)

    def _number(self, name: str, at: int) -> Iterator[tuple[int, Said]]:
        least, most = _DIGITS.get(name, _USUAL_DIGITS)
        text = self._tokens[at].text
        if text.isdecimal():
            if least <= len(text) <= most:
                yield at + 1, ((name, text),)
        elif least <= 2 <= most:
            yield from ((end, ((name, str(value)),)) for end, value in self._in_words(at))

    def _in_words(self, at: int) -> list[tuple[int, int]]:
        return self._language.numbers(self._tokens, at) if at in self._numbers else []

    def _codes(self, at: int) -> Iterator[tuple[int, str]]:
        """What is shaped like a line's number, even if no line has it: 12, 4a, M15, Q."""
        tokens, end = self._tokens, at + 1
        if tokens[at].is_unspaced:
            yield from ((last, str(value)) for last, value in self._in_words(at))
            return
        while end in self._inside_words:
            end += 1
        parts, typed = [token.text for token in tokens[at:end]], self._typed(at, end)
        if any(part.isdecimal() for part in parts):
            is_prefix_short = len(parts[0]) <= _LONGEST_CODE_PREFIX
            is_suffix_short = parts[-1].isdecimal() or len(parts[-1]) == 1
            if (is_prefix_short and is_suffix_short) or self._is_line(typed):
                yield end, typed
        elif len(typed) == 1 and typed.isalpha() and self._is_letter_of_line(at, typed):
            yield end, typed

    def _is_letter_of_line(self, at: int, letter: str) -> bool:
        """The A of "the A train" is; that of "I need a train" is not."""
        language, tokens = self._language, self._tokens
        if at and tokens[at - 1].end < tokens[at].start and self._text[tokens[at].start - 1] != " ":
            return False  # the s of "when's"
        if language not in languages_of(tokens[at]):
            return True
        before = tokens[at - 1].text if at else ""
        if language.has("article", before) or language.has("line_word", before):
            return letter.isupper() or self._is_line(letter)
        is_marked_out = letter.isupper() and not self._text.isupper()
        return is_marked_out and (len(tokens) <= 2 or (at > 0 and self._is_line(letter)))

    def _line_names(self, at: int) -> Iterator[tuple[int, str]]:
        """Names in words, which only the network can tell from other words: "Viva Blue"."""
        if self._tokens[at].simplified in self._line_words:
            for end in range(at + 1, min(at + _LONGEST_LINE_NAME, len(self._tokens)) + 1):
                typed = self._typed(at, end)
                if not self._tokens[end - 1].is_sign and len(typed) > 1 and self._is_line(typed):
                    yield end, typed

    def _is_line(self, typed: str) -> bool:
        return bool(self._index and self._index.lines(typed))

    def _typed(self, start: int, end: int) -> str:
        return self._text[self._tokens[start].start : self._tokens[end - 1].end]


_FIRST_WORDS = WeakKeyDictionary[NameIndex, set[str]]()


def _first_words_of_lines(index: NameIndex) -> set[str]:
    if index not in _FIRST_WORDS:
        lines = index.network.lines
        names = {
            n for line in lines for n in (line.name, *line.aliases, *line.translations.values())
        }
        firsts = (tokens[0].simplified for tokens in map(tokenise, names) if tokens)
        _FIRST_WORDS[index] = {word for word in firsts if word.isalpha()}
    return _FIRST_WORDS[index]


def whole_matches(term: str, text: str, tokens: Sequence[Token]) -> Iterator[Said]:
    """The ways in which all of the tokens are that term, in any language."""
    if not tokens:
        return
    known = languages_of(tokens[0]) | languages_of(tokens[-1])
    for language in filter(known.__contains__, all_languages()):
        if language.grammar.may_begin(term, tokens[0]):
            matches = PhraseFinder(text, tokens, language).at(term, 0)
            yield from (match.said for match in matches if match.end == len(tokens))
