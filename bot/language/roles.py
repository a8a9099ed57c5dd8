"""Chooses, among the places that a sentence may name, its origin, destination and the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from bot.language.candidates import Candidate, PlaceReader, Quality
from bot.language.cues import Cues
from bot.language.facts import Facts
from bot.language.pieces import Kind
from bot.language.sentence import Sentence
from bot.language.stretches import Role


@dataclass(slots=True)
class Places:
    origin: Candidate | None = None
    destination: Candidate | None = None
    via: Candidate | None = None
    towards: Candidate | None = None
    alone: Candidate | None = None  # the only place, if nothing makes it an end
    assumed: bool = False  # which end is which
    loose: list[Candidate] = field(default_factory=list)  # no marker makes these an end

    @property
    def chosen(self) -> list[Candidate]:
        all_of_them = (self.origin, self.destination, self.via, self.towards, self.alone)
        return [candidate for candidate in all_of_them if candidate]


class Casting:
    def __init__(self, sentence: Sentence, reader: PlaceReader, facts: Facts) -> None:
        self._sentence, self._reader, self._facts = sentence, reader, facts
        self._cues = Cues(sentence)

    def cast(self, candidates: Sequence[Candidate]) -> Places:
        candidates = self._without_described(candidates)

        def marked(*roles: Role) -> Candidate | None:
            return self._best([each for each in candidates if each.role in roles], candidates)

        places = Places(marked(Role.ORIGIN), marked(Role.DESTINATION), marked(Role.VIA))
        places.towards = marked(Role.TOWARDS)
        places.loose = [each for each in candidates if each.role in (None, Role.AT)]
        if places.origin or places.destination:
            # The "Indonesia" of "Grand Indonesia to Kota" is not where the journey starts.
            places.loose = [
                each
                for each in places.loose
                if not (each.is_fragment and self._is_inside(each, places.loose))
            ]
        if places.destination and self._is_no_place(places.destination, places):
            places.destination = None
        self._find_direction(places)
        if places.destination and not places.origin:
            self._find_origin(places, candidates)
        elif places.origin and not places.destination:
            self._find_destination(places, candidates)
        elif not places.origin:
            self._without_markers(places)
        self._follow_cues(places)
        places.assumed |= self._may_misread_markers(places)
        return places

    def _without_described(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """ "The station in Colma" is Colma, and so is "my office in Colma" if none is saved."""
        kept = list(candidates)
        stops = [each for each in candidates if each.pieces[0].span and each.role is not Role.VIA]
        for first, name in pairwise(candidates):
            is_placed = name.role is Role.AT or (len(stops) > 1 and not self._is_firm(name))
            is_next = name.stretch.first == first.stretch.stop + 1
            if is_next and is_placed and name.pieces[0].span and self._is_generic(first):
                name.role = first.role or Role.AT
                kept.remove(first)
        return kept

    def _is_generic(self, candidate: Candidate) -> bool:
        said = candidate.pieces[0].said if len(candidate.stretch.pieces) == 1 else {}
        if said.get("own") in ("home", "work"):
            return not self._reader.is_saved(candidate)
        if candidate.role and not candidate.is_whole_name and len(candidate.pieces) == 1:
            is_lower_case = not self._is_capitalised(candidate)
            if is_lower_case and self._cues.has_cue(candidate.pieces):
                return True  # "from the meeting in Colma"
        return said.get("kind") in ("station", "bus_station", "centre")

    def _is_no_place(self, end: Candidate, places: Places) -> bool:
        """As in "need to pick up my son in Colma" and "to my mum in Colma": Colma says where."""
        if end.is_whole_name or self._is_capitalised(end):
            return False
        named = [each for each in places.loose if each.is_whole_name]
        is_verb = places.origin and end.stretch.is_weak and any(each.role for each in named)
        is_errand = any(map(self._is_goal, named)) and self._cues.has_cue(end.pieces)
        return bool(is_verb or is_errand) and self._reader.quality(end) is Quality.UNKNOWN

    def _is_goal(self, candidate: Candidate) -> bool:
        return (
            candidate.is_whole_name
            and not self._is_firm(candidate)
            and self._cues.lean(candidate.pieces) > 0
        )

    def _is_firm(self, candidate: Candidate) -> bool:
        """Whether its marker can mean nothing but its role, as "à" can only after "aller"."""
        marker, pieces = candidate.stretch.marker, self._sentence.pieces
        if candidate.role in (None, Role.AT):
            return False
        if marker is None or not pieces[marker].said.keys() & {"or_at", "or_board"}:
            return True
        verb = marker + 1 if "after" in pieces[marker].said else marker - 1
        if candidate.role is not Role.DESTINATION or not 0 <= verb < len(pieces):
            return False
        said = pieces[verb].said
        return bool(said.keys() & {"go", "want"}) or said.get("role") == Role.DESTINATION.value

    def _follow_cues(self, places: Places) -> None:
        """Where markers leave the direction open, the rest of each place's clause may tell."""
        origin, destination, facts = places.origin, places.destination, self._facts
        is_going = not facts.intent and facts.flags & {"go", "want"}
        if origin and destination:
            firm = [each for each in (origin, destination) if self._is_firm(each)]
            if firm and origin.role is not destination.role:
                return
            first, second = (self._cues.lean(each.pieces) for each in (origin, destination))
            if len(firm) == 1 and origin.role is Role.DESTINATION:
                first, second = origin in firm, destination in firm
            elif firm and origin.role is Role.DESTINATION:
                first, second = min(first, 0), min(second, 0)  # one arrives at either
            if first > second:
                places.origin, places.destination = destination, origin
            places.assumed &= first == second
        elif (alone := places.alone) and (
            (is_going and self._is_goal(alone)) or self._names_vehicle(alone)
        ):
            places.destination, places.alone = alone, None

    def _names_vehicle(self, candidate: Candidate) -> bool:
        """ "The Colma train" goes there."""
        stretch, pieces = candidate.stretch, self._sentence.pieces
        if candidate.role or not candidate.is_whole_name or stretch.stop == len(pieces):
            return False
        has_article = stretch.first > 0 and pieces[stretch.first - 1].kind is Kind.ARTICLE
        is_vehicle = pieces[stretch.stop].said.keys() == {"vehicle", "mode"}
        return has_article and is_vehicle and not self._facts.question

    def _is_home(self, candidate: Candidate) -> bool:
        marker = candidate.stretch.marker
        return marker is not None and "lives" in self._sentence.pieces[marker].said

    def _may_misread_markers(self, places: Places) -> bool:
        """A foreign word may only look like our "to". Strange words inside names are no sign."""
        sentence = self._sentence
        if not (sentence.is_foreign and sentence.languages):
            return False
        named = {piece.start for each in places.chosen for piece in each.pieces}
        return any(each.kind is Kind.WORD and each.start not in named for each in sentence.pieces)

    def _best(self, rivals: Sequence[Candidate], everyone: Sequence[Candidate]) -> Candidate | None:
        """A known name before an unknown one, a sure marker before a weak one, then the last."""
        if named := [each for each in rivals if each.is_whole_name]:
            return max(reversed(named), key=lambda each: not each.stretch.is_weak)
        meant = [each for each in rivals if self._is_meant(each, everyone)]
        if len(meant) < 2:
            return next(iter(meant), None)
        quality = self._reader.quality
        return max(reversed(meant), key=lambda each: (quality(each), not each.stretch.is_weak))

    def _is_meant(self, candidate: Candidate, everyone: Sequence[Candidate]) -> bool:
        """An unknown name behind a marker is never let go, if it is a marker there at all."""
        stretch = candidate.stretch
        if not stretch.is_weak or stretch.marker is None:
            return True
        first, stop = min(stretch.first, stretch.marker), max(stretch.stop, stretch.marker + 1)
        if first == 0 or self._sentence.pieces[first - 1].said.keys() & {"go", "want"}:
            return True
        if self._sentence.pieces[first - 1].kind is Kind.NAME and stop == len(
            self._sentence.pieces
        ):
            return True
        for other in (each.stretch for each in everyone if each.role is not candidate.role):
            edges = (other.stop, other.first, other.marker, (other.marker or -2) + 1)
            if other is not stretch and other.role and (first in edges or stop in edges):
                return True
        return self._is_capitalised(candidate) or self._reader.quality(candidate) > Quality.UNKNOWN

    def _find_direction(self, places: Places) -> None:
        """ "Towards" names a destination, except on a board: "next Richmond train at Ashby"."""
        pieces, facts = self._sentence.pieces, self._facts
        at_a_stop = any(each.role is Role.AT for each in places.loose)
        is_board = facts.intent is not None or bool(facts.flags & {"next", "when"})
        if places.towards and not (facts.lines or (is_board and at_a_stop)):
            places.destination, places.towards = places.destination or places.towards, None
        if places.destination or not (at_a_stop or (places.origin and is_board)):
            return
        for each in places.loose:
            following = pieces[each.stretch.stop : each.stretch.stop + 1]
            is_before_vehicle = following and following[0].said.keys() & {"vehicle", "bound"}
            if not each.role and is_before_vehicle and self._reader.quality(each) > Quality.UNKNOWN:
                places.towards = each
                places.loose.remove(each)
                return

    def _find_origin(self, places: Places, candidates: Sequence[Candidate]) -> None:
        end = places.destination
        assert end
        before = [each for each in places.loose if each.pieces[0].start < end.pieces[0].start]
        leading = next((each for each in before[-1:] if self._leads_to(each, end)), None)
        others = [each for each in candidates if each.role is Role.DESTINATION]
        if leading and self._reader.quality(leading) > Quality.UNKNOWN:
            places.origin = leading
        elif known := self._known(places.loose, besides=end):
            places.origin = next((each for each in known if each.role is Role.AT), known[0])
            places.assumed = places.origin not in before and not places.origin.role
            if places.assumed and places.origin.stretch is end.stretch and end.stretch.is_weak:
                places.origin, places.destination = end, places.origin  # "a ticket for A B"
        elif leading and self._opens_clause(leading) and not self._known(others, besides=end):
            places.origin = leading
        elif "correction" not in self._facts.flags:
            # "I'm flying into Stansted and need a train to Cambridge."
            places.origin = next(iter(self._known(others, besides=end)), None)
            places.assumed = places.origin is not None
            if (other := places.origin) and other.pieces[0].start > end.pieces[0].start:
                # The later one is the goal, even if only part of its name was typed.
                is_as_sure = end.stretch.is_weak or not other.stretch.is_weak
                places.origin, places.destination = (end, other) if is_as_sure else (other, end)
            places.origin = places.origin or self._capitalised_at(places.loose)

    def _find_destination(self, places: Places, candidates: Sequence[Candidate]) -> None:
        start = places.origin
        assert start
        before = [each for each in places.loose if each.pieces[0].start < start.pieces[0].start]
        leading = next((each for each in before[-1:] if self._leads_to(each, start)), None)
        known = self._known(places.loose, besides=start)
        if leading and self._reader.quality(leading) > Quality.UNKNOWN:
            places.destination = leading
        elif known:
            places.destination = next((each for each in known if each not in before), known[-1])
        elif rival := self._told_apart_from(start, candidates):
            places.destination = rival
        elif self._facts.intent is None and "vehicle" not in self._facts.flags:
            # Japanese and Korean need no marker for the end that follows "from".
            is_after = (start.stretch.marker or 0) > start.stretch.first
            next_to = (
                each for each in places.loose if each.stretch.first == start.stretch.stop + 1
            )
            opening = leading if leading and self._is_capitalised(leading, anywhere=True) else None
            places.destination = next(next_to, None) if is_after else opening

    def _told_apart_from(
        self, start: Candidate, candidates: Sequence[Candidate]
    ) -> Candidate | None:
        """A second place with an origin's marker, if one of the two is said to be the goal."""
        rivals = [each for each in candidates if each.role is Role.ORIGIN and each is not start]
        for rival in self._known(rivals, besides=start) if rivals else ():
            if any(self._cues.lean(each.pieces) > 0 for each in (start, rival)):
                return rival
        return None

    def _without_markers(self, places: Places) -> None:
        loose = places.loose
        known = self._known(loose) if len(loose) > 1 else []
        if len(known) > 1 and (second := self._known(known[1:], besides=known[0])):
            ends = sorted((known[0], second[0]), key=lambda each: each.pieces[0].start)
            hyphen = self._sentence.typed(ends[0].pieces[-1].end - 1, ends[1].pieces[0].start + 1)
            if self._is_home(ends[1]) or (ends[1].role is Role.AT and not ends[0].role):
                ends.reverse()
            places.origin, places.destination = ends
            places.assumed = "between" not in self._facts.flags and "-" not in hyphen
        elif loose:
            quality = self._reader.quality
            rivals = known or [each for each in loose if not each.is_fragment] or loose
            rivals = [each for each in rivals if not self._is_inside(each, loose)] or [
                each for each in loose if not each.is_fragment
            ]
            places.alone = max(
                rivals, key=lambda each: (len(rivals) > 1 and quality(each), bool(each.role))
            )

    def _known(
        self, candidates: Iterable[Candidate], besides: Candidate | None = None
    ) -> list[Candidate]:
        """Those that can stand without a marker: whole names first, then sure parts of names."""
        reader = self._reader
        taken = reader.mention(besides) if besides else None
        others = [each for each in candidates if not (besides and each.overlaps(besides))]
        known = [each for each in others if each.is_whole_name and not self._is_mere_word(each)]
        if len(known) < (1 if besides else 2):
            parts = (each for each in others if not each.is_whole_name and self._may_stand(each))
            known += [each for each in parts if reader.quality(each) > Quality.UNKNOWN]
        return [
            each
            for each in known[:3]
            if not (
                taken and taken.matches.matches and reader.mention(each).matches == taken.matches
            )
        ]

    def _is_inside(self, candidate: Candidate, others: Iterable[Candidate]) -> bool:
        return candidate.is_fragment and any(
            each is not candidate and each.overlaps(candidate) for each in others
        )

    def _is_mere_word(self, candidate: Candidate) -> bool:
        """The "work" of "does that work", unlike the "home" of "Market home"."""
        if "own" not in candidate.pieces[0].said or candidate.role:
            return False
        first = candidate.stretch.first
        follows_word = first > 0 and self._sentence.pieces[first - 1].kind < Kind.ARTICLE
        return len(candidate.stretch.pieces) == 1 and follows_word

    def _may_stand(self, candidate: Candidate) -> bool:
        """One word of some stop's name, lost in a sentence, is no place."""
        pieces = self._sentence.pieces
        if candidate.role or self._is_capitalised(candidate):
            return True
        if all(piece.kind is Kind.STOP_WORD or "kind" in piece.said for piece in candidate.pieces):
            return len(pieces) <= 3
        is_short = sum(piece.kind is not Kind.FACT for piece in pieces) <= 4
        text = self._sentence.typed(candidate.pieces[0].start, candidate.pieces[-1].end)
        return is_short or (len(candidate.pieces) > 1 and self._sentence.index.spans.runs_on(text))

    def _leads_to(self, candidate: Candidate, end: Candidate) -> bool:
        """Whether only times and options lie between it and the other end's marker."""
        if candidate.pieces[-1] is not candidate.stretch.pieces[-1]:
            return False
        marker = end.stretch.marker if end.stretch.marker is not None else end.stretch.first
        between = self._sentence.pieces[candidate.stretch.stop : min(marker, end.stretch.first)]
        return all(
            piece.kind is Kind.FACT or self._sentence.folded(piece) in ".)" for piece in between
        ) and not (between and self._reader.quality(candidate) is Quality.UNKNOWN)

    def _opens_clause(self, candidate: Candidate) -> bool:
        """As an unknown origin does in "Xyzzy to Harbour", and "voucher" does not after "a"."""
        first = candidate.stretch.first
        previous = self._sentence.pieces[first - 1] if first else None
        if previous is None or previous.kind is Kind.SIGN or self._is_capitalised(candidate):
            return True
        is_time_or_option = previous.said.keys() & {"hour", "days_ahead", "weekday", "prefer"}
        return bool(is_time_or_option) or (first == 1 and previous.kind is Kind.ARTICLE)

    def _capitalised_at(self, loose: Iterable[Candidate]) -> Candidate | None:
        return next((each for each in loose if each.role and self._is_capitalised(each)), None)

    def _is_capitalised(self, candidate: Candidate, *, anywhere: bool = False) -> bool:
        token = self._sentence.tokens[candidate.pieces[0].start]
        is_opening = token.start == 0 and not anywhere
        text = self._sentence.text
        return text[token.start].isupper() and not is_opening and not text.isupper()
