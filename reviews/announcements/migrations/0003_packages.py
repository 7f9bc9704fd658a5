from django.db import migrations, models

from reviews.core.triggers import append_only


class Migration(migrations.Migration):
    dependencies = [
        ("announcements", "0002_append_only"),
    ]

    operations = [
        migrations.AddField(
            model_name="subscription",
            name="wants_packages",
            field=models.BooleanField(default=False),
        ),
        migrations.CreateModel(
            name="Package",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("version", models.PositiveSmallIntegerField()),
                ("frozen_at", models.DateTimeField()),
                ("indices", models.JSONField(help_text="Those whose files it holds.")),
                ("missing", models.JSONField(help_text="Those whose close was not out.")),
                ("content", models.BinaryField()),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
            ],
            options={
                "ordering": ["date", "version"],
                "constraints": [models.UniqueConstraint(fields=("date", "version"), name="one_package_per_version")],
            },
        ),
        append_only("announcements_package"),
    ]
