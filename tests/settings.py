"""The real settings, in a data folder that lasts as long as the test run."""

import atexit
import gc
import os
import shutil
import tempfile

gc.set_threshold(50_000, 20, 100)  # at its usual pace, the collector takes a tenth of the time
os.environ["CHAINLAB_DATA"] = tempfile.mkdtemp(prefix="chainlab-tests-")
os.environ.setdefault("TEST_RUN_FOLDER", os.environ["CHAINLAB_DATA"])  # the first process's, for them all
for name in ("CHAINLAB_URL", "CHAINLAB_PROXIES", "CHAINLAB_LOG"):
    os.environ.pop(name, None)
os.environ["CHAINLAB_HOSTS"] = "testserver .test"
atexit.register(shutil.rmtree, os.environ["CHAINLAB_DATA"], ignore_errors=True)

from labapp.settings import *  # noqa: E402, F403
from labapp.settings import DATA_FOLDER, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Finding every static file anew for each test client is slow.
WHITENOISE_AUTOREFRESH = True
# A test says itself when the queue is worked off.
WORK_IS_SUPERVISED = True

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, as in a real lab: tests with several writers need its locking.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_FOLDER / "tests.sqlite3")}
    # No test cuts the power, and the servers that tests start have the real setting.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
