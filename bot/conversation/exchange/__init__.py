"""One message or press and its answer, with the state that lasts until the next."""

from bot.conversation.exchange.buttons import Choice, Row
from bot.conversation.exchange.exchange import Exchange

__all__ = ["Choice", "Exchange", "Row"]
