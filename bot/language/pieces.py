"""The pieces that a message divides into, and choosing among those that overlap."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum, auto
from itertools import accumulate

from bot.language.patterns import Said
from bot.language.tokens import tokenise
from bot.places.spans import Span

PIECE_COST, TIE = 0.6, 0.05  # in letters explained
CHARACTER_WEIGHT = 3  # a character of a script without spaces, in letters
MERE_FRAMING = {"go", "want", "when", "vehicle", "mode", "next", "asks"}


class Kind(IntEnum):
    """Of two pieces with the same words, the later kind wins."""

    SIGN = auto()
    WORD = auto()  # that nothing explains: part of a name, or let go
    COMMON = auto()
    ASIDE = auto()  # "see you": a sign of talk that is not for the bot
    ARTICLE = auto()
    STOP_WORD = auto()  # "stop", "downtown": says nothing of which place
    NEGATION = auto()
    MARKER = auto()
    NAME = auto()
    FACT = auto()


@dataclass(slots=True)
class Piece:
    start: int  # in tokens
    end: int
    kind: Kind
    all_said: Said = ()
    span: Span | None = None  # if it names a stop
    weight: float = 0
    said: dict[str, str] = field(init=False)

    def __post_init__(self) -> None:
        self.said = dict(self.all_said)


class Text:
    """A message and its tokens."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, tokenise(text)
        lengths = [CHARACTER_WEIGHT if each.is_unspaced else len(each.text) for each in self.tokens]
        self._lengths = [0, *accumulate(lengths)]

    def typed(self, start: int, end: int) -> str:
        return self.text[self.tokens[start].start : self.tokens[end - 1].end]

    def folded(self, piece: Piece) -> str:
        if piece.end - piece.start == 1:
            return self.tokens[piece.start].text
        tokens = self.tokens[piece.start : piece.end]
        return ("" if tokens[0].is_unspaced else " ").join(token.text for token in tokens)

    def length(self, piece: Piece) -> int:
        return self._lengths[piece.end] - self._lengths[piece.start]


def heaviest(pieces: Iterable[Piece]) -> list[Piece]:
    """The pieces, none overlapping, that explain most of the message in the fewest steps."""
    ending = defaultdict(list)
    for piece in pieces:
        ending[piece.end].append(piece)
    totals, lasts = [0.0], list[Piece | None]([None])
    total, last = totals[0], lasts[0]
    for end in range(1, max(ending, default=0) + 1):
        for piece in ending.get(end, ()):
            if totals[piece.start] + piece.weight > total:
                total, last = totals[piece.start] + piece.weight, piece
        totals.append(total)
        lasts.append(last)
    chosen = []
    while last:
        chosen.append(last)
        last = lasts[last.start]
    return chosen[::-1]
