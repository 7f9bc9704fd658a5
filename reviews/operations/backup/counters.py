"""The counters from which each database gives out ids. Django has no neutral way to read or set them."""

from django.db import connection, models

from reviews.operations.backup.rows import Table


def last_id(table: Table) -> int | None:
    if not isinstance(table._meta.pk, models.AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _names(table))
        counted = cursor.fetchone()[0]
    # A row that was given its id, as the desk's lock is, does not move PostgreSQL's counter.
    highest = table._base_manager.aggregate(highest=models.Max("pk"))["highest"]
    return max(counted or 0, highest or 0) or None


def set_last_id(table: Table, value: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table._meta.db_table, value])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_names(table), value])


def _names(table: Table) -> list[str]:
    return [connection.ops.quote_name(table._meta.db_table), str(table._meta.pk.column)]
