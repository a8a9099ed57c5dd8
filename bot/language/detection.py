"""Tells which languages a message is in, by whose phrases explain most of it."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from bot.language.facts import named_lines, read_clock
from bot.language.languages import (
    Language,
    all_languages,
    any_has,
    languages_of,
    likely_languages,
)
from bot.language.patterns import Said
from bot.language.phrases import PhraseFinder
from bot.language.pieces import (
    CHARACTER_WEIGHT,
    MERE_FRAMING,
    PIECE_COST,
    TIE,
    Kind,
    Piece,
    Text,
    heaviest,
)
from bot.language.tokens import Token
from bot.places import NameIndex

_MOST_LANGUAGES, _MOST_TRIED = 3, 4
_SHORTEST_BORROWED = 5  # letters of a phrase from a second language in the same script
_EVIDENCE_OF_KIND, _EVIDENCE_OF_FILLER = {Kind.MARKER: 0.1, Kind.FACT: -0.1}, -0.3
_LOCAL_BONUS = 0.3
_KIND_SHARE = 0.95  # a stop called "Рынок" comes before any market
_ACCIDENTAL = 2  # words
_LONGEST_MARKER = 4  # tokens
_LONGEST_MONTH = 31


class Detection:
    def __init__(self, message: Text, index: NameIndex, exact_names: Sequence[Piece]) -> None:
        self._message, self._tokens, self._index = message, message.tokens, index
        self._likely = likely_languages(index.network.settings.timezone)
        self._name_starts = {name.start for name in exact_names}
        self.languages: list[Language] = []  # the likeliest first
        self.inflecting: list[Language] = []  # those too that the words do not tell from them
        self.is_foreign = True  # in no language of ours, though a word or two may look so
        self.phrases = self._phrases(exact_names)

    def _phrases(self, exact: Sequence[Piece]) -> list[Piece]:
        """Words in names have no say in which language it is."""
        named = {
            at
            for piece in exact
            if self._message.length(piece) > CHARACTER_WEIGHT + 1
            for at in range(piece.start, piece.end)
        }
        unread = {
            at for at, token in enumerate(self._tokens) if at not in named and not token.is_sign
        }
        phrases: list[Piece] = []
        words_to_read = len(unread)
        while len(self.languages) < _MOST_LANGUAGES and (
            found := self._next_language(unread, phrases)
        ):
            phrases += found
            unread -= {at for piece in found for at in range(piece.start, piece.end)}
        explained = words_to_read - len(unread)
        strange = sum(
            not self._tokens[at].is_unspaced and self._tokens[at].text.isalpha() for at in unread
        )
        self.is_foreign = not self.languages or (
            explained <= _ACCIDENTAL and explained < strange - 1
        )
        if not self.languages:  # times, arrows and dashes need no words
            return self._phrases_in(self._likely[0])
        return phrases

    def _next_language(self, unread: set[int], earlier: Sequence[Piece]) -> list[Piece]:
        if not (voting := [self._tokens[at] for at in unread]):
            return []
        if any(self._tokens[piece.start].is_unspaced for piece in earlier):
            voting = [token for token in voting if not token.is_unspaced]  # they share characters
        votes = Counter(chain.from_iterable(map(languages_of, voting)))
        for language in self.languages:
            del votes[language]
        if not votes:
            return []
        order = dict.fromkeys((*self._likely, *all_languages()))
        least = max(votes.values(), default=0) * 0.7
        tried = [each for each in order if votes[each] > least]
        tried = sorted(tried, key=lambda each: -votes[each])[:_MOST_TRIED]
        best, most = list[Piece](), 0.0
        for language in sorted(tried, key=list(order).index):
            found = self._phrases_in(language, unread if earlier else None)
            if earlier:
                found = [piece for piece in found if self._may_borrow(piece, unread, earlier)]
            useful = (
                piece for piece in found if not unread.isdisjoint(range(piece.start, piece.end))
            )
            evidence = sum(map(_evidence, heaviest(useful)))
            evidence += _LOCAL_BONUS * (evidence > 0 and language in self._likely)
            if evidence > most + 1e-9:
                best, most, chosen = found, evidence, language
            if most > len(unread) + _LOCAL_BONUS and not earlier:
                break  # every word is explained, as in "A to B"
        if best:
            self.languages.append(chosen)
            self.inflecting += [chosen, *(each for each in tried if votes[each] >= votes[chosen])]
            self.inflecting = list(dict.fromkeys(self.inflecting))
        return best

    def _may_borrow(self, piece: Piece, unread: set[int], earlier: Sequence[Piece]) -> bool:
        """A second language must not break up "Rio de Janeiro" in an English sentence."""
        new = [self._tokens[at] for at in range(piece.start, piece.end) if at in unread]
        if not (new := [token for token in new if token.text.isalpha()]):
            return False
        scripts = {_script(self._tokens[other.start]) for other in earlier}
        if _script(new[0]) not in scripts:
            return True
        if piece.start and self._message.text[new[0].start].isupper():
            return False
        if piece.kind is Kind.MARKER:
            rivals = [other for other in earlier if other.kind is Kind.MARKER]
            # The "de" of "Mercado to Hospital de Clínicas" does not keep out the "to".
            is_alone = not rivals or (
                self._is_between_capitals(piece) and all(map(self._is_weak, rivals))
            )
            return is_alone and not self._is_weak(piece)
        is_telling = piece.kind in (Kind.FACT, Kind.NAME) and len(new) == piece.end - piece.start
        is_telling = is_telling and bool(piece.said.keys() - MERE_FRAMING)
        return is_telling and self._message.length(piece) >= _SHORTEST_BORROWED

    def _is_weak(self, marker: Piece) -> bool:
        return any_has(all_languages(), "weak", self._message.folded(marker))

    def _is_between_capitals(self, piece: Piece) -> bool:
        return all(
            0 <= at < len(self._tokens) and self._message.text[self._tokens[at].start].isupper()
            for at in (piece.start - 1, piece.end)
        )

    def _phrases_in(self, language: Language, unread: set[int] | None = None) -> list[Piece]:
        """With `unread`, only those that begin there or with a number."""
        tokens = enumerate(self._tokens)
        starts = [
            at for at, token in tokens if unread is None or at in unread or token.text.isdecimal()
        ]
        best: dict[tuple[int, int], Piece] = {}
        for match in PhraseFinder(self._message.text, self._tokens, language, self._index).all(
            starts
        ):
            piece = Piece(match.start, match.end, _kind_of(match.said), match.said)
            rival = best.get((piece.start, piece.end))
            if (rival is None or _rank(piece) > _rank(rival)) and self._is_sound(piece, language):
                piece.weight = (
                    self._message.length(piece) - PIECE_COST + TIE * (piece.kind >= Kind.MARKER)
                )
                if "kind" in piece.said:
                    piece.weight -= self._message.length(piece) * (1 - _KIND_SHARE)
                best[piece.start, piece.end] = piece
        return list(best.values())

    def _is_sound(self, piece: Piece, language: Language) -> bool:
        said = piece.said
        if "if_known" in said:
            return all(
                named.lines
                for named in named_lines(piece.all_said, self._message.typed, self._index)
            )
        if "worded" in said:  # a line's name alone, such as "Red", may as well be a stop's
            return (
                said["code"] != self._message.typed(piece.start, piece.end)
                or not said["code"].isalpha()
            )
        if "day_of_month" in said:  # and not "on the 5th Avenue"
            after = self._tokens[piece.end : piece.end + 1]
            is_street = any(language.has("street", token.text) for token in after)
            return int(said["day_of_month"]) <= _LONGEST_MONTH and not is_street
        if "hhmm" in said and not read_clock(said):
            return False  # a stop's code
        return "bare" not in said or not self._is_house_number(piece, language)

    def _is_house_number(self, piece: Piece, language: Language) -> bool:
        """The 12 of "Landstrasse 12 abends" and of "I'm at 12 Main St"."""
        tokens, languages = self._tokens, (language, *self._likely)
        if piece.start and tokens[piece.start].text.isdecimal():
            return any_has(languages, "street", tokens[piece.start - 1].text)
        if not tokens[piece.end - 1].text.isdecimal() or "minute" in piece.said:
            return False
        if piece.end in self._name_starts and not self._follows_origin_marker(piece, language):
            return False  # "at 8 Mill Lane to Harbour"
        finder = PhraseFinder(self._message.text, self._tokens, language)
        for at, token in enumerate(tokens[piece.end : piece.end + 4], piece.end):
            if at > piece.end and any_has(languages, "street", token.text):
                return True
            if token.is_sign or any(chain(finder.at("marker", at), finder.at("day_phrase", at))):
                break
        return False

    def _follows_origin_marker(self, number: Piece, language: Language) -> bool:
        finder = PhraseFinder(self._message.text, self._tokens, language)
        starts = range(max(0, number.start - _LONGEST_MARKER), number.start)
        return any(each.end == number.end - 1 for at in starts for each in finder.at("from", at))


_WORD_KINDS = {
    "common": Kind.COMMON,
    "aside": Kind.ASIDE,
    "article": Kind.ARTICLE,
    "stop": Kind.STOP_WORD,
    "negation": Kind.NEGATION,
}


def _evidence(phrase: Piece) -> float:
    """In words, not letters: one long word that two languages share must not decide."""
    return phrase.end - phrase.start + _EVIDENCE_OF_KIND.get(phrase.kind, _EVIDENCE_OF_FILLER)


@lru_cache(maxsize=512)
def _kind_of(all_said: Said) -> Kind:
    said = dict(all_said)
    if "own" in said or "kind" in said:
        return Kind.NAME
    return Kind.MARKER if "role" in said else _WORD_KINDS.get(said.get("word", ""), Kind.FACT)


def _rank(piece: Piece) -> tuple[Kind, int]:
    """Of two readings of the same words, the one that says more."""
    return piece.kind, len(piece.said.keys() - MERE_FRAMING) + ("step" in piece.said)


def _script(token: Token) -> int:
    """Alike for the letters of one alphabet, and for Han and kana."""
    return -1 if token.is_unspaced else ord(token.text[0]) >> 8 if token.text.isalpha() else -2
