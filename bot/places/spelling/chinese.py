"""Traditional characters, numerals and readings."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import islice, product

from anyascii import anyascii

HAN = "\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
HAN_CHARACTER = re.compile(f"[{HAN}]")
_DIGITS = "零一二三四五六七八九"
NUMERALS = [
    (_DIGITS[tens] * (tens > 1) + "十" * (tens > 0) + _DIGITS[ones] * (ones > 0)) or _DIGITS[0]
    for tens in range(10)
    for ones in range(10)
]
_MAX_READINGS = 4
_KINDS_OF_PLACE = dict(
    re.findall(
        r"(\w[\w ]*)=(\w+)",
        """railway station=huochezhan, train station=huochezhan, bus station=qichezhan,
        station=zhan, airport=jichang, road=lu, rd=lu, street=jie, st=jie, avenue=dadao, lane=xiang,
        bridge=qiao, gate=men, square=guangchang, park=gongyuan, garden=yuan, temple=si, lake=hu,
        university=daxue, hospital=yiyuan, museum=bowuguan, library=tushuguan, zoo=dongwuyuan,
        village=cun, north=bei, south=nan, east=dong, west=xi""",
    )
)
_KINDS_IN_CHARACTERS = {
    "huochezhan": "火车站", "qichezhan": "汽车站", "jichang": "机场", "guangchang": "广场",
    "gongyuan": "公园", "daxue": "大学", "yiyuan": "医院", "bowuguan": "博物馆",
    "tushuguan": "图书馆", "dongwuyuan": "动物园",
}  # fmt: skip
_ENGLISH_KIND = re.compile(rf"\b(?:{'|'.join(_KINDS_OF_PLACE)})\b", re.IGNORECASE | re.ASCII)


def simplified(text: str) -> str:
    """Character by character, so that every position stays where it was."""
    return "".join(map(_simplified_character, text)) if HAN_CHARACTER.search(text) else text


@lru_cache(maxsize=8192)
def _simplified_character(character: str) -> str:
    if not HAN_CHARACTER.match(character):
        return character
    # GB 2312 holds simplified characters only, bar these, so most texts need no dictionary.
    if character.encode("gb2312", "ignore") and character not in "後麼於乾":
        return character
    return _traditional_to_simplified()(character)[:1] or character


@cache
def _traditional_to_simplified() -> Callable[[str], str]:
    from opencc import OpenCC

    convert: Callable[[str], str] = OpenCC("t2s").convert
    return convert


def with_numerals(text: str) -> str:
    """第15中学 as 第十五中学."""
    return re.sub(r"(?<![0-9])[0-9]{1,2}(?![0-9])", lambda found: NUMERALS[int(found[0])], text)


def in_pinyin(text: str) -> str:
    """Hanshan Temple as Hanshan si: signs translate the kind of place and spell out the rest.

    A kind alone is put in characters, or "hospital" would be the garden that sounds the same.
    """
    if kind := _KINDS_OF_PLACE.get(text.lower()):
        return _KINDS_IN_CHARACTERS.get(kind, text)
    return _ENGLISH_KIND.sub(lambda found: _KINDS_OF_PLACE[found[0].lower()], text)


def kind_in_english(name: str) -> str:
    """ "square" for 时代广场; nothing if the name ends in no kind of place that we know."""
    kinds = _KINDS_OF_PLACE.items()
    endings = ((_KINDS_IN_CHARACTERS.get(pinyin), english) for english, pinyin in kinds)
    return next((english for end, english in endings if end and simplified(name).endswith(end)), "")


def readings(name: str) -> list[list[str]]:
    """The ways to read a name aloud, a syllable a character, the dictionary's choice first.

    The second is how the same characters are transliterated when a rider types them.
    """
    from pypinyin import lazy_pinyin

    typed = [anyascii(character).lower() for character in name]
    in_context = lazy_pinyin(name, errors=list)  # type: ignore[arg-type]  # lists are documented
    usual = [
        syllable if syllable.isascii() else fallback
        for syllable, fallback in zip(in_context, typed, strict=True)
    ]
    choices = [
        dict.fromkeys((first, second, first.replace("v", "u"), *_other_readings(character)))
        if HAN_CHARACTER.match(character)
        else (first,)
        for character, first, second in zip(name, usual, typed, strict=True)
    ]
    return [usual, typed, *map(list, islice(product(*choices), 1, _MAX_READINGS))]


@cache
def _other_readings(character: str) -> tuple[str, ...]:
    from pypinyin import Style, pinyin

    if character not in _SEVERAL_READINGS:
        return ()
    return tuple(pinyin(character, style=Style.NORMAL, heteronym=True)[0][:2])


# The dictionary gives most characters archaic readings too. These vary in today's place names.
_SEVERAL_READINGS = frozenset(
    "长重行乐朝厦藏都堡浒圩埔铺蚌番六单曾查解会调传参降校区曲柏泊薄番蔚尉莘涌漯泌荥茜蕃"
    "阿什石卡弄巷塞色宿省率蓼圈屯亳陂券畜沈盛乘车地的得称弹澹朴仇句筠枞涡浚洑峙垌硚甪"
)
