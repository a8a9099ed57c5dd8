"""Unrolling transfer rules into stages: one for each part that a leg can play in a ticket."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from networks.errors import NetworkError
from networks.gtfs.fares.v2.joins import Part
from networks.gtfs.fares.v2.transfers import Charge, FareTransfer, FareTransfers, Groups, applicable
from routing.model.fares import LinkKind, Price, PriceTable, Stage, StageLink

MAX_LINKS = 200_000


class Leg(NamedTuple):
    """The rides of one leg group on one part of a network."""

    group: str
    lines: frozenset[int]
    prices: Sequence[Price]
    priced_as: int  # the first leg with these prices, whose table it shares
    onward: Mapping[int, bool]  # the legs that it joins, and whether over a walk too


def legs_of(group: str, prices: Sequence[Price], parts: Sequence[Part], *, first: int) -> list[Leg]:
    """A leg for each part, numbered from `first`."""
    return [
        Leg(group, lines, prices, first, {first + part: walks for part, walks in onward.items()})
        for lines, onward in parts
    ]


class _Role(NamedTuple):
    leg: int
    clock_starts_on_arrival: bool
    is_first: bool = True  # the ticket's first leg
    is_joined: bool = False  # a later ride of its leg
    is_paid: bool = True  # else a transfer's product stands in for its own
    seconds: int | None = None
    must_arrive: bool = False
    streak: tuple[Groups, int] | None = None  # a counted rule, and its uses in a row
    # A duration runs from the leg before the transfer, unless its rule is used again and again.
    restarts_clock: bool = False
    repeating: Groups | None = None  # the rule whose duration is running

    @property
    def opens(self) -> bool:
        return self.is_first and not self.is_joined

    @property
    def closes(self) -> bool:
        return self.is_paid or not self.is_first

    @property
    def starts_clock(self) -> bool:
        return self.opens or (self.restarts_clock and not self.is_joined)

    def can_time(self, rule: FareTransfer) -> bool:
        """Whether the clock that it holds is the one from which the rule's duration runs."""
        if self.clock_starts_on_arrival and not rule.from_arrival:
            return False
        return self.is_first or self.restarts_clock != (rule.groups == self.repeating)


def _clocks(rules: Iterable[FareTransfer]) -> list[bool]:
    """Whether their durations run from an arrival: no, yes or both."""
    return sorted({rule.from_arrival for rule in rules if rule.seconds})


def _applying(
    role: _Role, rules: list[FareTransfer]
) -> list[tuple[FareTransfer, tuple[Groups, int] | None]]:
    """Those of two groups' rules that a role may use, each with the streak that it leaves."""
    longest = max((rule.most for rule in rules if rule.most < math.inf), default=None)
    if longest is None:
        return [(rule, None) for rule in rules]
    groups = rules[0].groups
    count = role.streak[1] + 1 if role.streak and role.streak[0] == groups else 1
    return [(rule, (groups, min(count, int(longest)))) for rule in applicable(rules, count)]


class _Onward:
    """The transfers from a leg group, so that no leg is compared with every other."""

    def __init__(
        self, by_target: Mapping[str, list[FareTransfer]], legs: Mapping[str | None, list[int]]
    ) -> None:
        self._by_target, self._legs = by_target, legs
        rules = [rule for target, own in by_target.items() if target in legs for rule in own]
        self.replaces_fare = any(rule.charge == Charge.AB for rule in rules)
        self.timed = {rule.groups for rule in rules if rule.seconds}
        self.clocks = cache(lambda but=None: _clocks(rule for rule in rules if rule.groups != but))

    @cached_property
    def by_leg(self) -> list[tuple[int, list[FareTransfer]]]:
        targets = self._by_target.items()
        return sorted((leg, rules) for name, rules in targets for leg in self._legs.get(name, ()))


class Tickets:
    def __init__(self, legs: Sequence[Leg], transfers: FareTransfers) -> None:
        self._legs = legs
        by_target: dict[str | None, list[int]] = defaultdict(list)
        for number, leg in enumerate(legs):
            by_target[transfers.as_target(leg.group)].append(number)
        self._sources = [transfers.as_source(leg.group) for leg in legs]
        self._onward_from = cache(lambda source: _Onward(transfers.onward(source), by_target))
        self._tables: dict[tuple[int, bool], int] = {}
        self._roles = list(self._openings())
        self._numbers = {role: number for number, role in enumerate(self._roles)}
        self._openers: dict[int, list[int]] = defaultdict(list)  # by leg
        for number, role in enumerate(self._roles):
            if role.is_paid:
                self._openers[role.leg].append(number)
        self.links: list[StageLink] = []
        for role in self._roles:  # grows as links reach new roles
            self.links += dict.fromkeys([*self._joins(role), *self._changes(role)])
            self.links += self._surcharges(role)
            if len(self.links) > MAX_LINKS:
                raise NetworkError(f"its transfer rules make more than {MAX_LINKS:,} cases")
        self.stages = [self._stage(role) for role in self._roles]
        self.tables = [self._table(*key) for key in self._tables]

    def _onward(self, leg: int) -> _Onward:
        return self._onward_from(self._sources[leg])

    def _openings(self) -> Iterator[_Role]:
        for leg in range(len(self._legs)):
            onward = self._onward(leg)
            for clock in onward.clocks() or [False]:
                yield _Role(leg, clock)
                if onward.replaces_fare:
                    yield _Role(leg, clock, is_paid=False)

    def _joins(self, role: _Role) -> Iterator[StageLink]:
        seconds = role.seconds if role.must_arrive else None
        for leg, over_walks in self._legs[role.leg].onward.items():
            joined = role._replace(leg=leg, is_joined=True, seconds=seconds)
            yield StageLink(self._number(role), self._number(joined), survives_walk=over_walks)

    def _changes(self, role: _Role) -> Iterator[StageLink]:
        for leg, rules in self._onward(role.leg).by_leg:
            for rule, streak in _applying(role, rules):
                # AB takes the place of A only where A is the first leg; later it is added on.
                if role.is_first and role.is_paid == (rule.charge == Charge.AB):
                    continue
                if rule.seconds and not role.can_time(rule):
                    continue
                following = _Role(
                    leg,
                    role.clock_starts_on_arrival,
                    is_first=False,
                    is_paid=rule.charge == Charge.A_AB_B,
                    seconds=rule.seconds,
                    must_arrive=rule.to_arrival,
                    streak=streak,
                )
                for target in map(self._number, self._with_clocks(following, rule)):
                    yield StageLink(self._number(role), target, LinkKind.TRANSFER, rule.amount)

    def _with_clocks(self, role: _Role, came_by: FareTransfer) -> Iterator[_Role]:
        """The role with each clock that its next transfer could need: the running one or a new."""
        repeating = came_by.groups if came_by.repeats else None
        onward = self._onward(role.leg)
        fresh = onward.clocks(but=repeating)
        if not fresh or repeating in onward.timed:
            yield role._replace(repeating=repeating if onward.timed else None)
        for clock in fresh:
            yield role._replace(
                clock_starts_on_arrival=clock, restarts_clock=True, repeating=repeating
            )

    def _surcharges(self, role: _Role) -> Iterator[StageLink]:
        """A transfer that costs extra must not be evaded by counting the legs as two tickets."""
        for leg, rules in self._onward(role.leg).by_leg if role.closes else ():
            fees = [
                rule
                for rule, _ in _applying(role, rules)
                if rule.charge == Charge.A_AB_B and rule.amount > 0
            ]
            if fee := min(fees, key=lambda rule: rule.amount, default=None):
                for opener in self._openers[leg]:
                    ends = self._number(role), opener
                    yield StageLink(
                        *ends, LinkKind.SURCHARGE, fee.amount, within_seconds=fee.seconds
                    )

    def _number(self, role: _Role) -> int:
        if role not in self._numbers:
            self._numbers[role] = len(self._roles)
            self._roles.append(role)
        return self._numbers[role]

    def _stage(self, role: _Role) -> Stage:
        leg = self._legs[role.leg]
        return Stage(
            lines=leg.lines,
            table=self._tables.setdefault((leg.priced_as, role.is_paid), len(self._tables)),
            opens=role.opens,
            closes=role.closes,
            within_seconds=role.seconds,
            restarts_clock=role.starts_clock and not role.opens,
            clock_starts_on_arrival=role.starts_clock and role.clock_starts_on_arrival,
            must_arrive_within=role.must_arrive,
        )

    def _table(self, leg: int, is_paid: bool) -> PriceTable:
        """A waived leg keeps its rows, which say what rides belong to its group."""
        prices = self._legs[leg].prices
        return PriceTable(prices if is_paid else [price._replace(amount=0) for price in prices])
