"""Run as a module by the supervisor: works the queue off, and ends."""

import gc
import os
import sys

import django
from django.core.management import call_command

_SQLITE_CACHE_KILOBYTES = 128 * 1024


def main(name: str, database_name: str) -> None:
    # The loaded code and an import's rows live to the end, and the collector would keep searching them for garbage.
    gc.set_threshold(50_000, 20, 100)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labapp.settings")
    django.setup()
    from django.db import connection

    connection.settings_dict["NAME"] = database_name
    if connection.vendor == "sqlite":
        # With the usual 2 MB, the indexes' pages would be written out again and again while others wait.
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA cache_size = -{_SQLITE_CACHE_KILOBYTES}")
    call_command("db_worker", batch=True, startup_delay=False, worker_id=name, verbosity=0)


if __name__ == "__main__":
    main(*sys.argv[1:])
