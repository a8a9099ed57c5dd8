"""Brings a database to this release's schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from bot.storage.errors import StorageError


def is_current(connection: Connection) -> bool:
    """Only reads. Refuses a schema that this release does not know."""
    scripts = ScriptDirectory.from_config(_config(connection))
    found = MigrationContext.configure(connection).get_current_revision()
    if found and found not in {script.revision for script in scripts.walk_revisions()}:
        raise StorageError(
            f"The database was written by a newer release of Huancheng (schema {found}) and was "
            "left untouched: upgrade Huancheng, or restore a backup made by this release."
        )
    return found == scripts.get_current_head()


def upgrade(connection: Connection) -> None:
    if not is_current(connection):
        command.upgrade(_config(connection), "head")


def _config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config
