from importlib import import_module

from django.apps.registry import Apps
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

freeze_approved_editions = import_module("reviews.indices.migrations.0002_append_only").freeze_approved_editions


def thaw_approved_editions(_apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    table = " ON indices_ruleedition" if editor.connection.vendor == "postgresql" else ""
    for event in ("update", "delete"):
        editor.execute(f"DROP TRIGGER indices_ruleedition_no_{event}{table}", None)


class Migration(migrations.Migration):
    """The editions on file keep their meaning, so they start with `reclassifies` off."""

    dependencies = [("indices", "0002_append_only")]

    operations = [
        migrations.RunPython(thaw_approved_editions),
        migrations.AddField("ruleedition", "name", models.SlugField(blank=True, db_index=False)),
        migrations.AddField("ruleedition", "reclassifies", models.BooleanField(default=False)),
        migrations.AlterField("ruleedition", "reclassifies", models.BooleanField(default=True)),
        migrations.RunPython(freeze_approved_editions),
    ]
