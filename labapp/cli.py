"""The `chainlab` command. `manage.py` is the same."""

import argparse
import os
import sys
from importlib import import_module
from typing import NoReturn

from labapp import __version__
from labapp.commands import BadInput

COMMANDS = {
    "serve": "start the production server",
    "worker": "do background work, beside a server or on another host",
    "demo": "fill an empty data folder with the demo lab",
    "evaluate": "judge record documents",
    "schema": "print the JSON Schema of the record document",
    "curve": "read a testing machine's file",
    "export": "write the audit pack",
    "verify": "check a certificate, an audit pack or this lab's trail",
    "validate": "run the acceptance cases on this copy and write a report",
    "backup": "write the whole lab to one file",
    "restore": "fill an empty lab from a backup",
    "password": "set a person's password and lift their lockout",
}

# Of Django's own commands: those that need the tables, and those that would change people behind the trail's back.
_NEED_THE_DATABASE = ("clearsessions", "dumpdata", "loaddata", "migrate", "runserver", "shell")
_USE_INSTEAD = {
    "changepassword": "use `chainlab password USER`",
    "createsuperuser": "the first administrator is set up at the link that `chainlab serve` prints",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(message)


def main(argv: list[str] | None = None) -> int:
    name, *rest = (sys.argv[1:] if argv is None else argv) or ["--help"]
    if name in ("-h", "--help", "help") and not rest:
        print("usage: chainlab COMMAND [--help]\n")
        print("\n".join(f"  {command:10}{purpose}" for command, purpose in COMMANDS.items()))
        print("\nCHAINLAB_DATA names the data folder. Django's own commands work too.")
        return 0
    if name == "--version":
        print(f"chainlab {__version__}")
        return 0
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labapp.settings")
    try:
        return _run_own(name, rest) if name in COMMANDS else _run_djangos(name, rest)
    except BadInput as problem:
        print(f"chainlab {name}:", *(line.strip() for line in str(problem).splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _run_own(name: str, arguments: list[str]) -> int:
    # Imported on demand, so that `evaluate` and `curve` need neither Django nor a data folder.
    command = import_module(f"labapp.commands.{name}")
    parser = _Parser(prog=f"chainlab {name}", description=COMMANDS[name])
    command.add_arguments(parser)
    return int(command.run(parser.parse_args(arguments)))


def _run_djangos(name: str, arguments: list[str]) -> int:
    from django.core.management import execute_from_command_line, get_commands

    from labapp.commands.lab import open_lab, start_django

    if name in _USE_INSTEAD:
        raise BadInput(_USE_INSTEAD[name])
    start_django()
    if name != "help" and name not in get_commands():
        raise BadInput(f"no such command; choose from {', '.join(COMMANDS)}")
    # With an app or an option such as --plan, `migrate` is Django's alone.
    if name in _NEED_THE_DATABASE and not (name == "migrate" and set(arguments) - {"--noinput", "--no-input"}):
        open_lab()
    execute_from_command_line(["chainlab", name, *arguments])
    return 0
