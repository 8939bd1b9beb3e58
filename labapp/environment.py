"""The environment variables that say how a lab is run. One that cannot be read stops the command."""

import os
import re
import socket
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

WAIT_FOR_LOCK_SECONDS = 60
SQLITE_FILE = "chainlab.sqlite3"
SUPERVISED = "_CHAINLAB_SUPERVISED"
"""No setting: by this, `chainlab serve` tells its own processes that the background work is seen to."""

_HOST = re.compile(r"(?:https?://)?([a-z0-9._-]+|\[[0-9a-f:.]+\])(?::[0-9]+)?/?")


class BadSetting(ImproperlyConfigured):
    pass


def _value(name: str) -> str:
    return os.environ.get(name, "").strip()


def database(data_folder: Path) -> dict[str, Any]:
    return _postgresql(url) if (url := _value("DATABASE_URL")) else _sqlite(data_folder / SQLITE_FILE)


def _sqlite(file: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": file,
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # Writers queue up at BEGIN instead of failing halfway, and a commit survives a power cut.
            "transaction_mode": "IMMEDIATE",
            "timeout": WAIT_FOR_LOCK_SECONDS,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }


def _postgresql(url: str) -> dict[str, Any]:
    try:
        parsed: dict[str, Any] = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        parsed = {}
    if parsed.get("ENGINE") != "django.db.backends.postgresql" or not parsed["NAME"]:
        # The value itself is not shown: it holds a password.
        raise BadSetting("DATABASE_URL must look like postgresql://USER:PASSWORD@HOST/DATABASE; unset it for SQLite")
    # With stale statistics, the JIT compiler spends seconds on a query that runs in a millisecond.
    usual = {"connect_timeout": 10, "options": f"-c lock_timeout={WAIT_FOR_LOCK_SECONDS}s -c jit=off"}
    return parsed | {"OPTIONS": usual | parsed.get("OPTIONS", {})}


def tls_origin() -> str:
    """Where a TLS proxy serves the lab, if one does."""
    if not (url := _value("CHAINLAB_URL").lower()):
        return ""
    if not url.startswith("https://") or not _HOST.fullmatch(url):
        raise BadSetting("CHAINLAB_URL must look like https://lab.example.org; without TLS, use CHAINLAB_HOSTS instead")
    return url.removesuffix("/").removesuffix(":443")


def host_names() -> list[str]:
    machine = socket.gethostname().lower()
    names = ["localhost", machine, machine.partition(".")[0], f"{machine.partition('.')[0]}.local"]
    for written in _value("CHAINLAB_HOSTS").lower().replace(",", " ").split():
        if written != "*" and not _HOST.fullmatch(written):
            raise BadSetting(f"CHAINLAB_HOSTS lists host names, and {written!r} is not one")
        names.append(_HOST.sub(r"\1", written))
    if origin := tls_origin():
        names.append(urlsplit(origin).hostname or "")
    return names


def proxies() -> int:
    """How many proxies add to X-Forwarded-For. With none, the header is whatever the client made up."""
    written = _value("CHAINLAB_PROXIES") or ("1" if tls_origin() else "0")
    if not re.fullmatch("[0-9]", written):
        raise BadSetting("CHAINLAB_PROXIES must be a number from 0 to 9")
    return int(written)


def is_supervised() -> bool:
    return bool(_value(SUPERVISED))


def log_level() -> str:
    level = _value("CHAINLAB_LOG").upper() or "WARNING"
    if level not in ("INFO", "WARNING"):
        raise BadSetting("CHAINLAB_LOG must be info or warning")
    return level
