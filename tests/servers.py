"""The real `chainlab` command, in processes of its own."""

import atexit
import hashlib
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

from tests.forking import Forked, start_chainlab

CHAINLAB = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]
PATIENCE_SECONDS = 300
POSTGRESQL = os.environ.get("DATABASE_URL", "")
"""Set when the suite runs on PostgreSQL."""
ON_SQLITE = {"DATABASE_URL": ""}


def environment(data_folder, **more):
    """Each data folder is a lab, on the database that the suite runs on, unless `more` has ON_SQLITE."""
    ours = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "CHAINLAB_HOSTS")
    inherited = {key: value for key, value in os.environ.items() if key not in ours}
    if POSTGRESQL and "DATABASE_URL" not in more:
        more["DATABASE_URL"] = database_of(str(data_folder))
    return {**inherited, "CHAINLAB_DATA": str(data_folder), **more}


@cache
def database_of(data_folder):
    name = "test_lab_" + hashlib.sha256(f"{os.getpid()} {data_folder}".encode()).hexdigest()[:16]
    administer(f"CREATE DATABASE {name}")
    atexit.register(administer, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
    return urlsplit(POSTGRESQL)._replace(path=name).geturl()


def administer(statement):
    with psycopg.connect(POSTGRESQL, autocommit=True) as connection:
        connection.execute(statement)


def chainlab(data_folder, *arguments, env=None, **options):
    """With `options` for subprocess, it is started afresh and not forked."""
    env = environment(data_folder, **(env or {}))
    if options:
        return subprocess.run([*CHAINLAB, *map(str, arguments)], env=env, capture_output=True, text=True, **options)
    with tempfile.TemporaryDirectory() as folder:
        output, errors = Path(folder, "output"), Path(folder, "errors")
        status = start_chainlab(arguments, env, output, errors).wait()
        return subprocess.CompletedProcess(arguments, status, output.read_text(), errors.read_text())


def succeeds(data_folder, *arguments, **options):
    done = chainlab(data_folder, *arguments, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def refusal(data_folder, *arguments, **options):
    """The one line with which the command ends in status 2."""
    done = chainlab(data_folder, *arguments, **options)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stdout + done.stderr
    return done.stderr


def in_lab(data_folder, code, env=None):
    """Runs Python in that lab, and returns what it printed."""
    return succeeds(data_folder, "shell", "--no-imports", "--command", code, env=env)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@dataclass
class Server:
    address: str
    process: subprocess.Popen | Forked
    log: Path

    @property
    def output(self):
        return self.log.read_text()

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@contextmanager
def serving(data_folder, *arguments, command=None, env=None):
    """With a `command`, it is started afresh and not forked."""
    port = free_port()
    log = Path(f"{data_folder}-{port}.log")
    arguments = ["serve", "--port", str(port), "--workers", "1", *arguments]
    env = environment(data_folder, **(env or {}))
    if command:
        with log.open("w") as output:
            options = {"cwd": log.parent, "stdout": output, "stderr": output, "start_new_session": True}
            process = subprocess.Popen([*command, *arguments], env=env, **options)
    else:
        process = start_chainlab(arguments, env, log, log)
    server = Server(f"http://127.0.0.1:{port}", process, log)
    try:
        _wait_for(server, port)
        yield server
    finally:
        server.kill()


def _wait_for(server, port):
    def has_started_or_ended():
        if "Ctrl+C" in server.output:
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                return True
        assert server.process.poll() is None, f"The server did not start:\n{server.output}"
        return False

    wait_until(has_started_or_ended)


def wait_until(is_so):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not is_so():
        assert time.monotonic() < deadline, "It never came about."
        time.sleep(0.05)
