"""Tells which end a place is by what its clause says: "stuck at A", "a meeting in B"."""

from collections.abc import Sequence
from functools import cached_property

from bot.language.languages import languages_of
from bot.language.phrases import PhraseFinder
from bot.language.pieces import Kind, Piece
from bot.language.sentence import Sentence

_CLAUSE_ENDS = frozenset(",.;!?\n、。")
_LEANS = {"origin": -1, "destination": 1, "home": -1, "work": 1}


class Cues:
    """For one message. They are looked for only when markers leave the ends in doubt."""

    def __init__(self, sentence: Sentence) -> None:
        self._sentence = sentence

    def lean(self, place: Sequence[Piece]) -> int:
        """Below zero for an origin, above it for a destination."""
        first, stop = self._clause(place)
        around = (*range(first, place[0].start), *range(place[-1].end, stop))
        return sum(self._leans.get(at, 0) for at in around)

    def has_cue(self, pieces: Sequence[Piece]) -> bool:
        return any(at in self._leans for at in range(pieces[0].start, pieces[-1].end))

    @cached_property
    def _leans(self) -> dict[int, int]:
        """By the token that a cue begins at. "I'm waiting" holds "waiting", and overrules it."""
        sentence = self._sentence
        languages = sentence.languages or frozenset().union(*map(languages_of, sentence.tokens))
        finders = [PhraseFinder(sentence.text, sentence.tokens, each) for each in languages]
        leans, reached = {}, 0
        for at in range(len(sentence.tokens)):
            found = [
                (match.end, _LEANS.get(match.said[0][1], 0))
                for finder in finders
                if at >= reached and finder.words[at]
                for match in finder.at("end_cue", at)
            ]
            if found:
                reached, leans[at] = max(found)
        return leans

    def _clause(self, place: Sequence[Piece]) -> tuple[int, int]:
        """In tokens. With no break between two names, the words go where the markers do."""
        pieces, tokens = self._sentence.pieces, self._sentence.tokens
        bounds = [piece for piece in pieces if piece.span or self._is_break(piece)]
        before = next((it for it in reversed(bounds) if it.end <= place[0].start), None)
        after = next((it for it in bounds if it.start >= place[-1].end), None)
        first, stop = before.end if before else 0, after.start if after else len(tokens)
        if any(language.listed("from_after") for language in self._sentence.languages[:1]):
            return place[0].start if before and before.span else first, stop
        return first, place[-1].end if after and after.span else stop

    def _is_break(self, piece: Piece) -> bool:
        sentence = self._sentence
        if piece.kind is Kind.SIGN:
            return sentence.folded(piece) in _CLAUSE_ENDS
        return piece.kind is not Kind.MARKER and (
            sentence.is_listed("and", piece) or sentence.is_listed("but", piece)
        )
