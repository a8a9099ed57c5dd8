"""Gathers a sentence's pieces into the stretches that may each name a place, with their markers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from bot.language.pieces import MERE_FRAMING, Kind, Piece
from bot.language.sentence import Sentence
from bot.places.spans import Fit
from bot.places.spelling.folding import words

_NAMING = (Kind.NAME, Kind.WORD, Kind.STOP_WORD)
_AS_THEY_ARE = (*_NAMING, Kind.SIGN)
_NAME_PARTS = (Kind.WORD, Kind.NAME)
_SIGNS_IN_NAMES = frozenset("/&#№()·・+")
_SIGNS_AROUND_NAMES = frozenset(':"“”«»„「」『』()')
_LONGEST_ABBREVIATION = 4
_NEGATION_REACH = 5  # pieces


class Role(Enum):
    ORIGIN = "origin"
    DESTINATION = "destination"
    VIA = "via"
    TOWARDS = "towards"
    AT = "at"


@dataclass(slots=True)
class Stretch:
    first: int  # among the sentence's pieces
    pieces: list[Piece]
    role: Role | None = None
    marker: int | None = None  # the piece that gives the role, unless a case ending does
    is_weak: bool = False  # the marker has other uses, so what is behind it may be no name

    @property
    def stop(self) -> int:
        return self.first + len(self.pieces)


def find_stretches(sentence: Sentence) -> list[Stretch]:
    _restore_names(sentence)
    _mark_second_end(sentence)
    pieces, at = sentence.pieces, 0
    stretches: list[Stretch] = []
    while at < len(pieces):
        if pieces[at].kind not in _NAMING:
            at += 1
            continue
        stop = at + 1
        while further := _continuation(sentence, at, stop):
            stop = further
        stretch = Stretch(at, pieces[at:stop])
        if any(piece.kind is not Kind.STOP_WORD for piece in stretch.pieces):
            _give_role(sentence, stretch)
            stretches.append(stretch)
        at = stop
    return stretches


def _restore_names(sentence: Sentence) -> None:
    """Takes back the phrases that turn out to be part of a name, as "GO" is of "Finch GO"."""
    pieces = sentence.pieces
    pending = [at for at, piece in enumerate(pieces) if piece.kind not in _AS_THEY_ARE][::-1]
    while pending:
        piece = pieces[at := pending.pop()]
        if piece.kind not in _AS_THEY_ARE and _is_part_of_name(sentence, at):
            pieces[at] = Piece(piece.start, piece.end, Kind.WORD)
            pending += [at - 1] * (at > 0)


def _is_part_of_name(sentence: Sentence, at: int) -> bool:
    pieces, piece = sentence.pieces, sentence.pieces[at]
    left = pieces[at - 1] if at else None
    right = pieces[at + 1] if at + 1 < len(pieces) else None
    joins = [_joins(sentence, left, piece, left), _joins(sentence, piece, right, right)]
    if piece.kind in (Kind.MARKER, Kind.NEGATION):
        is_open = any(each and each.kind is Kind.WORD for each in (left, right))
        return all(joins) and is_open and sentence.is_listed("weak", piece)
    if any(joins):
        return True
    if piece.kind is not Kind.FACT and left and left.kind in _NAMING:
        tokens = sentence.tokens
        gap = sentence.text[tokens[left.end - 1].end : tokens[piece.start].start]
        return gap.strip() != "" and " " not in gap  # "King's", "Stratford-on-Avon"
    # "to Friday Market" does not go to Market.
    is_between = (
        left and left.kind in (Kind.MARKER, Kind.ARTICLE) and right and right.kind in _NAMING
    )
    if not (is_between and right and piece.kind is not Kind.ARTICLE and "code" not in piece.said):
        return False
    is_day = piece.said.keys() & {"weekday", "period"} and piece.end - piece.start == 1
    if is_day and left and left.said.get("role") == Role.DESTINATION.value:
        return True
    return all(sentence.typed(each.start, each.end).istitle() for each in (piece, right))


def _joins(sentence: Sentence, left: Piece | None, right: Piece | None, name: Piece | None) -> bool:
    if not (left and right and name) or name.kind not in _NAME_PARTS:
        return False
    if name.kind is Kind.NAME and (not name.span or sentence.tokens[name.start].is_unspaced):
        return False
    if right is name and left.kind is Kind.ARTICLE and name.kind is Kind.NAME:
        return False
    return sentence.index.spans.runs_on(sentence.typed(left.start, right.end))


def _mark_second_end(sentence: Sentence) -> None:
    """After "between", the "and" marks the destination."""
    pieces = sentence.pieces
    first = next((at for at, piece in enumerate(pieces) if "between" in piece.said), None)
    if first is not None and pieces[first].kind is Kind.MARKER:
        for at, piece in enumerate(pieces[first + 2 :], first + 2):
            if sentence.is_listed("and", piece):
                pieces[at] = Piece(piece.start, piece.end, Kind.MARKER, (("role", "destination"),))
                return


def _continuation(sentence: Sentence, first: int, stop: int) -> int | None:
    """Where the stretch ends if it takes in one more name or word; None if it cannot."""
    pieces = sentence.pieces
    if stop < len(pieces) and pieces[stop - 1].kind is pieces[stop].kind is Kind.WORD:
        return stop + 1
    ahead = next((at for at in range(stop, len(pieces))[:3] if pieces[at].kind in _NAMING), None)
    if ahead is None or "role" in pieces[ahead].said or "role" in pieces[stop - 1].said:
        return None
    left, right = pieces[stop - 1], pieces[ahead]
    for at in range(stop, ahead):
        is_second_article = at > stop and pieces[at].kind is Kind.ARTICLE
        if not (is_second_article or _is_link(sentence, pieces[first:stop], pieces[at], right)):
            return None
    is_spaced_hangul = (
        ahead == stop and left.kind is Kind.STOP_WORD and is_apart(sentence, left, right)
    )
    return None if is_spaced_hangul else ahead + 1


def is_apart(sentence: Sentence, left: Piece, right: Piece) -> bool:
    """Whether a space parts them, in a script that needs none."""
    before, after = sentence.tokens[left.end - 1], sentence.tokens[right.start]
    return before.is_unspaced and after.is_unspaced and before.end < after.start


def _is_link(sentence: Sentence, so_far: Sequence[Piece], link: Piece, right: Piece) -> bool:
    """Whether a sign or small word between two words is within one name."""
    left = so_far[-1]
    text, last_word = sentence.folded(link), sentence.tokens[left.end - 1].text
    if link.kind is Kind.SIGN:
        if text == ",":  # "Landstrasse 12, Schaan"
            return len(so_far) > 1 and left.kind is Kind.WORD and last_word[0].isdigit()
        is_abbreviated = text == "." and len(last_word) <= _LONGEST_ABBREVIATION
        is_abbreviated |= text == "." and sentence.tokens[right.start].text[0].isdigit()
        return text in _SIGNS_IN_NAMES or is_abbreviated
    if text == "-":  # "Line 9-bis"
        return not sentence.tokens[left.start].is_unspaced and Kind.WORD in (left.kind, right.kind)
    if not (sentence.is_listed("joiner", link) or sentence.is_listed("and", link)):
        return False
    if link.kind is not Kind.MARKER or sentence.is_place_word(last_word):
        return True
    if left.kind is Kind.STOP_WORD or "kind" in left.said:
        return _marker_before(sentence, sentence.pieces.index(so_far[0])) is not None
    typed = sentence.typed(left.start, left.end)
    is_namelike = sentence.index.spans.has_word(typed) or (left.start > 0 and typed.istitle())
    return left.kind is right.kind is Kind.WORD and is_namelike


def _give_role(sentence: Sentence, stretch: Stretch) -> None:
    pieces = sentence.pieces
    marker = _marker_after(sentence, stretch.stop)
    if marker is None:
        marker = _marker_before(sentence, stretch.first)
    ending = role_by_ending(sentence, stretch.pieces[-1])
    if marker is None:
        stretch.role = Role(own) if (own := stretch.pieces[0].said.get("role")) else None
        return
    said = pieces[marker].said
    stretch.marker, stretch.is_weak = marker, sentence.is_listed("weak", pieces[marker])
    stretch.role = Role.AT if "or_at" in said and ending is Role.AT else Role(said["role"])
    if stretch.role is Role.AT and 2 <= marker < stretch.first:
        before, person = pieces[marker - 2 : marker]
        if before.said.get("role") == Role.DESTINATION.value and "person" in person.said:
            stretch.role = Role.DESTINATION  # "come to me in Colma"


def role_by_ending(sentence: Sentence, name: Piece) -> Role | None:
    if not (name.span and name.span.fit is Fit.INFLECTED):
        return None
    last_word = words(sentence.typed(name.start, name.end))[-1]
    return Role(role) if (role := sentence.role_of_ending(last_word)) else None


def _marker_before(sentence: Sentence, first: int) -> int | None:
    for at in range(first - 1, -1, -1):
        piece = sentence.pieces[at]
        if piece.kind is Kind.MARKER and "after" not in piece.said:
            return at
        if piece.kind is not Kind.ARTICLE and sentence.folded(piece) not in _SIGNS_AROUND_NAMES:
            break
    return None


def _marker_after(sentence: Sentence, stop: int) -> int | None:
    for at, piece in enumerate(sentence.pieces[stop : stop + 3], stop):
        if piece.kind is Kind.MARKER and "after" in piece.said:
            return at
        if sentence.folded(piece) not in _SIGNS_AROUND_NAMES:
            break
    return None


def negations(sentence: Sentence, stretches: Sequence[Stretch]) -> Iterator[range]:
    """The pieces of each negation that no option took in, with the place or phrase it rules out."""
    pieces = sentence.pieces
    stretch_at = {at: each for each in stretches for at in range(each.first, each.stop)}
    for at, piece in enumerate(pieces):
        if piece.kind is not Kind.NEGATION:
            continue
        step = -1 if "after" in piece.said else 1
        for other in range(at + step, at + step * (_NEGATION_REACH + 1), step):
            if not 0 <= other < len(pieces):
                break
            target, stretch = pieces[other], stretch_at.get(other)
            if stretch or (target.kind is Kind.FACT and target.said.keys() - MERE_FRAMING):
                first, stop = (stretch.first, stretch.stop) if stretch else (other, other + 1)
                yield range(min(at, first), max(at + 1, stop))
                break
            if target.kind not in (Kind.MARKER, Kind.ARTICLE, Kind.FACT, Kind.STOP_WORD):
                break
