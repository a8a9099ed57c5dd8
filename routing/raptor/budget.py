"""The most work that one plan may take, and what the rider gets when it is not enough.

Work is counted in steps and not by the clock, so the same query always has the same answer.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from routing.kernel_cache import typed_once
from routing.model.query import SearchTooLargeError
from routing.network.arrays import NONE, Records
from routing.network.network import Network
from routing.network.nonblocking import about_to_block, is_nonblocking
from routing.raptor.kernels.inputs import COSTS, Costs, View
from routing.raptor.kernels.optima import Effort, SearchParams, solve
from routing.raptor.workspace import keep_workspace, take_workspace

WORK_BUDGET = 100_000_000  # about a second
FALLBACK_WORK = 20_000_000  # on top, for each try at getting any journey at all
# Lower bounds cost about this much themselves, and more on a larger network.
UNBOUNDED_WORK, UNBOUNDED_WORK_A_NODE = 8000, 2
# A few milliseconds' worth. Earliest-arrival searches count no work, so there is a limit too on
# the positions that they may scan, over all their rounds.
NONBLOCKING_WORK, NONBLOCKING_POSITIONS = 200_000, 100_000

_FASTEST, _NO_COSTS = np.array([Costs(second=1)], COSTS), np.array([Costs()], COSTS)


class Path(NamedTuple):
    fare: int | None
    transfers: int
    legs: tuple[Any, ...]  # LEG records; none for the walk


class Paths(NamedTuple):
    paths: list[Path]  # by objective
    incomplete: bool
    work: int  # with what was spent before


def paths_within_budget(
    network: Network,
    views: tuple[View, View],
    params: SearchParams,
    objectives: Records,
    cheap: Records,
    spent: int,
) -> Paths:
    """If the budget yields no journey: the fastest, and if need be without its fare.

    Looking for that cannot take long, as each node then has one label a round.
    """
    unbounded = UNBOUNDED_WORK + UNBOUNDED_WORK_A_NODE * len(views[0].graph.node_starts)
    budget = min(NONBLOCKING_WORK, WORK_BUDGET) if is_nonblocking() else WORK_BUDGET
    if len(views[0].graph.calls) * params.rides > NONBLOCKING_POSITIONS:
        about_to_block()
    kernel, effort = network.derived(_kernel), Effort(budget - spent, unbounded, True)
    found = _solve(kernel, views, params, objectives, cheap, effort)
    if found.incomplete:
        about_to_block()
    if found.paths or not found.incomplete:
        return Paths(found.paths, found.incomplete, spent + found.work)
    for tie_costs, priced in ((cheap, True), (_NO_COSTS, False)):
        effort = Effort(FALLBACK_WORK, unbounded, priced)
        if paths := _solve(kernel, views, params, _FASTEST, tie_costs, effort).paths:
            return Paths(paths, True, WORK_BUDGET)
    raise SearchTooLargeError("too many journeys to compare; lower the limit on transfers")


def _kernel(_network: Network) -> Callable[..., int]:
    return typed_once(solve)


def _solve(
    kernel: Callable[..., int],
    views: tuple[View, View],
    params: SearchParams,
    objectives: Records,
    cheap: Records,
    effort: Effort,
) -> Paths:
    size, workspace = take_workspace(views[0])
    paths = []
    solved = kernel(*views, params, effort, objectives, cheap, workspace)
    outcomes = workspace.outcomes[: min(solved + 1, len(objectives))].tolist()
    for index, (fare, count, transfers, unpriced) in enumerate(outcomes):
        if index < solved or count:
            legs = tuple(workspace.legs[:count, index].tolist()[::-1])
            paths.append(Path(None if unpriced else fare, transfers, legs))
    work = workspace.pool.progress["work"].item(0)
    keep_workspace(size, workspace)
    return Paths(paths, NONE < solved < len(objectives), work)
