"""The demonstration: a folder and a database of its own, whatever the environment says."""

import os

from config.environment import LOOPBACK_HOSTS, Environment

os.environ["ZVENO_HOME"] = str(Environment().home() / "demo")
for _name in ("DATABASE_URL", "REDIS_URL", "ZVENO_URL", "ZVENO_PROXY", "ZVENO_SECRET_KEY"):
    os.environ.pop(_name, None)

from config.settings import *  # noqa: E402, F403

DEMO = True
ALLOWED_HOSTS = [*LOOPBACK_HOSTS]
ROOT_URLCONF = "config.urls_demo"
LOGIN_URL = "demo-sign-in"
