"""Empty databases of either kind."""

import os
import secrets
from contextlib import asynccontextmanager

import asyncpg
import pytest


@asynccontextmanager
async def postgres_database(server=None):
    server = server or os.environ.get("HUANCHENG_TEST_POSTGRES_URL")
    if not server:
        pytest.skip("HUANCHENG_TEST_POSTGRES_URL is not set; .ci/postgres prints one")
    name = f"test_{secrets.token_hex(6)}"
    admin = await asyncpg.connect(server)
    await admin.execute(f"CREATE DATABASE {name}")
    try:
        yield f"{server.rpartition('/')[0]}/{name}"
    finally:
        await admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
        await admin.close()
