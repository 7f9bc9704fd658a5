from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("announcements", "0004_letterhead")]

    operations = [
        migrations.AddField("outgoingmail", "is_site_at_fault", models.BooleanField(default=False)),
        migrations.AddField("outgoingmail", "may_have_arrived", models.BooleanField(default=False)),
    ]
