"""The library's HTTP layer, on aiohttp.

Its default, httpx, takes several times the processor time a call, and more as its pool grows.
"""

from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from httpx import create_ssl_context
from telegram.error import BadRequest, NetworkError, TimedOut
from telegram.request import BaseRequest, RequestData
from yarl import URL

TIMEOUT_SECONDS = 15.0
_FORM_TYPE = "application/x-www-form-urlencoded"


class Requests(BaseRequest):
    def __init__(self, base_url: str, extra_seconds: float = 0) -> None:
        self._address = urlsplit(base_url)
        self._seconds = TIMEOUT_SECONDS + extra_seconds
        self._session: aiohttp.ClientSession | None = None

    @property
    def read_timeout(self) -> float:
        return self._seconds

    async def initialize(self) -> None:
        scheme, host = self._address.scheme, self._address.netloc
        self._session = self._session or aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(ssl=scheme == "https" and create_ssl_context()),
            proxy=None if proxy_bypass(host) else getproxies().get(scheme),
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
