"""The service as a process: its logs, its clock and its signals."""

import asyncio
import logging
import signal
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime, timedelta
from importlib import import_module

from bot import maps
from bot.cities import Cities
from bot.cities.compiler import on_own_thread
from bot.environment import SettingsError
from bot.features import Conversation
from bot.language import prepare as prepare_reading
from bot.service import memory
from bot.service.kernels import compile_kernels
from bot.service.logs import configure_logging
from bot.service.service import Clock, Service
from bot.settings import Settings
from bot.storage import StorageError, Store
from bot.telegram.client import check_token
from bot.telegram.errors import SetupError
from bot.wording import LANGUAGES, translator_for
from networks import NetworkError
from routing.planning.planner import warm_up

logger = logging.getLogger(__name__)

# Enough that a slow search or two hold up nobody; no more, since each keeps its own buffers.
SEARCH_THREADS = 4


def run_process(settings: Settings) -> str | None:
    """Serves until SIGTERM or Ctrl-C. If it cannot, it returns one line that says why."""
    configure_logging(settings.log_level, settings.secrets())
    memory.tune_allocator()
    try:
        with asyncio.Runner(loop_factory=_new_event_loop) as runner:
            runner.run(_serve_until_signalled(settings))
    except (SetupError, SettingsError, StorageError, NetworkError) as error:
        return str(error)
    except Exception:  # Python's own traceback would quote the error's message
        logger.exception("The bot crashed")
        return "The bot stopped on an unexpected error; the log line above has its trace."
    logger.info("Stopped")
    return None


async def _serve_until_signalled(settings: Settings) -> None:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(SEARCH_THREADS, "search"))
    serving = asyncio.create_task(_serve(settings))
    for name in ("SIGTERM", "SIGINT"):
        _on_signal(name, lambda: serving.cancelling() or serving.cancel())
    await asyncio.wait([serving])
    if not serving.cancelled():
        serving.result()


async def _serve(settings: Settings) -> None:
    await check_token(settings)  # before the slow part, so that a mistake shows at once
    async with AsyncExitStack() as stack:
        store = await Store.open(settings.database)
        stack.push_async_callback(store.close)
        await compile_kernels()
        clock = _clock(settings.start_time)
        cities = await on_own_thread(lambda: _load_cities(settings, clock))
        stack.callback(asyncio.create_task(cities.keep_fresh()).cancel)
        _on_signal("SIGHUP", cities.refresh_soon)
        memory.exempt_loaded_objects()
        stack.callback(asyncio.create_task(memory.keep_trimmed()).cancel)
        await Service(settings, store, lambda chat: Conversation(cities, chat, clock), clock).run()


def _load_cities(settings: Settings, clock: Clock) -> Cities:
    cities = Cities.open(
        settings.network,
        settings.data_dir,
        lambda step: logger.info("%s", step),
        refresh_seconds=settings.refresh_hours * 3600,
        clock=lambda: clock().timestamp(),
    )
    network = cities.default.network
    for days in (0, 1):
        warm_up(network, clock() + timedelta(days))
    maps.prepare(network)
    prepare_reading(cities.default.names, clock())
    import_module("icalendar")  # or the first calendar would hold everyone up for 100 ms
    for language in LANGUAGES:
        translator_for(language)
    return cities


def _clock(start: datetime | None) -> Clock:
    shift = start - datetime.now(UTC) if start else timedelta()
    return lambda: datetime.now(UTC) + shift


def _on_signal(name: str, action: Callable[[], object]) -> None:
    with suppress(AttributeError, NotImplementedError):  # Windows has only Ctrl-C
        asyncio.get_running_loop().add_signal_handler(getattr(signal, name), action)


def _new_event_loop() -> asyncio.AbstractEventLoop:
    if sys.platform == "win32":
        return asyncio.new_event_loop()
    import uvloop

    return uvloop.new_event_loop()
