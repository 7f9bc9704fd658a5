from django.db import migrations

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("committee", "0001_initial")]

    operations = [
        append_only(
            "committee_revision", "committee_check", "committee_opinion", "committee_conflict", "committee_minutes"
        )
    ]
