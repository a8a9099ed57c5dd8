"""The library's HTTP layer, on aiohttp.

Its default, httpx, takes several times the processor time a call, and more as its pool grows.
"""

import json
from contextlib import suppress
from http import HTTPStatus
from typing import Any
from urllib.parse import SplitResult, urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from httpx import create_ssl_context
from telegram.error import BadRequest, NetworkError, TelegramError, TimedOut
from telegram.request import BaseRequest, RequestData
from yarl import URL

from bot.telegram.errors import SetupError

TIMEOUT_SECONDS = 15.0
_FORM_TYPE = "application/x-www-form-urlencoded"


class Requests(BaseRequest):
    def __init__(self, base_url: str, extra_seconds: float = 0) -> None:
        self._address = urlsplit(base_url)
        self._proxy = _proxy_for(self._address)
        self._seconds = TIMEOUT_SECONDS + extra_seconds
        self._session: aiohttp.ClientSession | None = None

    @property
    def read_timeout(self) -> float:
        return self._seconds

    async def initialize(self) -> None:
        is_secure = self._address.scheme == "https"
        # The workers limit the calls; a lower limit here would let hung ones hold up the rest.
        self._session = self._session or aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0, ssl=is_secure and create_ssl_context()),
            proxy=self._proxy,
            timeout=aiohttp.ClientTimeout(total=self._seconds),
            cookie_jar=aiohttp.DummyCookieJar(),
        )

    async def shutdown(self) -> None:
        if self._session:
            await self._session.close()
        self._session = None

    async def do_request(
        self, url: str, method: str, request_data: RequestData | None = None, *_: Any, **__: Any
    ) -> tuple[int, bytes]:
        """One time-out covers the whole call, in place of the library's four."""
        if self._session is None:
            raise NetworkError("the connection is closed")
        try:
            async with self._session.request(method, url, data=_form(request_data)) as response:
                if response.status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
                    raise BadRequest("too large")  # the library would call it a passing fault
                return response.status, await response.read()
        except TimeoutError:
            raise TimedOut from None
        except aiohttp.ClientError as error:  # its message may hold the URL, and so the token
            raise NetworkError(type(error).__name__) from None

    @staticmethod
    def parse_json_payload(payload: bytes) -> dict[str, Any]:
        try:
            return dict(json.loads(payload.decode(errors="replace")))
        except (ValueError, TypeError):
            raise TelegramError("Invalid server response") from None


def _proxy_for(address: SplitResult) -> URL | None:
    """From the same variables, read the same way, as for downloads."""
    proxies = getproxies()
    fallback = "" if proxies.get("all", "").startswith("socks") else proxies.get("all")
    given = proxies.get(address.scheme) or fallback
    if not given or proxy_bypass(address.netloc):
        return None
    with suppress(ValueError):
        proxy = URL(given if "://" in given else f"http://{given}")
        if proxy.scheme in ("http", "https") and proxy.host and not proxy.fragment:
            return proxy
    raise SetupError(
        f"{address.scheme.upper()}_PROXY must look like http://user:password@host:port, with any "
        "#, / or @ in the password written as %23, %2F or %40."
    )


def _form(request: RequestData | None) -> aiohttp.FormData | aiohttp.BytesPayload | None:
    if request is None:
        return None
    if not request.contains_files:  # FormData would quote the text in Python, a byte at a time
        query = URL.build(query=request.json_parameters).raw_query_string
        return aiohttp.BytesPayload(query.encode(), content_type=_FORM_TYPE)
    form = aiohttp.FormData(request.json_parameters, quote_fields=False)
    for field, (name, content, media_type) in request.multipart_data.items():
        form.add_field(field, content, filename=name, content_type=media_type)
    return form
