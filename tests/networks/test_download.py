import gzip
import io

import pytest

from networks.download import download
from networks.errors import NetworkError
from networks.limits import MEGABYTE
from tests.networks.publisher import publishing


@pytest.fixture
def server():
    with publishing() as server:
        server.body = b"timetable"
        yield server


async def fetch(url, *, seconds=20, **options):
    body = io.BytesIO()
    version = await download(url, body, limit=MEGABYTE, seconds=seconds, **options)
    return body.getvalue(), version


async def test_an_unchanged_file_is_not_fetched_again(server):
    body, version = await fetch(server.url)
    assert body == b"timetable"
    assert await fetch(server.url, unless=version) == (b"", None)
    server.body = b"newer"
    assert (await fetch(server.url, unless=version))[0] == b"newer"


@pytest.mark.parametrize(
    ("status", "headers", "body", "cause"),
    [
        (404, {}, b"gone", "answered 404 Not Found"),
        (304, {}, b"", "answered 304"),
        (200, {}, b"", "is empty"),
        (200, {"Content-Length": "100"}, b"short", "broke off"),
        (200, {"Content-Length": str(2**40)}, b"x", "larger than 1 MB"),
        (200, {}, bytes(MEGABYTE + 1), "larger than 1 MB"),
        (200, {"Content-Encoding": "gzip"}, gzip.compress(bytes(2 * MEGABYTE)), "larger than 1 MB"),
        (200, {"Content-Encoding": "gzip, gzip"}, b"x", "compression"),
        (302, {"Location": "/again"}, b"", "redirects more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_a_failure_names_its_cause_and_no_key(server, status, headers, body, cause):
    server.status, server.headers, server.body = status, headers, body
    with pytest.raises(NetworkError, match=cause) as failure:
        await fetch(f"{server.url}/s3cret/feed?key=s3cret")
    assert "s3cret" not in str(failure.value)


async def test_a_silent_server_times_out(server):
    server.answering.clear()
    with pytest.raises(NetworkError, match="took too long"):
        await fetch(server.url, seconds=0.05)


async def test_an_invalid_key_is_not_quoted(server):
    with pytest.raises(NetworkError, match="invalid address or header") as failure:
        await fetch(server.url, secret_headers={"X-Key": "s3\ncret"})
    assert "cret" not in str(failure.value)


async def test_keys_do_not_follow_a_redirect_to_another_server(server):
    with publishing() as first:
        first.status, first.headers = 302, {"Location": server.url}
        assert (await fetch(first.url, secret_headers={"X-Key": "k"}))[0] == b"timetable"
    assert (first.requests[0]["X-Key"], server.requests[0]["X-Key"]) == ("k", None)
