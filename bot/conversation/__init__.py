"""The conversation with a rider, whichever chat carries it."""

from bot.conversation.commands import command_menu
from bot.conversation.conversation import Conversation

__all__ = ["Conversation", "command_menu"]
