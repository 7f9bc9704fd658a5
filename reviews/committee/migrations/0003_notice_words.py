import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import reviews.core.clock
from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("committee", "0002_append_only"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="approval",
            name="words",
            field=models.CharField(blank=True, help_text="Digest of the notice that was approved.", max_length=64),
        ),
        migrations.CreateModel(
            name="CoveringParagraph",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("texts", models.JSONField(help_text="By language. A language without a paragraph is left out.")),
                ("written_at", models.DateTimeField(default=reviews.core.clock.now)),
                (
                    "proposal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="covering_paragraphs",
                        to="committee.proposal",
                    ),
                ),
                (
                    "written_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        append_only("committee_coveringparagraph"),
    ]
