import django.db.models.deletion
from django.db import migrations, models

import reviews.core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("market", "0003_isin_and_announced_on"),
    ]

    operations = [
        migrations.AddField(
            model_name="publishedlevel",
            name="net_total_return",
            field=reviews.core.fields.ExactDecimalField(null=True),
        ),
        migrations.AddField(
            model_name="publishedlevel",
            name="total_return",
            field=reviews.core.fields.ExactDecimalField(null=True),
        ),
        migrations.AlterField(
            model_name="publishedlevel",
            name="level",
            field=reviews.core.fields.ExactDecimalField(null=True),
        ),
        migrations.CreateModel(
            name="DividendNotice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(db_index=True, max_length=12)),
                ("announced_on", models.DateField()),
                ("reference", models.CharField(max_length=200)),
                ("time", models.CharField(blank=True, max_length=8)),
                ("record_date", models.DateField(null=True)),
                ("original", models.CharField(blank=True, max_length=200)),
                ("status", models.CharField(blank=True, max_length=8)),
                ("stage", models.CharField(blank=True, max_length=8)),
                ("rate", reviews.core.fields.ExactDecimalField(null=True)),
                ("ex_date", models.DateField(null=True)),
                (
                    "imported_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="market.import"
                    ),
                ),
                (
                    "retired_by",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="market.import"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("retired_by", None)),
                        fields=("code", "announced_on", "reference"),
                        name="one_dividend_notice_per_code_announced_on_reference",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="FinancialStatement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(db_index=True, max_length=12)),
                ("announced_on", models.DateField()),
                ("reference", models.CharField(max_length=200)),
                ("time", models.CharField(blank=True, max_length=8)),
                ("record_date", models.DateField(null=True)),
                ("period_end", models.DateField(null=True)),
                ("total", reviews.core.fields.ExactDecimalField(null=True)),
                ("shares", reviews.core.fields.ExactDecimalField(null=True)),
                (
                    "imported_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="market.import"
                    ),
                ),
                (
                    "retired_by",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="market.import"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("retired_by", None)),
                        fields=("code", "announced_on", "reference"),
                        name="one_statement_per_code_announced_on_reference",
                    )
                ],
            },
        ),
    ]
