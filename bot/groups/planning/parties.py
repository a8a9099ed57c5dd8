"""Who travels with whom, and on which journey."""

from dataclasses import dataclass, replace

from bot.groups.planning.preferences import joint_preferences
from bot.groups.records import Member, Outing
from bot.riders import GoneError, PlaceRef, StoredQuery, Turn
from bot.riders.searches import search
from bot.sharing.catching_up import catch_up
from routing import Journey, Plan


@dataclass(frozen=True, slots=True)
class Party:
    """Members who leave one start together. Someone with a private start is always alone."""

    members: tuple[Member, ...]
    query: StoredQuery
    plan: Plan | None  # None: the start is no longer in the network

    @property
    def journey(self) -> Journey | None:
        return self.plan.journeys[0] if self.plan and self.plan.journeys else None

    @property
    def private(self) -> bool:
        return any(member.private for member in self.members)


async def plan_parties(turn: Turn, outing: Outing) -> list[Party]:
    """The party from the outing's origin comes first, even when nobody is in it.

    It sets the time that the others arrive by. Raises GoneError if the destination is gone.
    """
    terms = outing.terms
    if terms.destination is None:
        return []
    terms.destination.resolve(turn.city.network)
    query = StoredQuery(
        city=outing.city,
        origin=terms.destination,
        destination=terms.destination,
        time=terms.time,
        arrive_by=terms.arrive_by,
        timed=True,
    )
    parties: list[Party] = []
    for start, members in _by_start(turn, outing):
        leads = terms.origin is not None and not parties
        own = query.model_copy(update={"origin": start, "via": terms.via if leads else None})
        parties += await _together(turn, outing, members, own)
        if leads and not terms.arrive_by and (journey := parties[0].journey):
            query = query.at(journey.arrival, arrive_by=True)
    return parties


def party_of(parties: list[Party], member: Member) -> Party | None:
    return next((party for party in parties if member in party.members), None)


def _by_start(turn: Turn, outing: Outing) -> list[tuple[PlaceRef, list[Member]]]:
    def identity(start: PlaceRef) -> object:
        try:
            return start.resolve(turn.city.network)
        except GoneError:
            return start

    origin = outing.terms.origin
    starts: dict[object, tuple[PlaceRef, list[Member]]] = {}
    if origin:
        starts[identity(origin)] = (origin, [])
    for member in outing.members:
        if start := member.start or origin:
            # Joining a private member to a party would show that they start where it does.
            key = member.id if member.private else identity(start)
            starts.setdefault(key, (start, []))[1].append(member)
    return list(starts.values())


async def _together(
    turn: Turn, outing: Outing, members: list[Member], query: StoredQuery
) -> list[Party]:
    """One party, unless some joined after it had left, or no journey suits them all."""
    party = await _party(turn, outing, members, query)
    if len(members) < 2 or party.plan is None or party.plan.same_place:
        return [party]
    journey = party.journey
    apart = [member for member in members if not journey or member.since > journey.departure]
    if not apart:
        return [party]
    rest = [member for member in members if member not in apart]
    parties = [await _party(turn, outing, rest, query)] if rest else []
    return parties + [await _party(turn, outing, [member], query) for member in apart]


async def _party(turn: Turn, outing: Outing, members: list[Member], query: StoredQuery) -> Party:
    preferences = await joint_preferences(turn, outing, members)
    party = Party(tuple(members), query.model_copy(update={"preferences": preferences}), None)
    network = turn.city.network
    try:
        if not members:
            return replace(party, plan=await search(network, party.query, alternatives=False))
        query, plan = await catch_up(network, party.query, min(each.since for each in members))
    except GoneError:
        return party
    return replace(party, query=query, plan=plan)
