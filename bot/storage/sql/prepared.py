"""The statements that run for every update, handed straight to SQLite's driver.

On SQLite, SQLAlchemy's own execution takes several times as long as the statement. It still
writes the SQL, and it runs everything on PostgreSQL, where the round trip costs more than it does.
"""

import sqlite3
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, cast

from sqlalchemy import BindParameter, ClauseElement, Connection, Executable, bindparam
from sqlalchemy.dialects import sqlite
from sqlalchemy.sql.compiler import SQLCompiler

Values = Mapping[str, Any]

AMONG: BindParameter[Any] = bindparam("among", expanding=True)
_DIALECT = sqlite.dialect(paramstyle="named")


class Prepared:
    """Only for values and columns that need no conversion: text, numbers and None."""

    def __init__(self, statement: Executable, columns: Sequence[str] | None = None) -> None:
        """`columns` are those that an insert is given, where that is not all of them."""
        self._statement = statement
        self._columns = columns
        self._expanded = lru_cache(maxsize=256)(self._expand)

    def run(self, connection: Connection, **values: Any) -> Sequence[Sequence[Any]]:
        """The rows that it returns, if any."""
        if driver := _driver(connection):
            return driver.execute(self._compiled.string, self._constants | values).fetchall()
        result = connection.execute(self._statement, values)
        return result.all() if result.returns_rows else []

    def run_on(
        self, connection: Connection, among: Collection[Any], **values: Any
    ) -> Sequence[Sequence[Any]]:
        """For a statement that has `in_(AMONG)`. For an empty list, it does not run."""
        if not among:
            return []
        if driver := _driver(connection):
            text, names = self._expanded(len(among))
            listed = dict(zip(names, among, strict=True))
            return driver.execute(text, self._constants | values | listed).fetchall()
        return self.run(connection, among=list(among), **values)

    def run_each(self, connection: Connection, rows: Sequence[Values]) -> None:
        if not rows:
            return
        if driver := _driver(connection):
            driver.executemany(self._compiled.string, [self._constants | dict(row) for row in rows])
        else:
            connection.execute(self._statement, rows)

    @cached_property
    def _compiled(self) -> SQLCompiler:
        statement = cast("ClauseElement", self._statement)
        return cast("SQLCompiler", statement.compile(dialect=_DIALECT, column_keys=self._columns))

    @cached_property
    def _constants(self) -> dict[str, Any]:
        return dict(self._compiled.params or {})

    def _expand(self, length: int) -> tuple[str, list[str]]:
        state = self._compiled.construct_expanded_state(self._constants | {"among": [0] * length})
        return state.statement, state.parameter_expansion["among"]


def _driver(connection: Connection) -> sqlite3.Connection | None:
    driver = connection.connection.dbapi_connection
    return driver if isinstance(driver, sqlite3.Connection) else None
