"""The real settings, for a server that shares a test's database."""

import os

from labapp.settings import *  # noqa: F403
from labapp.settings import DATABASES, INSTALLED_APPS, MIDDLEWARE

DATABASES["default"]["NAME"] = os.environ["TEST_DATABASE"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
MIDDLEWARE = ["tests.faults.moments.middleware", *MIDDLEWARE]
INSTALLED_APPS = [*INSTALLED_APPS, "tests.faults.moments.HaltingImports"]
