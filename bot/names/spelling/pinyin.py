"""Chinese names for riders who do not read the characters."""

import re
from functools import lru_cache

from anyascii import anyascii

from bot.names.spelling.chinese import HAN, HAN_CHARACTER, SEVERAL_READINGS

_REMARK = re.compile(r"(?<=.)[(（\[【].*")
# Signs write the kind of place as a word of its own.
_KIND = (
    "[东西南北中]?(?:路|街|大道)|首末站|站|公园|广场|新村|花园|小区|医院|大学|中学|小学"
    "|中心|大厦|大桥"
)
_ENDING = f"(?:(?<=[{HAN}]{{2}})(?:{_KIND})|(?:火车|汽车)站)"
_WORD = re.compile(f"{_ENDING}|[{HAN}]+?(?={_ENDING}|[^{HAN}]|$)")
_LONGEST_WORD = 3  # syllables

# The Palladius system, in which Russian writes Chinese. Applied in order; the rest goes by letter.
_PALLADIUS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("(?<=[дтнлгкхзжчшсц])о(?!у)", "uo"),
        ("(?<=[чжш])и", "i"),
        ("чж", "zh"),
        ("цз(?=[иеяю])", "j"),
        ("цз", "z"),
        ("ц(?=[иеяю])", "q"),
        ("ц", "c"),
        ("с(?=[иеяю])", "x"),
        ("(?<=[jqx])ю(?=[йэ]|ань|нь)|(?<=[лн])ю(?=[йэ])", "u"),
        ("(?<=u)й", ""),
        ("(?<![бпмдтнлjqx])ю(?=[йэ]|ань|нь)й?", "yu"),
        ("(?<=[бпмдтнлjqx])ю(?=н(?![ьаеиоуэюя]))", "io"),
        ("(?<=[бпмдтнлjqx])ю", "iu"),
        ("(?<=[бпмдтнлjqx])я", "ia"),
        ("(?<=[бпмдтнлjqx])е", "ie"),
        ("ю(?=н(?![ьаеиоуэюя]))", "yo"),
        ("ю", "you"),
        ("е", "ye"),
        ("у(?=н(?![ьаеиоуэюяiu]))", "o"),
        ("н(?![ьаеиоуэюяiu])", "ng"),
        (r"(?:\b|(?<=[аоуэьъgiu]))и", "yi"),
        (r"(?:\b|(?<=[иэьъgi]))у", "wu"),
        ("[йы]", "i"),
        ("х", "h"),
        ("ж", "r"),
        ("в", "w"),
        ("[ьъ]", ""),
    ]
]


@lru_cache(maxsize=4096)
def romanised(name: str) -> str:
    """桐泾北路（南侧） as Tongjing Beilu: in words, and without its remark."""
    name = _REMARK.sub("", name)
    syllables = _syllables(name)

    def spelt(word: re.Match[str]) -> str:
        return f" {' '.join(map(_joined, _in_pairs(syllables[word.start() : word.end()])))} "

    return " ".join(_WORD.sub(spelt, name).split())


def from_cyrillic(text: str) -> str:
    """Лэцяо as leqiao."""
    text = text.lower()
    for pattern, replacement in _PALLADIUS:
        text = pattern.sub(replacement, text)
    return anyascii(text)


def _syllables(name: str) -> list[str]:
    """One a character. The dictionary is slow to load, and few names need it."""
    if SEVERAL_READINGS.isdisjoint(name):
        return [anyascii(each).lower() if HAN_CHARACTER.match(each) else each for each in name]
    from pypinyin import lazy_pinyin

    syllables = lazy_pinyin(name, errors=list)  # type: ignore[arg-type]  # lists are documented
    return [each.replace("v", "u") for each in syllables]


def _in_pairs(syllables: list[str]) -> list[list[str]]:
    """Most words have two syllables, which is the best guess at those of a long name."""
    if len(syllables) <= _LONGEST_WORD:
        return [syllables]
    return [syllables[:2], *_in_pairs(syllables[2:])]


def _joined(syllables: list[str]) -> str:
    first, *rest = syllables
    return first.capitalize() + "".join("'" * each.startswith(tuple("aeo")) + each for each in rest)
