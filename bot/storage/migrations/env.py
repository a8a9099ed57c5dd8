"""Alembic's entry point. The caller supplies a connection that already holds the write lock."""

from alembic import context

from bot.storage.sql.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
context.run_migrations()
