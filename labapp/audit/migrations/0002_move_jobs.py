from typing import Any

from django.db import migrations

_AS_THEY_ARE = ("id", "kind", "username", "asked", "stage", "done", "total", "heard_at", "problem", "entry_sequence")


def move_jobs(apps: Any, schema_editor: Any) -> None:
    """What was running has ended with the server that was stopped for the upgrade."""
    new = apps.get_model("jobs", "Job")
    for old in apps.get_model("audit", "Job").objects.all():
        state = old.state if old.state in ("waiting", "done") else "stopped"
        kept = {name: getattr(old, name) for name in _AS_THEY_ARE}
        new.objects.create(**kept, state=state, language="en", due_at=old.heard_at)


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial"), ("jobs", "0001_initial")]

    operations = [migrations.RunPython(move_jobs), migrations.DeleteModel("Job")]
