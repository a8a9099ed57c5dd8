"""The exact best journey of one query under each of some preferences."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.model.journey import Journey
from routing.model.query import Preference, Query, Weights
from routing.network.arrays import NEVER, Records
from routing.network.network import Network
from routing.planning.direct_walks import direct_walk, walk_asked_for, walk_instead_of_waiting
from routing.planning.preferences import costs_of
from routing.raptor.access import NO_SHORTCUTS, Shortcuts, access_from, egress_to, nodes_of
from routing.raptor.budget import paths_within_budget
from routing.raptor.context import search_context
from routing.raptor.days import LOOK_AHEAD
from routing.raptor.kernels.inputs import COSTS, Ends
from routing.raptor.kernels.optima import SearchParams
from routing.raptor.legs import JourneyMaker


class Solution(NamedTuple):
    journeys: list[Journey]  # for each preference in turn; those that agree share one object
    incomplete: bool = (
        False  # the budget ran out: the last may not be the best, and some are missing
    )
    work: int = 0


def best_journeys(
    network: Network,
    query: Query,
    preferences: Sequence[Preference | Weights],
    spent: int = 0,
    shortcuts: Shortcuts = NO_SHORTCUTS,
) -> Solution:
    """`spent` is the work that earlier searches for the same plan have taken from its budget."""
    context = search_context(network, query.time, query.filters, round_down=query.arrive_by)
    access = access_from(network, context.graphs[0], query.origin, query.filters, shortcuts.access)
    egress = egress_to(
        network, context.graphs[1], query.destination, query.filters, shortcuts.egress
    )
    maker = JourneyMaker(network, query, context.day, access, egress)
    walk = None if query.via else direct_walk(network, query, access, egress)
    if query.walk_only:
        walk = walk or walk_asked_for(network, query)
        return Solution([maker.on_foot(walk, context.time)] * len(preferences) if walk else [])
    only_fastest = preferences.count(Preference.FAST) == len(preferences)
    if not (walk or query.via):
        walk = walk_instead_of_waiting(network, query)
        if walk and not only_fastest:
            fastest = best_journeys(network, query, [Preference.FAST], spent, shortcuts)
            walk, spent = None if fastest.journeys[0].rides else walk, fastest.work

    via = nodes_of(network, query.via)
    forward = context.view(Ends(access.walks, egress.walks, via), mirrored=False)
    mirrored = context.view(Ends(egress.walks, access.walks, via), mirrored=True)
    views = (mirrored, forward) if query.arrive_by else (forward, mirrored)
    start = -context.time if query.arrive_by else context.time
    params = SearchParams(
        start,
        start + LOOK_AHEAD,
        int(query.max_transfers) + 1,
        0 if only_fastest else network.settings.patience_seconds,
        *((walk.seconds, max(walk.metres, 0)) if walk else (NEVER, 0)),
    )
    cheap, objectives = network.derived(_objectives, *preferences)
    paths, incomplete, work = paths_within_budget(network, views, params, objectives, cheap, spent)
    made = {
        path: maker.on_foot(walk, context.time)
        if walk and not path.legs
        else maker.riding(path.legs, path.transfers, path.fare)
        for path in set(paths)
    }
    return Solution([made[path] for path in paths], incomplete, work)


def _objectives(network: Network, *preferences: Preference | Weights) -> tuple[Records, Records]:
    """The costs that break ties, and those of each preference."""
    costs = np.array(
        [network.derived(costs_of, one) for one in (Preference.CHEAP, *preferences)], COSTS
    )
    return costs[:1], costs[1:]
