"""Decides which places each stretch of a sentence names."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, auto

from bot.language.mentions import OFFERED, coordinates, look_up, own_place, place_of_kind
from bot.language.pieces import Kind, Piece
from bot.language.request import PlaceMention
from bot.language.sentence import Sentence
from bot.language.stretches import Role, Stretch, is_apart, role_by_ending
from bot.places import Matches
from bot.places.scoring import scale
from bot.places.spans import Fit
from routing import Point

_MAX_LOOK_UPS = 8
_LEAST_IN_A_SENTENCE = 82  # what a whole word of a long name scores
_NEIGHBOURS = 3  # words to either side of a name that may show it to be part of another
_SHORTEST_PART = 4  # letters


class Quality(IntEnum):
    UNKNOWN = auto()  # nothing fits, or only a guess
    LIKELY = auto()  # words of some name, or a kind of place
    NAMED = auto()  # a whole name


@dataclass(slots=True)
class Candidate:
    """A place that the sentence may name. Unless that is plain, it is looked up only if needed."""

    stretch: Stretch
    pieces: Sequence[Piece]
    role: Role | None
    mention: PlaceMention | None = None
    is_whole_name: bool = False

    def overlaps(self, other: "Candidate") -> bool:
        return (
            self.pieces[0].start < other.pieces[-1].end
            and other.pieces[0].start < self.pieces[-1].end
        )

    @property
    def is_fragment(self) -> bool:
        """Some of a stretch's words, which are not a whole name."""
        return not self.is_whole_name and len(self.pieces) < len(self.stretch.pieces)


class PlaceReader:
    """For one message. No name is looked up twice, and only a few are at all."""

    def __init__(self, sentence: Sentence, saved: Collection[str], near: Point | None) -> None:
        self._sentence, self._saved, self._near = sentence, saved, near
        self._index = sentence.index
        self._looked_up: dict[str, PlaceMention] = {}

    def candidates(self, stretch: Stretch) -> list[Candidate]:
        pieces = stretch.pieces
        names = [piece for piece in pieces if _is_name(piece)]
        if len(pieces) == 1 and names:
            return [self._named(stretch, names[0], is_marked=True)]
        whole = Candidate(stretch, pieces, stretch.role)
        if (stretch.role and not names) or self._is_crossing(pieces):
            return [whole]
        if (
            self._may_be_longer_name(stretch, names)
            and self.mention(whole).matches.score >= scale.SURE
        ):
            return [whole]
        parts = list(self._parts(stretch, names))
        if not stretch.role:
            if len(parts) == 1 and parts[0].pieces == pieces:
                return [whole]
            return parts if any(part.is_whole_name for part in parts) else [whole, *parts]
        return self._nearest_marker(stretch, parts) or [whole]

    def mention(self, candidate: Candidate) -> PlaceMention:
        if candidate.mention is None:
            read = self._read_name if candidate.is_whole_name else self._read_words
            candidate.mention = read(candidate.pieces)
        return candidate.mention

    def is_saved(self, candidate: Candidate) -> bool:
        return self.mention(candidate).saved in self._saved

    def quality(self, candidate: Candidate) -> Quality:
        if candidate.is_whole_name:
            return Quality.NAMED
        mention = self.mention(candidate)
        is_likely = (
            mention.is_sure and candidate.role
        ) or mention.matches.score >= _LEAST_IN_A_SENTENCE
        return Quality.LIKELY if is_likely else Quality.UNKNOWN

    def look_up(self, text: str) -> PlaceMention:
        if self._index.knows(text):
            return look_up(text, self._index, self._near)
        if text not in self._looked_up and len(self._looked_up) < _MAX_LOOK_UPS:
            self._looked_up[text] = look_up(text, self._index, self._near)
        return self._looked_up.get(text) or PlaceMention(text)

    def _named(self, stretch: Stretch, name: Piece, *, is_marked: bool) -> Candidate:
        role = (stretch.role if is_marked else None) or role_by_ending(self._sentence, name)
        return Candidate(stretch, [name], role, is_whole_name=True)

    def _may_be_longer_name(self, stretch: Stretch, names: Sequence[Piece]) -> bool:
        """As "Union" may be the start of "Union Square", or of a slip for it."""
        others = [piece for piece in stretch.pieces if piece not in names]
        if not names or len(others) > _NEIGHBOURS:
            return False
        if len(names) > 1 and any(piece.kind is Kind.WORD for piece in others):
            return all(
                piece.kind is not Kind.WORD or not self._text([piece]).isalpha() for piece in others
            )
        return bool(others) or not any(name.said for name in names)

    def _parts(self, stretch: Stretch, names: Sequence[Piece]) -> Iterator[Candidate]:
        """The whole names in a stretch, and runs of words that some name has in that order."""
        runs: list[list[Piece]] = []
        for piece in stretch.pieces:
            if piece.kind not in (Kind.NAME, Kind.WORD, Kind.STOP_WORD):
                continue
            if runs and self._continues(runs[-1][-1], piece):
                runs[-1].append(piece)
            else:
                runs.append([piece])
        for run in runs:
            inner = [piece for piece in run if piece in names]
            part = Candidate(stretch, run, None)
            if inner and (len(run) == 1 or self.mention(part).matches.score < scale.SURE):
                for name in inner:
                    if not self._is_part_of_another(stretch, name, is_alone=len(names) == 1):
                        yield self._named(stretch, name, is_marked=False)
            elif inner or self._is_telling(run, is_beside_name=bool(names)):
                yield part

    def _continues(self, left: Piece, right: Piece) -> bool:
        if (
            left.end != right.start
            or is_apart(self._sentence, left, right)
            or (_is_name(left) and _is_name(right))
        ):
            return False
        return self._index.spans.runs_on(self._sentence.typed(left.start, right.end))

    def _is_telling(self, run: Sequence[Piece], *, is_beside_name: bool) -> bool:
        text, token = self._text(run), self._sentence.tokens[run[0].start]
        if len(run) > 1 or "kind" in run[0].said:
            return any(piece.kind is not Kind.STOP_WORD for piece in run)
        if run[0].kind is not Kind.WORD or len(text) < _SHORTEST_PART or token.is_unspaced:
            return False
        is_last_of_two = is_beside_name and len(self._sentence.pieces) == 2
        return is_last_of_two or self._index.spans.has_word(text)

    def _nearest_marker(self, stretch: Stretch, parts: list[Candidate]) -> list[Candidate]:
        """The marker is for the whole name nearest to it. The other words are let go."""
        named = [part for part in parts if part.is_whole_name]
        if not named:
            return []
        is_after = stretch.marker is not None and stretch.marker > stretch.first
        nearest = named[-1 if is_after else 0]
        rest = stretch.pieces[:: -1 if is_after else 1]
        skipped = rest[: rest.index(nearest.pieces[0])]
        is_crossing = len(named) > 1 and all(self._is_street(part.pieces[0]) for part in named)
        if is_crossing or any(map(_is_name, skipped)):
            return []
        nearest.role = stretch.role
        return named

    def _is_crossing(self, pieces: Sequence[Piece]) -> bool:
        """ "Mill Lane corner of Back Lane" is neither street's stop."""
        if len(pieces) != 3 or pieces[1].kind is not Kind.COMMON:
            return False
        is_joined = self._sentence.is_listed("joiner", pieces[1])
        return is_joined and all(piece.span and self._is_street(piece) for piece in pieces[::2])

    def _is_street(self, name: Piece) -> bool:
        return self._sentence.is_place_word(self._sentence.tokens[name.end - 1].text, ["street"])

    def _is_part_of_another(self, stretch: Stretch, name: Piece, *, is_alone: bool) -> bool:
        """Whether the words around a name make it another place's, as in "Harbour Hotel".

        Words that only add to it, as in "Dresden Sachsen", are let go.
        """
        sentence, at = self._sentence, stretch.pieces.index(name)
        is_unspaced = sentence.tokens[name.start].is_unspaced
        is_generic = "own" in name.said or (
            not is_unspaced
            and name.end - name.start == 1
            and sentence.is_place_word(sentence.folded(name))
        )
        for side in (stretch.pieces[:at][::-1], stretch.pieces[at + 1 :]):
            neighbours = list(self._neighbours(name, side, _NEIGHBOURS * (1 + is_unspaced)))
            if any(self._shows_place(name, other, other is neighbours[-1]) for other in neighbours):
                return True
            if neighbours and neighbours[0] is side[0] and side[0].kind is Kind.WORD:
                is_before = side[0].start < name.start
                is_modified = is_generic and (is_before or is_unspaced)
                if is_alone and (is_modified or self._looks_like_name(side[0])):
                    return True
        return False

    def _neighbours(self, name: Piece, side: Sequence[Piece], most: int) -> Iterator[Piece]:
        """Up to the next name, or "and"."""
        for at, piece in enumerate(side[:most]):
            if _is_name(piece) or self._sentence.is_listed("and", piece):
                return
            if is_apart(
                self._sentence,
                *sorted((side[at - 1] if at else name, piece), key=lambda each: each.start),
            ):
                return
            if at + 1 < len(side) and _is_name(side[at + 1]) and piece.kind is not Kind.NAME:
                return  # it is as near to that name
            if not self._sentence.is_listed("stop", piece) and piece.kind is not Kind.STOP_WORD:
                yield piece

    def _shows_place(self, name: Piece, other: Piece, is_last: bool) -> bool:
        sentence = self._sentence
        token = sentence.tokens[other.end - 1]
        if "kind" in other.said or sentence.tokens[other.start].text.isdecimal():
            return True
        if not token.is_unspaced:
            return other.kind is Kind.WORD and sentence.is_place_word(token.text)
        # These scripts put the kind of place last.
        so_far = "".join(each.simplified for each in sentence.tokens[name.end : other.end])
        as_typed = "".join(each.text for each in sentence.tokens[name.end : other.end])
        is_word = is_last or not sentence.is_place_word(token.simplified)  # not the 城 of 城际
        return bool(so_far) and is_word and any(map(sentence.is_place_word, {so_far, as_typed}))

    def _looks_like_name(self, word: Piece) -> bool:
        text = self._text([word])
        is_capitalised = word.start > 0 and text.istitle()
        return is_capitalised or (len(text) > 2 and self._index.spans.has_word(text))

    def _read_name(self, pieces: Sequence[Piece]) -> PlaceMention:
        name, text = pieces[0], self._text(pieces)
        if "saved" in name.said:
            return PlaceMention(text, saved=name.said["saved"])
        if "own" in name.said:
            return own_place(text, name.said["own"], self._saved)
        if not name.span:
            return coordinates(text) or self.look_up(text)
        if not name.span.spellings or self._index.knows(text):
            return self._read_words(pieces)
        if len(name.span.spellings) > 1 and name.span.fit is Fit.EXACT:
            return self.look_up(text)
        found = [self.look_up(spelling).matches for spelling in name.span.spellings[:OFFERED]]
        places = {match.place: match for matches in found for match in matches.matches}
        sure = all(each.sure for each in found) and (len(found) == 1 or len(places) == 1)
        return PlaceMention(text, Matches(sure, tuple(places.values())[:OFFERED]))

    def _read_words(self, pieces: Sequence[Piece]) -> PlaceMention:
        text = self._text(pieces)
        if len(pieces) == 1 and "kind" in pieces[0].said:
            return place_of_kind(text, pieces[0].said["kind"], self._index, self._near)
        mention = self.look_up(text)
        if mention.matches.sure or self._sentence.tokens[pieces[0].start].is_unspaced:
            return mention
        # "остановки Рынок", "do nádraží": without the word for a stop, and without case endings.
        proper = [piece for piece in pieces if piece.kind is not Kind.STOP_WORD] or pieces
        plain = self._index.spans.uninflected(self._text(proper), self._sentence.bases)
        if self._sentence.languages and plain != self._index.spans.uninflected(text, lambda _: ()):
            other = self.look_up(plain)
            if other.matches.score > max(mention.matches.score, scale.SURE):
                return replace(other, text=text)
        return mention

    def _text(self, pieces: Sequence[Piece]) -> str:
        text = self._sentence.typed(pieces[0].start, pieces[-1].end)
        rest = self._sentence.text[self._sentence.tokens[pieces[-1].end - 1].end :]
        is_open = text.count("(") + text.count("（") > text.count(")") + text.count("）")
        return text + rest[:1] if is_open and rest[:1] in ")）" else text


def _is_name(piece: Piece) -> bool:
    return piece.kind is Kind.NAME and "kind" not in piece.said
