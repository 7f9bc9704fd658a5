from django.db import migrations

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("announcements", "0001_initial")]

    operations = [
        append_only(
            "announcements_notice", "announcements_noticefile", "announcements_noticestock", "announcements_publication"
        )
    ]
