"""The preferences of members who travel together."""

from collections.abc import Sequence

from bot.groups.records import Member, Outing
from bot.riders import Preferences, Turn
from routing import Preference
from routing.planning.preferences import mean_weights


async def joint_preferences(turn: Turn, outing: Outing, members: Sequence[Member]) -> Preferences:
    """The mean of their weights and the strictest of their limits, the organiser's included."""
    own = [(await turn.as_rider(member.id)).rider.preferences for member in members]
    own = own or [Preferences()]
    default = outing.group_prefer or Preference.BALANCED
    tastes = [default if each.prefer is Preference.BALANCED else each.prefer for each in own]
    limits = [*own, outing.terms.limits] if outing.terms.limits else own
    walks = [each.max_walk_metres for each in limits if each.max_walk_metres is not None]
    return Preferences(
        prefer=outing.terms.prefer or mean_weights(turn.city.network, tastes),
        max_transfers=min(each.max_transfers for each in limits),
        avoid_modes=frozenset(mode for each in limits for mode in each.avoid_modes),
        avoid_lines=frozenset(line for each in limits for line in each.avoid_lines),
        step_free=any(each.step_free for each in limits),
        max_walk_metres=min(walks, default=None),
        walking_speed=min(each.walking_speed for each in own),
    )
