"""Labs that are made once, by the real commands and on SQLite, to be copied."""

import shutil

from labapp.environment import SQLITE_FILE
from tests.deployment.small_lab import ask
from tests.made_once import ROOT, made_once, of_the_schema
from tests.servers import ON_SQLITE, POSTGRESQL, succeeds


def empty_database():
    """Kept between runs, so that a single test starts without waiting for the migrations."""

    def migrate(folder):
        succeeds(folder, "migrate", env=ON_SQLITE)

    return made_once(f"empty-{of_the_schema()}", migrate, ROOT / ".pytest_cache" / "labs") / SQLITE_FILE


def migrated(folder):
    """An empty lab, for a test whose subject is not its first start."""
    folder.mkdir(exist_ok=True)
    if not POSTGRESQL:
        shutil.copy(empty_database(), folder)
    return folder


def small_lab():
    def fill(folder):
        shutil.copy(empty_database(), folder)
        ask(folder, "fill()", ON_SQLITE)

    return made_once("small", fill)


def _demo():
    def make(folder):
        shutil.copy(empty_database(), folder)
        (folder / "printed").write_text(succeeds(folder, "demo", env=ON_SQLITE))

    return made_once("demo", make)


def what_demo_printed():
    return (_demo() / "printed").read_text()


def copy_of_the_demo(folder):
    return shutil.copytree(_demo(), folder)
