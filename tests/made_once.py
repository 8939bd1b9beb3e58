"""What takes long to make and many tests need. Processes share it, and tests change only copies."""

import fcntl
import hashlib
import os
import shutil
from pathlib import Path

ROOT = Path(__file__).parent.parent


def made_once(name, make, folder=None):
    """The folder that `make` fills. It lasts as long as the run, unless it is in a `folder` that outlasts that."""
    made = Path(folder or os.environ["TEST_RUN_FOLDER"], name)
    made.parent.mkdir(parents=True, exist_ok=True)
    with made.with_name(f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not made.exists():
            shutil.rmtree(draft := made.with_name(f"{name}.draft"), ignore_errors=True)
            draft.mkdir()
            make(draft)
            draft.rename(made)
    return made


def of_the_schema():
    """Changes with whatever shapes a migrated database: the migrations, the modules that they call, the libraries."""
    files = [*ROOT.glob("labapp/*/migrations/*.py"), ROOT / "requirements.txt", ROOT / "labapp" / "settings.py"]
    files += [ROOT / "labapp" / name for name in ("trail/guards.py", "web/text_index.py", "web/models.py")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(files))).hexdigest()[:16]
