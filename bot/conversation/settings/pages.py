"""Each setting: its question, its options, and what choosing one changes."""

from collections.abc import Callable
from typing import Any, NamedTuple

from bot.conversation.exchange import Exchange
from bot.riders.preferences import MAX_TRANSFERS
from bot.wording import LANGUAGES
from bot.wording.journeys import changes
from bot.wording.names import MODE_ICONS, MODE_NAMES, city_name
from bot.wording.plans import preference_name
from bot.wording.quantities import distance
from routing import Mode, Preference, Weights
from routing.model.query import WALKING_SPEED

WALK_LIMITS = (200, 400, 600, 800, 1000)
AUTOMATIC = "auto"


class Page(NamedTuple):
    title: str
    question: str
    options: dict[str, str]  # labels, by the value that a button stores
    chosen: set[str]
    apply: Callable[[str], None]
    width: int = 2
    summary: str = ""  # where the labels of what is chosen would not say it

    @property
    def state(self) -> str:
        labels = [label for value, label in self.options.items() if value in self.chosen]
        return self.summary or ", ".join(labels)


def set_prefer(x: Exchange, prefer: Preference | Weights) -> None:
    if x.turn.group:
        x.turn.group.prefer = prefer
        x.turn.session.put(x.turn.group)
    else:
        _change(x, prefer=prefer)


def move_to_city(x: Exchange, name: str) -> None:
    x.turn = x.turn.in_city(name)
    x.dialogue.question = x.dialogue.location = None
    if x.turn.group:
        x.turn.group.city = name
        x.turn.session.put(x.turn.group)
    else:
        x.turn.rider.city = name
        x.turn.save_rider()


def _change(x: Exchange, **changed: Any) -> None:
    x.turn.rider.preferences = x.turn.rider.preferences.model_copy(update=changed)
    x.turn.save_rider()


def _prefer(x: Exchange) -> Page:
    t, group = x.t, x.turn.group
    prefer = (group.prefer or Preference.BALANCED) if group else x.turn.preferences.prefer
    return Page(
        t.plain("Preference"),
        t.plain("What matters most? For a mix of your own, send /prefer time=5 fare=3 distance=2"),
        {each.value: preference_name(t, each) for each in Preference},
        {str(prefer)},
        lambda value: set_prefer(x, Preference(value)),
        summary=preference_name(t, prefer),
    )


def _transfers(x: Exchange) -> Page:
    limit = x.turn.preferences.max_transfers
    return Page(
        x.t.plain("Most changes"),
        x.t.plain("How many changes will you make at most?"),
        {str(count): str(count) for count in range(MAX_TRANSFERS + 1)},
        {str(limit)},
        lambda value: _change(x, max_transfers=int(value)),
        width=4,
        summary="" if limit else f"0 ({changes(x.t, 0)})",
    )


def _walk(x: Exchange) -> Page:
    t = x.t
    return Page(
        t.plain("Longest walk"),
        t.plain("How far will you walk in one go?"),
        {str(metres): distance(t, metres) for metres in WALK_LIMITS}
        | {AUTOMATIC: t.plain("no limit")},
        {str(x.turn.preferences.max_walk_metres or AUTOMATIC)},
        lambda value: _change(x, max_walk_metres=None if value == AUTOMATIC else int(value)),
        width=3,
    )


def _pace(x: Exchange) -> Page:
    t = x.t
    return Page(
        t.plain("Walking pace"),
        t.plain("How fast do you walk?"),
        {"0.8": t.plain("slow"), str(WALKING_SPEED): t.plain("normal"), "1.6": t.plain("brisk")},
        {str(x.turn.preferences.walking_speed)},
        lambda value: _change(x, walking_speed=float(value)),
        width=3,
    )


def _step_free(x: Exchange) -> Page:
    t = x.t
    return Page(
        t.plain("Step-free"),
        t.plain("Leave out stops and vehicles that are known to have steps?"),
        {"yes": t.plain("yes"), "no": t.plain("no")},
        {"yes" if x.turn.preferences.step_free else "no"},
        lambda value: _change(x, step_free=value == "yes"),
    )


def _modes(x: Exchange) -> Page:
    t, avoided = x.t, x.turn.preferences.avoid_modes
    present = {line.mode for line in x.network.lines}

    def switch(value: str) -> None:
        # The button names the wanted state, so that pressing it twice is harmless.
        mode = Mode(value[1:])
        wanted = avoided | {mode} if value.startswith("-") else avoided - {mode}
        if present <= wanted:
            x.notes.append(t.plain("Keep at least one kind of transport."))
        else:
            _change(x, avoid_modes=wanted)

    options = {
        ("+" if mode in avoided else "-") + mode: f"{MODE_ICONS[mode]} {t.plain(name)}"
        for mode, name in MODE_NAMES.items()
        if mode in present or mode in avoided
    }
    return Page(
        t.plain("Transport"),
        t.plain("Tap a kind of transport to turn it on or off."),
        options,
        {value for value in options if value.startswith("-")},
        switch,
    )


def _language(x: Exchange) -> Page:
    def choose(value: str) -> None:
        x.turn.rider.language = "" if value == AUTOMATIC else value
        x.turn.save_rider()

    return Page(
        x.t.plain("Language"),
        x.t.plain("Which language shall I use?"),
        LANGUAGES | {AUTOMATIC: x.t.plain("same as Telegram")},
        {x.turn.rider.language or AUTOMATIC},
        choose,
    )


def _city(x: Exchange) -> Page:
    return Page(
        x.t.plain("City"),
        x.t.plain("Choose a city, or send a location. Each city has its own saved places."),
        {city.name: city_name(city.name, city.network) for city in x.turn.cities.all()},
        {x.turn.city.name},
        lambda value: move_to_city(x, value),
    )


PAGES: dict[str, Callable[[Exchange], Page]] = {
    "prefer": _prefer,
    "transfers": _transfers,
    "walk": _walk,
    "pace": _pace,
    "step_free": _step_free,
    "modes": _modes,
    "language": _language,
    "city": _city,
}
