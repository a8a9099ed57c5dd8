import random

from rapidfuzz.distance import OSA, LCSseq

from bot.places.spelling.letter_sets import LetterSets


def test_no_spelling_that_fits_is_ruled_out():
    chance = random.Random(1)
    spellings = ["".join(chance.choices("aabcd11", k=chance.randrange(9))) for _ in range(300)]
    sets = LetterSets(spellings)
    for typed in filter(None, spellings[:40]):
        distances = [(row, OSA.distance(typed, each)) for row, each in enumerate(spellings)]
        common = [LCSseq.similarity(typed, each) for each in spellings]
        for most in (0, 1, 2):
            assert sets.near(typed, most) == [each for each in distances if each[1] <= most]
            assert sets.longer(typed, lacking=most) == [
                row
                for row, each in enumerate(spellings)
                if len(typed) - common[row] <= most < len(each) - common[row]
            ]


def test_a_network_with_no_names_has_none_near():
    assert LetterSets([]).near("market", 2) == LetterSets([]).longer("market", lacking=1) == []
