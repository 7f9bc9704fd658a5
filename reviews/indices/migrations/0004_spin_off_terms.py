from django.db import migrations, models

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("indices", "0003_ready_made_editions"),
    ]

    operations = [
        migrations.AddField(
            model_name="decidedchange",
            name="spin_off",
            field=models.JSONField(help_text="The terms, if this is a spun-off company's entry or exit.", null=True),
        ),
        append_only("indices_decidedchange"),
    ]
