import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import reviews.core.clock
from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("committee", "0006_spin_off_changes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="opinion",
            name="item",
            field=models.CharField(
                blank=True, default="", help_text="The change's item on the checklist, or nothing.", max_length=250
            ),
        ),
        migrations.CreateModel(
            name="Question",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "item",
                    models.CharField(
                        blank=True,
                        default="",
                        help_text="The change's item on the checklist, or nothing.",
                        max_length=250,
                    ),
                ),
                (
                    "revision_number",
                    models.PositiveIntegerField(help_text="0 if the proposal had not been calculated."),
                ),
                ("text", models.TextField()),
                ("asked_at", models.DateTimeField(default=reviews.core.clock.now)),
                (
                    "asked_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "proposal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="questions", to="committee.proposal"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                ("answered_at", models.DateTimeField(default=reviews.core.clock.now)),
                (
                    "answered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "question",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="answers", to="committee.question"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        append_only("committee_opinion", "committee_question", "committee_answer"),
    ]
