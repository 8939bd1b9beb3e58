"""The benchmark still runs. What it measures at this size means nothing, so no time is judged."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.servers import POSTGRESQL

SCRIPT = Path(__file__).parent.parent / "scripts" / "benchmark"
TINY = ("--quick", "--sizes", "5", "12", "--rounds", "1", "--users", "2", "--seconds", "3")
ROWS = {
    "growth": "Sample page at 12, against 5",
    "table": "Sample list, against stock django-tables2",
    "search": "Search by lot",
    "save": "Save a test and show the verdict",
    "issue": "Issue a sealed certificate",
    "rules": "Rules, with instruments",
    "csv": "CSV of samples at 12",
    "pack": "Audit pack at 5",
    "load": "2 users for 3 s",
    "lists": "`/search/",
}

pytestmark = pytest.mark.skipif(bool(POSTGRESQL), reason="it builds SQLite labs of its own")


def benchmark(*arguments, **more):
    environment = os.environ | {"BENCHMARK_PYTHON": sys.executable, **more}
    return subprocess.run([SCRIPT, *arguments], env=environment, capture_output=True, text=True)


@pytest.mark.full_run
def test_it_measures_every_row_and_leaves_a_real_lab_alone(tmp_path):
    done = benchmark(*ROWS, *TINY, "--folder", tmp_path / "labs", CHAINLAB_DATA=str(tmp_path / "real"))
    assert [row for row, words in ROWS.items() if f"| {words}" not in done.stdout] == [], done.stderr
    assert "| no errors, nothing lost | met |" in done.stdout
    assert done.returncode == ("MISSED" in done.stdout)
    assert [each.name for each in tmp_path.iterdir()] == ["labs"]


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [(["speed"], "there is no row speed"), (["--sizes", "1000"], "two or more sizes"), (["--rounds", "0"], "least 1")],
)
def test_it_refuses_what_it_cannot_measure(tmp_path, arguments, problem):
    done = benchmark(*arguments, "--folder", tmp_path)
    assert (done.returncode, problem in done.stderr) == (2, True)
