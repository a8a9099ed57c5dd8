"""The HTTP side: Telegram's webhook, the health check and the metrics."""

import asyncio
import hmac
import json
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from tornado.httpserver import HTTPServer
from tornado.web import Application, RequestHandler

from bot.environment import SettingsError
from bot.service.metrics import BACKLOG
from bot.settings import Settings
from bot.storage import StorageError, Store
from bot.storage.changes import Queue
from bot.telegram.client import Client

DEFAULT_PORT = 8080
MAX_UPDATE_BYTES = 1024 * 1024
DATABASE_WAIT_SECONDS = 5


class _Webhook(RequestHandler):
    def initialize(self, client: Client, secret: str) -> None:
        self._client = client
        self._secret = secret.encode()

    async def post(self) -> None:
        self.set_status(await self._accept())

    async def _accept(self) -> HTTPStatus:
        given = self.request.headers.get("X-Telegram-Bot-Api-Secret-Token", "")
        if not hmac.compare_digest(given.encode(), self._secret):
            return HTTPStatus.FORBIDDEN
        try:
            update = json.loads(self.request.body)
        except (ValueError, RecursionError):
            return HTTPStatus.BAD_REQUEST
        try:
            async with asyncio.timeout(DATABASE_WAIT_SECONDS):
                await self._client.process(update)
        except TimeoutError:
            return HTTPStatus.SERVICE_UNAVAILABLE  # Telegram keeps the update, and tries again
        return HTTPStatus.OK


class _Monitor(RequestHandler):
    def initialize(self, store: Store) -> None:
        self._store = store

    async def backlog(self) -> dict[str, int] | None:
        """None while the database cannot be used."""
        with suppress(StorageError, TimeoutError):
            async with asyncio.timeout(DATABASE_WAIT_SECONDS):
                counts = await self._store.backlog()
            if self._store.writer.healthy:
                return {queue.value: counts.get(queue, 0) for queue in Queue}
        return None


class _Health(_Monitor):
    async def get(self) -> None:
        if backlog := await self.backlog():
            self.write({"status": "ok", **backlog})
        else:
            self.set_status(HTTPStatus.SERVICE_UNAVAILABLE)
            self.write({"status": "the database is not available"})


class _Metrics(_Monitor):
    async def get(self) -> None:
        for queue, count in (await self.backlog() or {}).items():
            BACKLOG.labels(queue).set(count)
        self.set_header("Content-Type", CONTENT_TYPE_LATEST)
        self.write(generate_latest())


def listen(settings: Settings, client: Client, store: Store) -> HTTPServer:
    routes: list[Any] = [
        ("/healthz", _Health, {"store": store}),
        ("/metrics", _Metrics, {"store": store}),
    ]
    if settings.webhook_url and settings.webhook_secret:
        # Any path, since a proxy may rewrite it; the secret is what guards the door.
        secret = settings.webhook_secret.get_secret_value()
        routes.append(("/.*", _Webhook, {"client": client, "secret": secret}))
    application = Application(routes, log_function=lambda _request: None)
    server = HTTPServer(application, max_body_size=MAX_UPDATE_BYTES, body_timeout=30)
    port = settings.port or DEFAULT_PORT
    try:
        server.listen(port, settings.host)
    except OSError as error:
        raise SettingsError(
            f"Cannot listen on {settings.host}:{port} ({error.strerror}): "
            "change HUANCHENG_HOST or HUANCHENG_PORT."
        ) from None
    return server
