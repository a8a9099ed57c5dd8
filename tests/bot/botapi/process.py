"""`huancheng serve` itself, as a process that can be signalled and killed."""

import asyncio
import os
import signal
import sys
import sysconfig
from pathlib import Path

from tests.bot.botapi.server import TOKEN

COMMAND = Path(sysconfig.get_path("scripts")) / "huancheng"
START_SECONDS = 300  # the first run ever compiles the search


class BotProcess:
    """Runs in `folder`, with none of the developer's own settings."""

    def __init__(self, api, folder, *arguments, **settings):
        self._arguments = [str(argument) for argument in arguments]
        self._folder = folder
        self._log = folder / f"log-{id(self)}"
        self._process = None
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if name == "HUANCHENG_CACHE_DIR" or not name.startswith(("HUANCHENG_", "TELEGRAM_"))
        }
        self.environment |= {"TELEGRAM_BOT_TOKEN": TOKEN, "TELEGRAM_API_URL": api.url}
        self.environment["no_proxy"] = "127.0.0.1"
        for name, value in ({"data_dir": folder} | settings).items():
            self.environment[f"HUANCHENG_{name.upper()}"] = str(value)

    async def __aenter__(self):
        return self

    async def __aexit__(self, *_):
        if self._process and self._process.returncode is None:
            await self.stop(signal.SIGKILL)

    @property
    def log(self):
        """Everything that it has printed, over all of its runs."""
        return self._log.read_text(encoding="utf-8")

    @property
    def pid(self):
        return self._process.pid

    async def launch(self):
        with self._log.open("ab") as log:
            self._process = await asyncio.create_subprocess_exec(
                *(sys.executable, COMMAND, "serve", *self._arguments),
                cwd=self._folder,
                env=self.environment,
                stdout=log,
                stderr=log,
            )

    async def start(self):
        """Returns when the bot is taking updates."""
        await self.launch()
        earlier = len(self.log)
        async with asyncio.timeout(START_SECONDS):
            while "is running" not in self.log[earlier:]:
                assert self._process.returncode is None, self.log
                await asyncio.sleep(0.02)

    def send_signal(self, number):
        self._process.send_signal(number)

    async def stop(self, number=signal.SIGTERM):
        self.send_signal(number)
        return await self.exit_status()

    async def exit_status(self):
        return await asyncio.wait_for(self._process.wait(), 60)
