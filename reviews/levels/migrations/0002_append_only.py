from django.db import migrations

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("levels", "0001_initial")]

    operations = [append_only("levels_dailyclose", "levels_ledgerentry")]
