"""The schema. Times are seconds since the epoch. Any change here needs a migration."""

from sqlalchemy import BigInteger, Boolean, Column, Double, Index, Integer, MetaData, Table, Text

metadata = MetaData()

records = Table(
    "records",
    metadata,
    Column("key", Text, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("version", BigInteger, nullable=False),
    Column("rider", BigInteger, index=True),
    Column("chat", BigInteger, index=True),
    Column("due_at", Double, index=True),
    Column("expires_at", Double, index=True),
    Column("body", Text, nullable=False),
)

# The inbox and the outbox. A row lives only until its work is done.
jobs = Table(
    "jobs",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("queue", Text, nullable=False),
    Column("lane", Text, nullable=False),
    Column("payload", Text, nullable=False),
    Column("rider", BigInteger),
    Column("merge_key", Text),
    Column("created_at", Double, nullable=False),
    Column("available_at", Double, nullable=False),  # while held, the end of the lease
    Column("held", Boolean, nullable=False),
    Column("attempts", Integer, nullable=False),
    Index("ix_jobs_lane", "queue", "lane", "id"),
    sqlite_autoincrement=True,  # a finished job's id must never name another
)

# What has been queued lately, so that a second delivery of it is not.
receipts = Table(
    "receipts",
    metadata,
    Column("key", Text, primary_key=True),
    Column("created_at", Double, nullable=False, index=True),
)
