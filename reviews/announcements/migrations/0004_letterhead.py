import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import reviews.core.clock
from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("announcements", "0003_packages"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Letterhead",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("issuer", models.JSONField(default=dict)),
                ("contact", models.JSONField(default=dict)),
                ("disclaimer", models.JSONField(default=dict)),
                (
                    "shows_ranks",
                    models.BooleanField(default=False, help_text="Reasons give the ranks and counts behind them."),
                ),
                ("changed_at", models.DateTimeField(default=reviews.core.clock.now)),
                (
                    "changed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        append_only("announcements_letterhead"),
    ]
