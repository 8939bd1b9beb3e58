import uuid

from django.db import migrations, models

STATES = [("waiting", "Waiting"), ("running", "Running"), ("done", "Done"), ("stopped", "Stopped")]


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("kind", models.CharField(max_length=40)),
                ("username", models.CharField(blank=True, max_length=150)),
                ("language", models.CharField(max_length=10)),
                ("asked", models.JSONField(default=dict)),
                ("due_at", models.DateTimeField()),
                ("state", models.CharField(choices=STATES, default="waiting", max_length=10)),
                ("attempt", models.PositiveIntegerField(default=0)),
                ("worker", models.CharField(blank=True, max_length=64)),
                ("stage", models.TextField(blank=True)),
                ("done", models.PositiveBigIntegerField(default=0)),
                ("total", models.PositiveBigIntegerField(default=0)),
                ("heard_at", models.DateTimeField()),
                ("problem", models.TextField(blank=True)),
                ("entry_sequence", models.BigIntegerField(null=True)),
            ],
            options={"indexes": [models.Index(fields=["state", "kind"], name="jobs_by_state_and_kind")]},
        ),
    ]
