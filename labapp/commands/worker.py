import signal
from argparse import ArgumentParser, Namespace

from labapp.commands.lab import (
    explaining_faults,
    open_lab,
    require_lab,
    start_django,
    warn_of_missing_key,
    where_the_lab_is,
)


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def run(arguments: Namespace) -> int:
    start_django()
    with explaining_faults():
        require_lab()
    open_lab()
    warn_of_missing_key()
    from labapp.jobs.supervisor import Supervisor

    supervisor = Supervisor()
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, lambda *_arguments: supervisor.is_stopping.set())
    print(f"Doing the background work of {where_the_lab_is()}. Stop it with Ctrl+C.", flush=True)
    supervisor.run()
    return 0
