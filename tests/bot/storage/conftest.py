import pytest

from bot.storage import Store
from tests.bot.storage.databases import postgres_database


@pytest.fixture(params=["sqlite", "postgresql"])
async def url(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'new folder' / 'bot.db'}"
    else:
        async with postgres_database() as url:
            yield url


@pytest.fixture
async def store(url):
    store = await Store.open(url)
    yield store
    await store.close()


@pytest.fixture
async def replica(url, store):
    """A second process's view of the same database."""
    replica = await Store.open(url)
    yield replica
    await replica.close()
