"""A migration step that makes the database itself refuse to change or delete a table's rows."""

from collections.abc import Iterator

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

_POSTGRESQL_FUNCTION = """
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION USING MESSAGE = TG_TABLE_NAME || ' is append-only', ERRCODE = 'integrity_constraint_violation';
END $$
"""


def append_only(*tables: str) -> migrations.RunPython:
    """Any later change to the rows raises `IntegrityError`.

    SQLite drops a table's triggers when a migration alters it, so such a migration must end with this step again.
    """

    def protect(_apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
        statements = _for_sqlite if editor.connection.vendor == "sqlite" else _for_postgresql
        for table in tables:
            for statement in statements(table):
                editor.execute(statement, None)

    return migrations.RunPython(protect, migrations.RunPython.noop)


def _for_sqlite(table: str) -> Iterator[str]:
    for event in ("update", "delete"):
        yield (
            f"CREATE TRIGGER IF NOT EXISTS {table}_no_{event} BEFORE {event} ON {table} "
            f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        )


def _for_postgresql(table: str) -> Iterator[str]:
    yield _POSTGRESQL_FUNCTION
    for event, scope in (("update", "ROW"), ("delete", "ROW"), ("truncate", "STATEMENT")):
        yield (
            f"CREATE OR REPLACE TRIGGER {table}_no_{event} BEFORE {event} ON {table} "
            f"FOR EACH {scope} EXECUTE FUNCTION refuse_change()"
        )
