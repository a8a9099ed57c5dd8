"""Divides a message into names, phrases and other words."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from bot.language.detection import Detection
from bot.language.languages import (
    all_languages,
    any_has,
    bases_in,
    bases_in_any_language,
    languages_with,
    likely_languages,
)
from bot.language.pieces import PIECE_COST, TIE, Kind, Piece, Text, heaviest
from bot.language.tokens import OPAQUE, Token, folded, tokenise
from bot.places import NameIndex
from bot.places.spans import Fit, Span
from bot.places.spelling.folding import words

_OF_DATES = {"until", "starting"}
_FIT_SHARE = {Fit.EXACT: 1, Fit.INFLECTED: 0.97, Fit.MISSPELT: 0.85}


class Sentence(Text):
    def __init__(self, text: str, index: NameIndex, saved: Collection[str]) -> None:
        super().__init__(text)
        self.index, self._saved = index, saved
        self._likely = likely_languages(index.network.settings.timezone)
        self._exact = index.spans.exact(text)
        detected = Detection(self, index, list(self._pieces_for(self._exact)))
        self.languages, self.is_foreign = detected.languages, detected.is_foreign
        self._inflecting = detected.inflecting
        self.bases = bases_in_any_language if self.is_foreign else bases_in(tuple(self._inflecting))
        names = list(self._names(detected.phrases))
        # Streets are named for dates, and "until" is often the word for "to": "до 8 Марта".
        ends = {name.end for name in names if name.end - name.start > 1}
        phrases = (p for p in detected.phrases if not (p.end in ends and p.said.keys() & _OF_DATES))
        self.pieces = self._filled(heaviest([*phrases, *names]))

    def is_listed(self, term: str, piece: Piece) -> bool:
        return any_has(self.languages, term, self.folded(piece))

    def is_place_word(self, text: str, terms: Iterable[str] = ("street", "landmark")) -> bool:
        """Names are in the network's language, whatever the sentence's."""
        languages = (*self.languages, *self._likely)
        return any(
            any_has(all_languages() if term == "street" else languages, term, text)
            for term in terms
        )

    def role_of_ending(self, word: str) -> str:
        languages = all_languages() if self.is_foreign else self._inflecting
        return next(filter(None, (language.role_of_ending(word) for language in languages)), "")

    def _names(self, phrases: Sequence[Piece]) -> Iterator[Piece]:
        spans = self._exact + self.index.spans.inexact(self.text, self.bases, self._may_be_typo)
        starting, ending = defaultdict(list), defaultdict(list)
        for phrase in phrases:
            starting[phrase.start].append(phrase)
            ending[phrase.end].append(phrase)
        for name in (*self._pieces_for(spans), *self._sites(starting), *self._own_names()):
            fit = name.span.fit if name.span else Fit.EXACT
            name.weight = self.length(name) * _FIT_SHARE[fit] - PIECE_COST + 2 * TIE
            if not name.span:
                name.weight += TIE  # a saved name comes before a stop's
            elif self._is_doubtful(name, starting):
                if fit is Fit.MISSPELT or not self._is_in_slot(name, starting, ending):
                    continue
                name.weight = self.length(name) - PIECE_COST + 2 * TIE
            elif self._hides_marker(name, starting, ending):
                name.weight -= 2 * PIECE_COST
            yield name

    def _may_be_typo(self, word: str) -> bool:
        return languages_with(folded(word)).isdisjoint(self.languages)

    def _pieces_for(self, spans: Iterable[Span]) -> Iterator[Piece]:
        starts, ends = self._edges
        for span in spans:
            if span.start in starts and span.end in ends:
                yield Piece(starts[span.start], ends[span.end], Kind.NAME, span=span)

    @cached_property
    def _edges(self) -> tuple[dict[int, int], dict[int, int]]:
        """The token that begins, and the one after that which ends, at each edge of a word."""
        tokens = self.tokens
        inside = {at for at, token in enumerate(tokens) if token.is_glued}
        return (
            {token.start: at for at, token in enumerate(tokens) if at not in inside},
            {token.end: at for at, token in enumerate(tokens, 1) if at not in inside},
        )

    def _sites(self, starting: dict[int, list[Piece]]) -> Iterator[Piece]:
        """Not the inn Zur Post for "zur Post", though "In der Au 3" is an address."""
        for site in self._pieces_for(
            self.index.site_spans(self.text, self.bases, self._may_be_typo)
        ):
            has_number = any(map(str.isdigit, self.typed(site.start, site.end)))
            if has_number or all(each.kind is not Kind.MARKER for each in starting[site.start]):
                yield site

    def _own_names(self) -> Iterator[Piece]:
        """Coordinates, stop ids, and the rider's saved places, in any case."""
        for at, token in enumerate(self.tokens):
            if token.text == OPAQUE:
                yield Piece(at, at + 1, Kind.NAME, (("opaque", "yes"),))
        for name in self._saved:
            wanted = tokenise(name)
            for start in range(len(self.tokens) - len(wanted) + 1) if wanted else ():
                typed = self.tokens[start : start + len(wanted)]
                if all(map(self._is_form_of, typed, wanted)):
                    yield Piece(start, start + len(wanted), Kind.NAME, (("saved", name),))

    def _is_form_of(self, typed: Token, wanted: Token) -> bool:
        if typed.simplified == wanted.simplified:
            return True
        if not self.languages or typed.text[:2] != wanted.text[:2]:
            return False
        return "".join(words(wanted.text)) in self.bases("".join(words(typed.text)))

    def _is_doubtful(self, name: Piece, starting: dict[int, list[Piece]]) -> bool:
        """A common word is not a place merely because some stop is called so."""
        if self.length(name) <= 2 + self.tokens[name.start].is_unspaced:
            return True
        if self.typed(name.start, name.end).isdecimal():
            return True
        reached = {name.start}
        for at in range(name.start, name.end):
            if at in reached:
                reached.update(phrase.end for phrase in starting[at] if "kind" not in phrase.said)
                reached.update([at + 1] * self.tokens[at].is_sign)
        return name.end in reached

    def _is_in_slot(
        self, name: Piece, starting: dict[int, list[Piece]], ending: dict[int, list[Piece]]
    ) -> bool:
        """Whether it stands where only a place can: "to By", "Nice to…"."""
        before, after = ending[name.start], starting[name.end]
        is_marked = any(each.kind is Kind.MARKER and "after" not in each.said for each in before)
        if any(each.kind is Kind.MARKER for each in after):
            return is_marked or name.start == 0 or any("after" in each.said for each in after)
        is_last = name.end == len(self.tokens) or self.tokens[name.end].is_sign
        is_timed = any(each.said.keys() & {"hour", "days_ahead", "weekday"} for each in after)
        is_last = is_last or any(self.is_listed("and", each) for each in after)
        return is_marked and (is_last or is_timed)

    def _hides_marker(
        self, name: Piece, starting: dict[int, list[Piece]], ending: dict[int, list[Piece]]
    ) -> bool:
        """After another name, "via Roma" is likelier a way than a street."""
        has_marker = any(phrase.kind is Kind.MARKER for phrase in starting[name.start])
        return has_marker and name.start > 0 and not ending[name.start]

    def _filled(self, chosen: Iterable[Piece]) -> list[Piece]:
        """With a piece for each word and sign that is left."""
        by_start = {piece.start: piece for piece in chosen}
        pieces: list[Piece] = []
        at = 0
        while at < len(self.tokens):
            token = self.tokens[at]
            if at in by_start:
                pieces.append(by_start[at])
            elif token.is_glued and pieces[-1].kind is Kind.WORD:
                pieces[-1].end += 1
            else:
                pieces.append(Piece(at, at + 1, Kind.SIGN if token.is_sign else Kind.WORD))
            at = pieces[-1].end
        return pieces
