from django.db import migrations

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [("market", "0001_initial")]

    operations = [append_only("market_import", "market_priceblock")]
