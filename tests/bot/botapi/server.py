"""The HTTP side of the loopback Bot API: updates out, calls in, and faults on demand."""

import asyncio
import itertools
import json
import re
from contextlib import suppress
from dataclasses import dataclass

from tornado.httpclient import AsyncHTTPClient, HTTPClientError
from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, RequestHandler

from tests.bot.botapi.methods import Methods, too_many_requests
from tests.bot.botapi.rooms import ME, USERNAME
from tests.bot.botapi.rules import RefusalError, require

__all__ = ["TOKEN", "USERNAME", "BotApi"]

TOKEN = f"{ME['id']}:" + "not-a-real-token_" * 2
TEXT_PARAMETERS = {"text", "caption", "parse_mode", "url", "secret_token", "language_code"}
TEXT_PARAMETERS |= {"callback_query_id", "inline_query_id"}


@dataclass
class Call:
    method: str
    parameters: dict
    status: int | None = None
    refusal: str = ""


class BotApi(Methods):
    def __init__(self):
        super().__init__()
        self.calls = []
        self.pending = []  # updates that the bot has not acknowledged
        self.update_ids = itertools.count(1000)
        self.webhook = None  # URL, secret
        self.fault_for = self._planned_fault  # Call -> an HTTP status, "drop", "hang" or None
        self.on_call = self.calls.append
        self.planned_faults = []
        self._retry_after = 1
        self._arrival = asyncio.Event()
        self._closing = asyncio.Event()
        self._deliveries = set()

    async def __aenter__(self):
        sockets = bind_sockets(0, "127.0.0.1")
        self.url = f"http://127.0.0.1:{sockets[0].getsockname()[1]}"
        routes = [(r"/bot([^/]*)/(\w+)", _Handler, {"api": self})]
        self._server = HTTPServer(Application(routes, log_function=lambda _: None))
        self._server.add_sockets(sockets)
        self._http = AsyncHTTPClient(force_instance=True, max_clients=40)
        return self

    async def __aexit__(self, *_):
        self._closing.set()
        self._arrival.set()
        for delivery in self._deliveries:
            delivery.cancel()
        self._server.stop()
        await self._server.close_all_connections()
        self._http.close()

    def fail(self, method, fault, *, times=1, chat=None, retry_after=1):
        """`fault` is an HTTP status, "drop" (the connection) or "hang" (until the time-out)."""
        self.planned_faults += [(method, chat and chat.id, fault)] * times
        self._retry_after = retry_after

    def calls_of(self, method):
        return [call for call in self.calls if call.method == method]

    @property
    def refusals(self):
        """The bot's mistakes: a 400 that is neither a repeated edit nor news of a migration."""
        refused = [call.refusal for call in self.calls if call.status == 400]
        return [text for text in refused if not re.search("not modified|upgraded", text)]

    def push(self, update):
        """Queues an update. One that already has an id is being delivered again."""
        update = {"update_id": next(self.update_ids)} | update
        self.pending.append(update)
        self._arrival.set()
        if self.webhook:
            self._deliveries.add(delivery := asyncio.create_task(self._deliver(update)))
            delivery.add_done_callback(self._deliveries.discard)
        return update

    def webhook_address(self):
        """Replace this to stand in for a load balancer."""
        return self.webhook[0]

    async def _deliver(self, update):
        while True:
            headers = {"X-Telegram-Bot-Api-Secret-Token": self.webhook[1]}
            headers["Content-Type"] = "application/json"
            with suppress(OSError, HTTPClientError):
                await self._http.fetch(
                    self.webhook_address(), method="POST", body=json.dumps(update), headers=headers
                )
                self.pending.remove(update)
                return
            await asyncio.sleep(0.05)

    def set_webhook(self, url, secret_token="", allowed_updates=None):
        require(url.startswith("http://127.0.0.1:"), "bad webhook: Failed to resolve host")
        self.webhook = (url, secret_token)
        return True

    def delete_webhook(self):
        self.webhook = None
        return True

    async def get_updates(self, offset=0, timeout=0, allowed_updates=None):  # noqa: ASYNC109
        require(not self.webhook, "Conflict: can't use getUpdates while webhook is active", 409)
        self.pending[:] = [update for update in self.pending if update["update_id"] >= offset]
        if not self.pending:
            self._arrival.clear()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._arrival.wait(), timeout)
        return self.pending[:100]

    def end_long_polls(self):
        """As if their time had run out."""
        self._arrival.set()

    async def answer(self, token, call):
        """The call's result; None for a call that gets no response."""
        require(token == TOKEN, "Unauthorized", 401)
        match self.fault_for(call):
            case "hang":
                await self._closing.wait()
                return None
            case "drop":
                return None
            case 429:
                raise too_many_requests(self._retry_after)
            case 403:
                raise RefusalError("bot was blocked by the user", 403)
            case int(status):
                raise RefusalError("Injected failure", status)
        name = re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", call.method)
        result = getattr(self, name)(**call.parameters)
        return await result if asyncio.iscoroutine(result) else result

    def _planned_fault(self, call):
        for plan in self.planned_faults:
            method, chat, fault = plan
            if method == call.method and chat in (None, call.parameters.get("chat_id")):
                self.planned_faults.remove(plan)
                return fault
        return None


class _Handler(RequestHandler):
    def initialize(self, api):
        self.api = api

    async def post(self, token, method):
        call = Call(method, self._parameters())
        try:
            body = {"ok": True, "result": await self.api.answer(token, call)}
            call.status = None if body["result"] is None else 200
        except RefusalError as refusal:
            call.status, call.refusal = refusal.status, str(refusal)
            body = {"ok": False, "error_code": call.status, "description": call.refusal}
            body |= {"parameters": refusal.parameters} if refusal.parameters else {}
        self.api.on_call(call)
        if call.status:
            self.set_status(call.status)
            self.write(body)
        else:
            self.request.connection.close()

    def _parameters(self):
        files = {name: (f.filename, f.body) for name, [f] in self.request.files.items()}
        return files | {
            name: value.decode() if name in TEXT_PARAMETERS else json.loads(value)
            for name, [value] in self.request.body_arguments.items()
        }
