from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("market", "0002_append_only")]

    operations = [
        migrations.AddField("classification", "isin", models.CharField(blank=True, max_length=12)),
        migrations.AddField("classification", "announced_on", models.DateField(blank=True, null=True)),
        migrations.AddField("sharerecord", "announced_on", models.DateField(null=True)),
    ]
