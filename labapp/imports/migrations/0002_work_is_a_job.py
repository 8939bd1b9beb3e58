import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("imports", "0001_initial"), ("jobs", "0001_initial")]

    # An import that was being worked on has no job, and so shows as interrupted.
    operations = [
        migrations.RenameField("import", "heard_at", "changed_at"),
        migrations.RemoveField("import", "attempt"),
        migrations.RemoveField("import", "rows_done"),
        migrations.AddField(
            "import",
            "job",
            models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="jobs.job"),
        ),
    ]
