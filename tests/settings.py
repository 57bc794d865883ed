"""The product's settings, with a scratch data folder and nothing slow."""

import atexit
import os
import shutil
import tempfile

os.environ["ZVENO_HOME"] = tempfile.mkdtemp(prefix="zveno-tests-")
atexit.register(shutil.rmtree, os.environ["ZVENO_HOME"], ignore_errors=True)

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already run side by side

for name in ("REDIS_URL", "ZVENO_URL", "ZVENO_RATE_LIMIT", "ZVENO_LANGUAGE"):
    os.environ.pop(name, None)

from config.settings import *  # noqa: E402, F403

LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
JOBS_AT_ONCE = True
DATABASES["default"]["CONN_MAX_AGE"] = 0  # noqa: F405
WHITENOISE_AUTOREFRESH = True
# A file, not memory: the live server's threads and the tests of races each need a connection of their own.
if "sqlite" in DATABASES["default"]["ENGINE"]:  # noqa: F405
    DATABASES["default"]["TEST"] = {"NAME": str(ZVENO_HOME / "tests.sqlite3")}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous = OFF"  # noqa: F405
