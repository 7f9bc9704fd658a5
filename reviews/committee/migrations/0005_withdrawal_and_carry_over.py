import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("committee", "0004_check_notes_and_undoing"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="approval",
            name="carried_from",
            field=models.PositiveIntegerField(
                help_text="The number of the revision on which it was given, if that is an earlier one.", null=True
            ),
        ),
        migrations.AddField(
            model_name="opinion",
            name="carried_from",
            field=models.PositiveIntegerField(
                help_text="The number of the revision on which it was given, if that is an earlier one.", null=True
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="later_key",
            field=models.CharField(
                blank=True,
                default="",
                help_text="The event's key, if its fact was cancelled and entered again.",
                max_length=200,
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="withdrawal_asked_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="proposal",
            name="withdrawal_reason",
            field=models.TextField(blank=True, default=""),
        ),
        append_only("committee_opinion"),
    ]
