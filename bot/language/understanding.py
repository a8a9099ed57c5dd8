"""Turns a message into a request: places first, then their roles, then the rest."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import dropwhile, groupby

from bot.language.candidates import Candidate, PlaceReader, Quality
from bot.language.facts import Facts, NamedLines
from bot.language.languages import likely_languages
from bot.language.mentions import read_place, with_suggestions
from bot.language.phrases import whole_matches
from bot.language.pieces import Kind, Piece
from bot.language.request import Intent, PlaceMention, Request, Step, Topic
from bot.language.roles import Casting, Places
from bot.language.sentence import Sentence
from bot.language.stretches import Role, find_stretches, negations
from bot.language.tokens import tidied, tokenise
from bot.language.when import moment, span_of_repetition
from bot.places import NameIndex
from bot.places.scoring import scale
from routing import Point

MAX_LENGTH = 500
_LONGEST_SMALL_TALK, _LONGEST_BARE_NAME = 50, 60
_LONGEST_SMALL_WORD = 4
_LINE_NUMBER = re.compile(r"[#№]?\d{1,4}[^\W\d]?|[a-z]", re.IGNORECASE)
_OF_A_LINE = {Topic.OPENS, Topic.CLOSES, Topic.RUNNING, Topic.DELAYS, Topic.CALLS_AT}
_ON_THE_WAY = {"missed", "missed_stop", "aboard", "wrong_vehicle"}
_CORRECTS = {"correction", "changes_reminder"}
_OF_A_STOP = {*_OF_A_LINE, Topic.PLATFORM, Topic.EXIT, Topic.STEP_FREE}


def understand(
    text: str,
    index: NameIndex,
    now: datetime,
    saved: Collection[str] = (),
    *,
    near: Point | None = None,
    anchor: datetime | None = None,
) -> Request:
    """Never fails, whatever the text.

    `saved` holds the names of the rider's places, `near` is where they are, and `anchor` is the
    time of their last journey, which a follow-up starts from.
    """
    text = tidied(text)
    if len(text) > MAX_LENGTH:
        return Request(Intent.UNKNOWN, place=PlaceMention(text))
    is_name = index.knows(text) or text.casefold() in saved
    if not is_name and (talk := _small_talk(text)):
        return Request(talk)
    is_asked = text.endswith(("?", "？"))
    text = text.rstrip("?!.。？！ ").lstrip("¿¡")
    if is_name:
        return _name_alone(read_place(text, index, saved, near), index)
    reading = _Reading(Sentence(text, index, saved), saved, near)
    request, facts = reading.request(), reading.facts
    is_asked |= not facts.flags.isdisjoint(("asks", "when"))
    if is_asked and request.repeat and not (request.remind or request.question):
        request = replace(request, repeat=frozenset())  # "is there a bus on Sundays?"
    is_refinement = request.intent is Intent.FOLLOW_UP or request.correction
    refined = anchor.astimezone(index.network.zone) if anchor and is_refinement else None
    local = index.network.localise(now)
    if facts.repeated_days or facts.until:
        first, last = span_of_repetition(facts, local.date())
        request = replace(request, repeat_from=first, repeat_until=last)
    when = moment(facts, local, refined)
    return replace(request, when=when) if when else request


def prepare(index: NameIndex, now: datetime) -> None:
    """Builds what a network's usual languages need, so that its first riders do not wait."""
    for language in likely_languages(index.network.settings.timezone):
        for term in ("from", "to", "at_time"):  # each wakes the languages that share the word
            for word in language.listed(term)[:1]:
                understand(f"xyzzy {word} plugh 8:30", index, now)
    understand("xyzzy plugh", index, now)  # in no language


def _small_talk(text: str) -> Intent | None:
    if len(text) > _LONGEST_SMALL_TALK and any(map(str.isalnum, text)):
        return None
    tokens = [token for token in tokenise(text) if not token.is_sign]
    if not tokens:
        return Intent.HELP if text in ("?", "？") else Intent.CHATTER
    readings = ([value for _, value in said] for said in whole_matches("small_talk", text, tokens))
    if not (kinds := min(readings, key=len, default=None)):
        return None
    return Intent[
        next(k for k in ("thanks", "help", "cancel", "greeting", "chatter") if k in kinds).upper()
    ]


def _is_irregular(facts: Facts) -> bool:
    if "monthly" in facts.flags:  # with no day, it may be a pass
        return bool(facts.weekdays or facts.repeat or facts.day_of_month)
    return bool(facts.repeat) and len(facts.clocks) > 1 and "correction" not in facts.flags


def _name_alone(mention: PlaceMention, index: NameIndex) -> Request:
    if (lines := _lines_meant(mention, index)) is not None:
        return Request(
            Intent.LINE, place=PlaceMention(mention.text), lines=lines, line_name=mention.text
        )
    return Request(Intent.PLACE if mention.is_found else Intent.UNKNOWN, place=mention)


def _lines_meant(mention: PlaceMention, index: NameIndex) -> tuple[int, ...] | None:
    """The lines that a name alone means, even none; or None if it is not meant as a line."""
    if mention.saved or mention.point or mention.here:
        return None
    text, matches = mention.text, mention.matches
    lines, is_stop = tuple(index.lines(text)), matches.score >= scale.LITERAL
    if _LINE_NUMBER.fullmatch(text):
        return None if is_stop and not lines else lines
    is_designation = any(map(str.isdigit, text)) or len(text) < 3
    # A line's long name is usually a street's, and then the stops along it come first.
    is_shown = any(index.network.lines[line].name.casefold() == text.casefold() for line in lines)
    like_a_stop = matches.sure if is_shown else matches.score >= scale.SURE
    return lines if lines and not is_stop and (is_designation or not like_a_stop) else None


class _Reading:
    def __init__(self, sentence: Sentence, saved: Collection[str], near: Point | None) -> None:
        self._sentence, self._index = sentence, sentence.index
        self._reader = PlaceReader(sentence, saved, near)
        stretches = find_stretches(sentence)
        self._negations = list(negations(sentence, stretches))
        ruled_out = {at for negation in self._negations for at in negation}
        self._ruled_out = [stretch for stretch in stretches if stretch.first in ruled_out]
        self._stretches = [stretch for stretch in stretches if stretch.first not in ruled_out]
        self._pieces = [piece for at, piece in enumerate(sentence.pieces) if at not in ruled_out]
        self.facts = Facts()
        for piece in self._pieces:
            if piece.said and "word" not in piece.said:
                self.facts.add(piece.all_said, self._typed([piece]), sentence.typed, self._index)

    def request(self) -> Request:
        if whole := self._as_one_name():
            self.facts = Facts()
            return whole
        reader, facts = self._reader, self.facts
        candidates = self._candidates()
        places = Casting(self._sentence, reader, facts).cast(self._without_lines(candidates))
        request = self._by_intent(places)
        if request.intent is Intent.UNKNOWN and "thanks" in self._sentence.pieces[0].said:
            return Request(Intent.THANKS)  # "thanks, that helped"
        remind_before = moves_reminder = None
        if {"changes_reminder", "moves"} <= facts.flags:
            moves_reminder, facts.shift = facts.shift, None
        elif "remind" in facts.flags and facts.shift is not None:
            remind_before, facts.shift = abs(facts.shift), None
        pieces = self._sentence.pieces
        negated = [each for each in self._negations if not self._is_replaced(each, places)]
        is_of_modes = (
            request.intent is Intent.DEPARTURES
            or facts.question in (*_OF_A_LINE, Topic.FARE)
            or facts.flags & {"missed", "aboard"}
            or facts.late
        )
        return replace(
            request,
            impossible_time=facts.impossible_time,
            options=facts.options,
            negated=tuple(self._typed(pieces[each.start : each.stop]) for each in negated),
            has_negation=any(piece.said.get("word") == "negation" for piece in pieces),
            correction=bool(facts.flags & _CORRECTS) or len(negated) < len(self._negations),
            replaced=self._replaced() if not negated else None,
            missed="missed" in facts.flags,
            missed_stop="missed_stop" in facts.flags,
            not_come="not_come" in facts.flags,
            aboard="aboard" in facts.flags,
            just_boarded="just_boarded" in facts.flags,
            wrong_vehicle="wrong_vehicle" in facts.flags,
            got_off="got_off" in facts.flags,
            late=facts.late,
            question=request.question or facts.question,
            lines=tuple(dict.fromkeys(line for named in facts.lines for line in named.lines)),
            line_name=", ".join(named.name for named in facts.lines),
            modes=frozenset(facts.modes if is_of_modes else ()),
            heading=facts.heading,
            remind="remind" in facts.flags,
            remind_before=remind_before,
            changes_reminder="changes_reminder" in facts.flags,
            moves_reminder=moves_reminder,
            repeat=facts.repeated_days,
            not_on=facts.days_left_out,
            is_irregular=_is_irregular(facts),
            every_weeks=facts.every_weeks,
            unread=tuple(self._unread_after_repetition(places)) if facts.repeat else (),
            only_if_disrupted="if_disrupted" in facts.flags,
            follow=facts.follow,
            mostly_unread=self._is_mostly_unread(request, places),
        )

    def _candidates(self) -> list[Candidate]:
        """Once markers give both ends, the other words need no looking up."""
        reader = self._reader
        marked = [
            each
            for stretch in self._stretches
            if stretch.role
            for each in reader.candidates(stretch)
        ]
        ends = {each.role for each in marked if each.is_whole_name or not each.stretch.is_weak}
        if {Role.ORIGIN, Role.DESTINATION} <= ends:
            return marked
        others = (
            each
            for stretch in self._stretches
            if not stretch.role
            for each in reader.candidates(stretch)
        )
        return sorted((*marked, *others), key=lambda each: each.pieces[0].start)

    def _is_replaced(self, negation: range, places: Places) -> bool:
        """Whether another place takes the part of the one ruled out: "from Harbour, not Market"."""
        stretch = next((each for each in self._ruled_out if each.first in negation), None)
        if stretch is None or not stretch.role:
            return stretch is not None and len(places.chosen) == 1
        return any(each.role is stretch.role for each in places.chosen)

    def _replaced(self) -> PlaceMention | None:
        named = (each for stretch in self._ruled_out for each in self._reader.candidates(stretch))
        return self._mention(next(named, None))

    def _as_one_name(self) -> Request | None:
        """ "Haus der Kunst" and "Yonge - Davis" have small words in them, but are no sentences."""
        text, pieces = self._sentence.text, self._sentence.pieces
        if len(pieces) < 2 or len(text) > _LONGEST_BARE_NAME:
            return None
        if not any(piece.kind is Kind.WORD for piece in pieces):
            return None
        if pieces[0].kind is Kind.MARKER or not all(map(self._may_be_in_name, pieces)):
            return None
        mention = self._reader.look_up(text)
        return _name_alone(mention, self._index) if mention.matches.sure else None

    def _may_be_in_name(self, piece: Piece) -> bool:
        if piece.kind is Kind.MARKER:
            return "dash" in piece.said or self._sentence.is_listed("weak", piece)
        return piece.kind is not Kind.FACT or not piece.said.keys() & {"hour", "intent", "question"}

    def _without_lines(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """A number with no marker is a line's in "12 to Harbour" and "85 at Finch"."""
        kept = []
        for each in candidates:
            text = self._typed(each.pieces)
            is_code = not each.role and len(each.pieces) == 1 and _LINE_NUMBER.fullmatch(text)
            if is_code and len(candidates) > 1 and (lines := self._index.lines(text)):
                self.facts.lines.append(NamedLines(text, tuple(lines)))
            else:
                kept.append(each)
        return kept

    def _by_intent(self, places: Places) -> Request:
        facts, mention = self.facts, self._mention
        self._find_board(places)
        if {"asks", "step_free"} <= facts.flags and not places.destination:
            facts.question, facts.flags = Topic.STEP_FREE, facts.flags - {"step_free"}
        origin, destination = self._end(places.origin), self._end(places.destination)
        via = mention(places.via)
        if origin and destination:
            if facts.clock and places.destination and self._is_venue(places.destination):
                facts.by = facts.by or "likely"  # "the dentist in Rockridge at 11, from Colma"
            return Request(
                Intent.JOURNEY, origin, destination, via=via, direction_assumed=places.assumed
            )
        if places.alone and not via and not self._is_a_place(places.alone):
            places.alone = None
        only = origin or destination or mention(places.alone)
        if facts.lines and (request := self._about_line(places, only)):
            return request
        if (
            facts.question in _OF_A_STOP
            and not origin
            and (not destination or facts.question is Topic.CALLS_AT)
        ):
            return Request(Intent.FOLLOW_UP, stop=only or via)
        if facts.intent is Intent.NEARBY:
            return Request(Intent.NEARBY, place=only)
        if not destination and self._is_board(places):
            return Request(Intent.DEPARTURES, place=only, towards=mention(places.towards))
        if places.alone and only:
            if (
                self._pieces[-1].said.get("role") == Role.DESTINATION.value
                and not places.alone.role
            ):
                return Request(Intent.JOURNEY, origin=only, via=via)  # "Market to"
            return self._with_one_place(places.alone, only, via)
        if only:
            destination = destination or mention(places.towards)
            return Request(Intent.JOURNEY, origin, destination, via=via)
        return self._with_no_place(via)

    def _is_venue(self, end: Candidate) -> bool:
        """Where something happens at a time, which is not so of where one lives or stays."""
        marker = end.stretch.marker
        is_lodging = marker is not None and "lives" in self._sentence.pieces[marker].said
        return end.role is Role.AT and not is_lodging

    def _find_board(self, places: Places) -> None:
        """The next bus "à Lyon" or "por Sol" is the next one at that stop."""
        if self.facts.intent is not Intent.DEPARTURES or len(places.chosen) != 1:
            return
        place = places.chosen[0]
        marker = place.stretch.marker
        if place is places.via or (
            marker is not None and "or_board" in self._sentence.pieces[marker].said
        ):
            places.alone, places.via, places.destination = place, None, None
            place.role = Role.AT

    def _is_a_place(self, alone: Candidate) -> bool:
        """Whether the only name, which no marker makes an end, is meant as one."""
        facts, pieces = self.facts, self._sentence.pieces
        if "own" in alone.pieces[0].said:
            return facts != Facts() or all(piece.kind >= Kind.ARTICLE for piece in pieces)
        if self._reader.quality(alone) > Quality.UNKNOWN:
            return True
        if lines := _lines_meant(self._reader.mention(alone), self._index):
            facts.lines.append(NamedLines(self._typed(alone.pieces), lines))
            return False
        if alone.role and (
            facts.intent or facts.lines or facts.question in _OF_A_STOP or "vehicle" in facts.flags
        ):
            return True
        is_follow_up = facts.question or facts.step or facts.late or facts.follow is not None
        if is_follow_up or facts.lines or facts.flags & {*_ON_THE_WAY, "remind", "lost"}:
            return False
        if "correction" in facts.flags and facts.clock and self._is_small_word(alone):
            return False  # "no, rather only at 2"
        first = alone.stretch.first - bool(alone.role)
        is_in_prose = any(piece.kind is Kind.COMMON for piece in pieces[:first])
        return not is_in_prose or facts.intent is Intent.NEARBY

    def _is_small_word(self, candidate: Candidate) -> bool:
        text = self._typed(candidate.pieces)
        return not candidate.role and text.islower() and len(text) <= _LONGEST_SMALL_WORD

    def _about_line(self, places: Places, only: PlaceMention | None) -> Request | None:
        facts = self.facts
        line = Request(Intent.LINE, place=PlaceMention(facts.lines[0].name))
        if only is None:
            is_follow_up = facts.flags & {*_ON_THE_WAY, "remind"} or facts.late or places.via
            return None if is_follow_up else replace(line, towards=self._mention(places.towards))
        if facts.question in _OF_A_LINE:
            return replace(line, stop=only)
        if not places.destination:
            return Request(Intent.DEPARTURES, place=only, towards=self._mention(places.towards))
        is_journey = facts.flags & {"want", "next", "last", "first"} or facts.intent or only.saved
        if (
            is_journey
            or "go" in self._pieces[0].said
            or not any(each.lines for each in facts.lines)
        ):
            return None
        return replace(line, stop=only, question=Topic.CALLS_AT)

    def _is_board(self, places: Places) -> bool:
        facts, place = self.facts, places.origin or places.alone
        if facts.intent is Intent.DEPARTURES:
            return not (
                places.alone and self._reader.mention(places.alone).saved and not places.alone.role
            )
        # "When does the next U-Bahn leave from…" needs no word for the vehicle that we know.
        is_of_vehicle = "vehicle" in facts.flags or (place and place.role and "next" in facts.flags)
        is_of_vehicle = is_of_vehicle or (places.origin and "anything" in facts.flags)
        if not place or not is_of_vehicle or places.via:
            return False
        if place is places.alone and not place.role:
            is_own = self._reader.mention(place).saved
            return (
                not is_own
                and "go" not in facts.flags
                and bool(facts.flags & {"when", "next", "last", "first"})
            )
        if facts.question in (Topic.FARE, Topic.DURATION) or facts.options:
            return False
        return place.role is Role.AT or "when" in facts.flags or not facts.flags & {"go", "want"}

    def _with_one_place(
        self, alone: Candidate, place: PlaceMention, via: PlaceMention | None
    ) -> Request:
        facts = self.facts
        is_asked_of_journey = facts.question or facts.flags & {"go", "on_foot"}
        if via or (is_asked_of_journey and not alone.role) or (place.saved and facts != Facts()):
            return Request(Intent.JOURNEY, destination=place, via=via)
        request = _name_alone(place, self._index)
        if request.intent is Intent.LINE:
            facts.lines.append(NamedLines(place.text, request.lines))
        elif self._is_guess(alone):
            whole = self._reader.look_up(self._typed(alone.stretch.pieces))
            return Request(Intent.PLACE if whole.is_found else Intent.UNKNOWN, place=whole)
        return request

    def _is_guess(self, alone: Candidate) -> bool:
        """One name among unknown words, with no marker to vouch for it, is asked about."""
        rest = [piece for piece in alone.stretch.pieces if piece not in alone.pieces]
        is_loose_fit = any(piece.span and piece.span.fit for piece in alone.pieces)
        is_vouched_for = alone.role or self.facts.intent
        has_strays = any(piece.kind is Kind.WORD for piece in rest)
        return not is_vouched_for and (
            has_strays or (is_loose_fit and not self._sentence.languages)
        )

    def _with_no_place(self, via: PlaceMention | None) -> Request:
        facts = self.facts
        if "on_foot" in facts.flags and facts.question in (Topic.DURATION, Topic.DISTANCE):
            facts.question, facts.flags = Topic.WALK, facts.flags - {"on_foot"}
        step = facts.step or (Step.LATER if "missed" in facts.flags else None)
        framing = {"want", "when", "next", "vehicle", "between", "asks", "anything"}
        said = replace(facts, flags=facts.flags - framing, modes=set())
        if any(piece.kind is Kind.WORD for piece in self._pieces):
            # A day or "go" among unknown words is talk of something else: the weather tomorrow.
            flags = said.flags - {"go", "correction"}
            said = replace(
                said, flags=flags, days_ahead=None, weekday=None, period=None, from_now=None
            )
            said = replace(said, weekdays=set(), until=None)
            if not via and said == Facts():
                return Request(Intent.UNKNOWN, place=PlaceMention(self._sentence.text))
        if via or self._negations or said != Facts():
            return Request(Intent.FOLLOW_UP, via=via, step=step)
        return Request(Intent.DEPARTURES if {"when", "vehicle"} <= facts.flags else Intent.CHATTER)

    def _is_mostly_unread(self, request: Request, places: Places) -> bool:
        if request.intent is Intent.UNKNOWN:
            return True
        used = {piece.start for candidate in places.chosen for piece in candidate.pieces}
        line_names = {named.name for named in self.facts.lines}
        unread = understood = 0.0
        for piece in self._pieces:
            is_line = line_names and self._typed([piece]) in line_names
            if piece.start in used or is_line or piece.kind is Kind.FACT:
                understood += 1
            elif piece.kind is Kind.MARKER:
                understood += piece.said["role"] != Role.AT.value
            elif piece.kind in (Kind.WORD, Kind.NAME):
                unread += 0.5 if self._sentence.tokens[piece.start].is_unspaced else 1
            elif piece.kind is Kind.ASIDE:
                unread += 2
        return unread > 0 and unread >= understood + bool(self.facts.question)

    def _unread_after_repetition(self, places: Places) -> Iterator[str]:
        used = {piece.start for candidate in places.chosen for piece in candidate.pieces}
        after = dropwhile(lambda piece: "repeat" not in piece.said, self._pieces)

        def is_read(piece: Piece) -> bool:
            return piece.start in used or piece.kind in (Kind.FACT, Kind.SIGN)

        for read, group in groupby(after, is_read):
            pieces = list(group)
            if not read and any(piece.kind is Kind.WORD for piece in pieces):
                yield self._typed(pieces)

    def _mention(self, candidate: Candidate | None) -> PlaceMention | None:
        return self._reader.mention(candidate) if candidate else None

    def _end(self, candidate: Candidate | None) -> PlaceMention | None:
        mention = self._mention(candidate)
        if candidate and mention and not candidate.stretch.is_weak:
            return with_suggestions(mention, self._index)
        return mention

    def _typed(self, pieces: Sequence[Piece]) -> str:
        return self._sentence.typed(pieces[0].start, pieces[-1].end)
