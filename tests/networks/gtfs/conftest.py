from functools import partial

import pytest

from tests.networks.gtfs.feeds import City


@pytest.fixture
def city(tmp_path):
    return partial(City, tmp_path)
