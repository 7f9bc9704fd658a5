from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from reviews.core.triggers import append_only

_REFUSALS = {
    "sqlite": "BEGIN SELECT RAISE(ABORT, 'an approved edition never changes'); END",
    "postgresql": "EXECUTE FUNCTION refuse_change()",
}


def freeze_approved_editions(_apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    for event in ("update", "delete"):
        editor.execute(
            f"CREATE TRIGGER indices_ruleedition_no_{event} BEFORE {event} ON indices_ruleedition FOR EACH ROW "
            f"WHEN (OLD.approved_at IS NOT NULL) {_REFUSALS[editor.connection.vendor]}",
            None,
        )


class Migration(migrations.Migration):
    dependencies = [("indices", "0001_initial")]

    operations = [
        append_only("indices_decision", "indices_decidedchange"),
        migrations.RunPython(freeze_approved_editions),
    ]
