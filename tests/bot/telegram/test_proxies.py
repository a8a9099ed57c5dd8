import os
from unittest.mock import patch

import pytest

from bot.telegram.errors import SetupError
from bot.telegram.requests import Requests


def proxy_with(**variables):
    with patch.dict(os.environ, variables, clear=True):
        proxy = Requests("https://bot.example/bot")._proxy
    return proxy and str(proxy)


@pytest.mark.parametrize(
    ("variables", "proxy"),
    [
        ({"HTTPS_PROXY": "127.0.0.1:3128"}, "http://127.0.0.1:3128"),
        ({"ALL_PROXY": "http://127.0.0.1:3128"}, "http://127.0.0.1:3128"),
        ({"HTTPS_PROXY": "http://127.0.0.1:3128", "NO_PROXY": "bot.example"}, None),
        ({"ALL_PROXY": "socks5://127.0.0.1:1080"}, None),
    ],
)
def test_a_proxy_is_taken_from_the_usual_variables(variables, proxy):
    assert proxy_with(**variables) == proxy


@pytest.mark.parametrize("given", ["http://me:se#cret@127.0.0.1:3128", "socks5://127.0.0.1:1080"])
def test_a_proxy_that_cannot_be_used_is_named_but_not_quoted(given):
    with pytest.raises(SetupError, match="HTTPS_PROXY must look like") as refusal:
        proxy_with(HTTPS_PROXY=given)
    assert "cret" not in str(refusal.value)
