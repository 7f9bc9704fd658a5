"""The tables as they were after any set of migrations."""

from functools import cache

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from reviews.operations.backup.manifest import MigrationKey
from reviews.operations.backup.rows import Table


@cache
def known_migrations() -> frozenset[MigrationKey]:
    return frozenset(MigrationLoader(None).graph.nodes)


def applied_migrations() -> frozenset[MigrationKey]:
    """Without those of an app that is no longer installed."""
    return known_migrations().intersection(MigrationRecorder(connection).applied_migrations())


@cache
def tables_after(migrations: frozenset[MigrationKey]) -> dict[str, Table]:
    apps = MigrationLoader(None).project_state(sorted(migrations)).apps
    tables = (each for each in apps.get_models(include_auto_created=True) if each._meta.managed)
    return dict(sorted({each._meta.db_table: each for each in tables if not each._meta.proxy}.items()))


def rebuild(migrations: frozenset[MigrationKey]) -> None:
    """Drop the product's tables, and make them again as these migrations left them."""
    with connection.schema_editor() as editor:
        for name in tables_after(applied_migrations()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})
    MigrationRecorder(connection).flush()
    executor = MigrationExecutor(connection)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    plan = [(each, False) for each, _backwards in everything if (each.app_label, each.name) in migrations]
    executor.migrate(list(migrations), plan)
