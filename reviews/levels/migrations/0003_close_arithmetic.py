from django.db import migrations, models

from reviews.core.triggers import append_only

CHOICES = [(1, "Release 1 0"), (2, "Current")]


class Migration(migrations.Migration):
    """Every close that is stored by now came from release 1.0."""

    dependencies = [("levels", "0002_append_only")]

    operations = [
        migrations.AddField("dailyclose", "arithmetic", models.PositiveSmallIntegerField(choices=CHOICES, default=1)),
        migrations.AlterField("dailyclose", "arithmetic", models.PositiveSmallIntegerField(choices=CHOICES, default=2)),
        append_only("levels_dailyclose"),
    ]
