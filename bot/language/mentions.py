"""Looks up one place: a stop, a saved place, coordinates, "here" or "the airport"."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from weakref import WeakKeyDictionary

from bot.language.languages import all_languages, any_has, bases
from bot.language.phrases import whole_matches
from bot.language.request import PlaceMention
from bot.language.tokens import COORDINATES, tokenise
from bot.places import Match, Matches, NameIndex
from bot.places.scoring import scale
from bot.places.spelling.folding import literal, words
from routing import Place, Point
from routing.model.entities import Site

OFFERED = 8  # New York has six stations called 86 St
_HERE = "here"
_LONGEST_OWN_PHRASE = 40
_PLACES_OF_KIND = WeakKeyDictionary[NameIndex, dict[str, list[Place]]]()


def saved_name(text: str) -> str:
    """The name to save a place under: "Дом" and "家" are both "home"."""
    own = _said_alone("own", text)
    return own if own not in ("", _HERE) else " ".join(text.casefold().split())


def read_place(
    text: str, index: NameIndex, saved: Collection[str] = (), near: Point | None = None
) -> PlaceMention:
    """Reads a text that is one place and no more, such as the answer to "where from?"."""
    text = text.strip()
    if mention := coordinates(text) or _saved(text, saved):
        return mention
    if not index.knows(text):
        if own := _said_alone("own", text):
            return own_place(text, own, saved)
        if kind := _said_alone("kind", text):
            return place_of_kind(text, kind, index, near)
    return look_up(text, index, near)


def with_suggestions(end: PlaceMention, index: NameIndex) -> PlaceMention:
    """Only for what is surely meant as a place, or "brb" would be some stop's initials."""
    return end if end.is_found else PlaceMention(end.text, index.suggest(end.text, OFFERED))


def look_up(text: str, index: NameIndex, near: Point | None) -> PlaceMention:
    return PlaceMention(text, index.match(text, near=near, limit=OFFERED, runners_up=False))


def coordinates(text: str) -> PlaceMention | None:
    if not (found := COORDINATES.fullmatch(text.strip("()"))):
        return None
    lat, lon = (float(found[part].replace("−", "-")) for part in ("lat", "lon"))
    if abs(lat) > 90:  # Chinese maps put the longitude first
        lat, lon = lon, lat
    return PlaceMention(text, point=Point(lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None)


def own_place(text: str, own: str, saved: Collection[str]) -> PlaceMention:
    """Here; or home or work, in whichever language it was saved."""
    if own == _HERE:
        return PlaceMention(text, here=True)
    return PlaceMention(text, saved=next((name for name in saved if saved_name(name) == own), own))


def place_of_kind(text: str, kind: str, index: NameIndex, near: Point | None) -> PlaceMention:
    """ "The airport" is any stop with a word for an airport in its name, in any language."""
    by_name, places = look_up(text, index, near), _places_of_kind(kind, index)
    if not places or by_name.matches.score >= scale.PLAIN - scale.MARGIN:
        return by_name
    if by_name.matches.sure and by_name.matches.matches[0].place in places:
        return by_name
    named = [match.place for match in by_name.matches.matches if match.score >= scale.SURE]
    ordered: list[Place | Site] = [place for place in named if place in places]
    ordered += [place for place in (*places, *named) if place not in ordered]
    matches = tuple(Match(place, scale.PARTIAL) for place in ordered[:OFFERED])
    # Others of the kind may be landmarks, with no stop named after them.
    rivals = [place for place in named if not _is_street(place.name)]
    is_only_one = len(places) == 1 and all(place in places for place in rivals)
    return PlaceMention(text, Matches(is_only_one, matches))


def _places_of_kind(kind: str, index: NameIndex) -> list[Place]:
    """The busiest first. Airport Road is not the airport, nor Airport East if there is Airport."""
    known = _PLACES_OF_KIND.setdefault(index, {})
    if kind not in known:
        phrases = [
            phrase
            for language in all_languages()
            for phrase in language.listed("kind", kind)
            if "*" not in phrase and phrase not in language.listed("any_stop")
        ]
        found = {place for phrase in phrases for place in index.spans.containing(phrase)}
        places = [index.network.places[place] for place in sorted(found)]
        proper = [place for place in places if not _is_street(place.name)]
        bare = {literal(phrase) for phrase in phrases}
        so_called = [place for place in proper if literal(place.name) in bare]
        known[kind] = sorted(so_called or proper, key=lambda place: -place.calls)
    return known[kind]


def _is_street(name: str) -> bool:
    tokens = [token.text for token in tokenise(name) if not token.is_sign]
    return any(any_has(all_languages(), "street", word) for word in {*tokens[:1], *tokens[-1:]})


def _saved(text: str, saved: Collection[str]) -> PlaceMention | None:
    if not saved:
        return None
    forms = {literal(text), literal(saved_name(text))} - {""}
    tokens = tokenise(text)
    if len(tokens) > 1 and any_has(all_languages(), "article", tokens[0].text):
        forms.add(literal(text[tokens[1].start :]))
    exact = (name for name in saved if literal(saved_name(name)) in forms)
    inflected = (
        name for name in saved if not text.isascii() and _is_case_of(words(text), words(name))
    )
    name = next(exact, "") or next(inflected, "")
    return PlaceMention(text, saved=name) if name else None


def _is_case_of(typed: Sequence[str], name: Sequence[str]) -> bool:
    """As "дачи" is of "дача"."""
    return 0 < len(typed) == len(name) and all(
        word == base or base in bases(word, all_languages())
        for word, base in zip(typed, name, strict=True)
    )


@lru_cache(maxsize=1024)
def _said_alone(key: str, text: str) -> str:
    """Which own place or kind of place the whole text is, if any."""
    if len(text) > _LONGEST_OWN_PHRASE:
        return ""
    tokens = [token for token in tokenise(text) if not token.is_sign]
    return next((dict(said)[key] for said in whole_matches(f"{key}_alone", text, tokens)), "")
