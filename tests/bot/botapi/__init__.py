"""A Bot API server on loopback, and a harness that runs the real bot against it.

async with running_bot(Cities.of(town=network), tmp_path, now=eight_o_clock) as bot:
    ann, bob = bot.rider("Ann"), bot.rider("Bob", language="zh")
    [answer] = await ann.say("Mill to Harbour")  # each action waits until the bot is quiet
    toast = await ann.press("Later")             # the newest button with this in its label
    assert "08:20" in ann.chat.last.text

    club = bot.group("Club", ann, bob, admins=[ann])
    await ann.say("/trip Mill to Harbour", chat=club)
    await bob.press("Join", chat=club)
    await bot.restart()
    await bot.advance(minutes=30)                # fires whatever falls due
    bot.api.fail("sendMessage", 429, retry_after=1)
"""

from tests.bot.botapi.harness import running_bot
from tests.bot.botapi.server import TOKEN, USERNAME, BotApi

__all__ = ["TOKEN", "USERNAME", "BotApi", "running_bot"]
