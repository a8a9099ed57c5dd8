"""Text with a block a line: its name, remarks, then its stops."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from networks.lines.cells.headings import Field, heading_of
from networks.lines.cells.hops import add_listed_amounts
from networks.lines.cells.names import outside_brackets
from networks.lines.cells.numbers import mentions_money
from networks.lines.cells.sequences import StopSplitter, is_list, is_surely_list, refuse_endless
from networks.lines.cells.service import Facts, add_line_names, describe_route
from networks.lines.cells.times import service_hours
from networks.lines.cells.words import fold, way_of
from networks.lines.listing import Listing, Way

_LABEL_END = re.compile("(?<![0-9])[:：]|[:：](?![0-9]{2}(?![0-9]))")
_NAME_FIRST = re.compile(r"[^\t→>-]+\t|\w{0,3}[0-9]+[号號]?[路线線]\0*[ ,，\u3000](?![-—→])")
_FARE_WORDS = re.compile(
    r"票[价價制]|[计計][价價费費]|售票|免[费費]|\b(?:fares?|tariff|free)\b", re.IGNORECASE
)
_CLOCK_RANGE = re.compile(r"[0-9][:：][0-9]{2}\W{1,3}[0-9]{1,2}[:：][0-9]")
_LINE_LIKE = re.compile(r"[0-9]|[线線路]$|\b(?:line|route)\b", re.IGNORECASE)
_ENDS_OPEN = re.compile(r"[-–—－→>、,，]$")
_STOP_LABELS = {Field.STOPS: Way.UNSTATED, Field.STOP: Way.UNSTATED, Field.STOPS_BACK: Way.BACK}
_LONGEST_LABEL = 100


class _Text(NamedTuple):
    row: int
    label: str
    body: str
    whole: str
    after_gap: bool


@dataclass(slots=True)
class _Block:
    titles: list[_Text] = field(default_factory=list)  # unlabelled lines, one of which names it
    cells: dict[Field, str] = field(default_factory=dict)
    units: dict[Field, str] = field(default_factory=dict)
    lists: list[tuple[int, Way, str]] = field(default_factory=list)

    @property
    def is_named(self) -> bool:
        return bool(self.titles) or Field.LINE in self.cells


def read_blocks(listing: Listing, text: str) -> None:
    texts = list(_texts(text))
    refuse_endless(listing, max((each.whole for each in texts), key=len, default=""))
    lists = [each.body for each in texts if not _is_remark(listing, each) and is_list(each.body)]
    splitter = StopSplitter.fitted(listing, lists)
    block = _Block()
    for each, following in zip(texts, [*texts[1:], None], strict=False):
        if block.lists and _begins_block(splitter, block, each):
            _finish(splitter, block)
            block = _Block()
        _absorb(splitter, block, each, following)
    _finish(splitter, block)


def _texts(text: str) -> Iterator[_Text]:
    after_gap = True
    for row, line in enumerate(map(str.strip, re.split(r"\r*\n|\r", text)), 1):
        if not line.strip("-=*_~ ,;") or line.upper() == "END":
            after_gap = True
        elif not re.match(r"#(?![0-9])|//", line):
            label, body = _label_and_body(line)
            yield _Text(row, label.strip(), body.strip(), line, after_gap)
            after_gap = False


def _label_and_body(line: str) -> tuple[str, str]:
    start = outside_brackets(line[:_LONGEST_LABEL])
    if (colon := _LABEL_END.search(start)) and not is_surely_list(line[: colon.start()]):
        return line[: colon.start()], line[colon.end() :]
    if (name := _NAME_FIRST.match(start)) and is_surely_list(line[name.end() : _LONGEST_LABEL]):
        return line[: name.end() - 1], line[name.end() :]
    return "", line


def _labelled_field(text: _Text) -> Field | None:
    heading = heading_of(text.label) if text.label else None
    if not heading:
        return None
    names_stops = heading.field is Field.LINE and text.body.count("-") > 1
    return (
        Field.STOPS if names_stops else {Field.NAME: Field.LINE}.get(heading.field, heading.field)
    )


def _labelled_way(text: _Text) -> Way | None:
    held = _labelled_field(text)
    return way_of(text.label) or (_STOP_LABELS.get(held) if held else None)


def _is_fare(listing: Listing, text: _Text) -> bool:
    if fold(text.whole) in map(fold, listing.tariffs):
        return True
    is_priced = _FARE_WORDS.search(text.whole) or mentions_money(text.whole)
    return bool(is_priced) and not is_surely_list(text.whole)


def _is_remark(listing: Listing, text: _Text) -> bool:
    if _labelled_way(text):
        return False
    is_hours = _CLOCK_RANGE.search(outside_brackets(text.whole))
    return bool(_labelled_field(text) or is_hours or _is_fare(listing, text))


def _begins_block(splitter: StopSplitter, block: _Block, text: _Text) -> bool:
    if _labelled_field(text) is Field.LINE:
        return True
    if _labelled_way(text) or _is_remark(splitter.listing, text):
        return False
    return bool(text.label) or not _continues(splitter, block, text)


def _continues(splitter: StopSplitter, block: _Block, text: _Text) -> bool:
    """More stops of this line, rather than the next line's name, which may hold a dash too."""
    count, earlier = splitter.count(text.body), block.lists[-1][2]
    if _ENDS_OPEN.search(earlier[-1:]) and not text.after_gap:
        return count > 1 or not _LINE_LIKE.search(text.body)
    shares_a_stop = text.body[:3] in earlier and text.body[-2:] in earlier
    return count > 1 and (shares_a_stop or (count > 2 and not text.after_gap))


def _absorb(splitter: StopSplitter, block: _Block, text: _Text, following: _Text | None) -> None:
    listing = splitter.listing
    if way := _labelled_way(text):
        block.lists.append((text.row, way, text.body))
    elif held := _labelled_field(text):
        heading = heading_of(text.label)
        block.cells[held], block.units[held] = text.body, heading.unit if heading else ""
    elif block.is_named and _is_fare(listing, text):
        block.cells.setdefault(Field.FARE, text.whole)
    elif block.is_named and _is_remark(listing, text) and service_hours(text.whole):
        block.cells.setdefault(Field.HOURS, text.whole)
    elif text.label and splitter.count(text.body) > 1:  # the name and the stops on one line
        block.titles.append(text._replace(whole=text.label, after_gap=True))
        block.lists.append((text.row, Way.UNSTATED, text.body))
    elif block.lists and (not block.lists[-1][2] or _ENDS_OPEN.search(block.lists[-1][2][-1])):
        row, way, begun = block.lists.pop()
        refuse_endless(listing, begun)
        block.lists.append((row, way, begun + text.body))
    elif block.is_named and _is_stops(splitter, text, following):
        block.lists.append((text.row, Way.UNSTATED, text.body))
    else:
        if text.after_gap and block.titles:
            block.cells.clear()  # they described a line that had no stops
        block.titles.append(text)


def _is_stops(splitter: StopSplitter, text: _Text, following: _Text | None) -> bool:
    count = splitter.count(text.body)
    ends_block = following is None or following.after_gap
    if count > 2 or _ENDS_OPEN.search(text.body[-1:]):
        return True
    leads_to_stops = following is not None and (
        _labelled_way(following) or splitter.count(following.body) > 2
    )
    if count == 2:
        return not leads_to_stops
    return ends_block and not text.after_gap and not leads_to_stops and is_list(text.body)


def _finish(splitter: StopSplitter, block: _Block) -> None:
    listing = splitter.listing
    if not block.lists or not block.is_named:
        for text in block.titles:
            listing.skip(text.row, f'no stops follow "{text.whole[:60]}"')
        for row, _, _ in block.lists:
            listing.skip(row, "these stops follow no line's name")
        return
    _settle_titles(listing, block)
    for row, way, body in block.lists:
        facts = Facts(listing, row, block.cells, block.units)
        route = describe_route(facts)
        add_line_names(route, facts)
        route.calls = splitter.calls(body, row)
        route.way = route.way if way is Way.UNSTATED else way
        add_listed_amounts(route, facts)
        listing.add(route)


def _settle_titles(listing: Listing, block: _Block) -> None:
    """The name opens the last paragraph, unless only a later line there looks like one."""
    titles = block.titles
    if Field.LINE not in block.cells:
        opening = max((at for at, text in enumerate(titles) if text.after_gap), default=0)
        short = [at for at in range(opening, len(titles)) if len(titles[at].whole) < 16]
        at = next((at for at in short if _LINE_LIKE.search(titles[at].whole)), opening)
        block.cells[Field.LINE] = titles[at].whole
        for text in titles[:at]:
            listing.skip(text.row, f'no stops follow "{text.whole[:60]}"')
        titles = titles[at + 1 :]
    for text in titles:
        if block.cells.setdefault(Field.FARE, text.whole) != text.whole:
            listing.skip(text.row, f'cannot tell what "{text.whole[:60]}" says of the line')
