"""Runs the `chainlab` command in a process that is forked from one with the libraries loaded.

Loading them is most of a short command's time. The process is as new in all else: Django is set up in it, from its own
environment. `test_installed.py` starts the command as a person does.
"""

import atexit
import gc
import multiprocessing
import os
import sys
from pathlib import Path

_LOADED = [
    *(__name__, "pytest", "numpy", "psycopg", "weasyprint", "granian", "PIL.Image", "segno", "xlsxwriter"),
    *("django.test", "django.db.migrations.executor", "django.contrib.postgres.fields", "django.views.generic"),
    *("labapp.rules", "labapp.curves", "labapp.sealing"),
]
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(_LOADED)


class Forked:
    """As much of a `subprocess.Popen` as the tests use."""

    def __init__(self, process):
        self._process, self.pid = process, process.pid

    def poll(self):
        return self._process.exitcode

    def wait(self):
        self._process.join()
        return self.poll()


def start_chainlab(arguments, env, output: Path, errors: Path):
    """It leads a process group of its own, and works in the folder of `output`."""
    for file in (output, errors):
        file.touch()
    process = _FORKS.Process(target=_run, args=([*map(str, arguments)], env, output, errors))
    process.start()
    return Forked(process)


def _run(arguments, env, output, errors):
    from labapp.cli import main

    gc.freeze()  # or the collector would go through all that is loaded, and copy its pages
    gc.set_threshold(50_000, 20, 100)
    os.setsid()
    os.chdir(output.parent)
    os.environ.clear()
    os.environ.update(env)
    for stream, file in ((sys.stdout, output), (sys.stderr, errors)):
        os.dup2(os.open(file, os.O_WRONLY | os.O_APPEND), stream.fileno())
    try:
        sys.exit(main(arguments))
    finally:
        atexit._run_exitfuncs()  # a forked process would skip them
