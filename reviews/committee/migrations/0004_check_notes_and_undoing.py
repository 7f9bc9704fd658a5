import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import reviews.core.clock
from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("committee", "0003_notice_words"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CheckUndoing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("undone_at", models.DateTimeField(default=reviews.core.clock.now)),
            ],
        ),
        migrations.RemoveConstraint(
            model_name="check",
            name="one_check_per_item",
        ),
        migrations.AddField(
            model_name="check",
            name="attempt",
            field=models.PositiveIntegerField(
                default=1, help_text="One more each time that the item's check is undone."
            ),
        ),
        migrations.AddField(
            model_name="check",
            name="carried_from",
            field=models.PositiveIntegerField(
                help_text="The number of the revision on which it was made, if that is an earlier one.", null=True
            ),
        ),
        migrations.AddField(
            model_name="check",
            name="note",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddConstraint(
            model_name="check",
            constraint=models.UniqueConstraint(fields=("revision", "item", "attempt"), name="one_check_per_attempt"),
        ),
        migrations.AddField(
            model_name="checkundoing",
            name="undone",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="undoing", to="committee.check"
            ),
        ),
        append_only("committee_check", "committee_checkundoing"),
    ]
