"""Everything that the bot says, in the rider's language. Nothing here touches the store."""

from bot.wording.markup import plain_text
from bot.wording.plans import describe_plan
from bot.wording.translator import LANGUAGES, Translator, translatable, translator_for

__all__ = [
    "LANGUAGES",
    "Translator",
    "describe_plan",
    "plain_text",
    "translatable",
    "translator_for",
]
