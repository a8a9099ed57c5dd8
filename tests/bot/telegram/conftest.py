from tests.bot.botapi.script import bot

__all__ = ["bot"]
