import shutil
from contextlib import closing

import pytest

from tests.processes.harness import Installation, PostgreSQL, Redis
from tests.processes.stored import LATEST


@pytest.fixture(scope="session")
def postgresql():
    with closing(PostgreSQL().start()) as cluster:
        yield cluster


@pytest.fixture
def redis():
    with closing(Redis().start()) as server:
        yield server


@pytest.fixture(scope="session")
def restored(postgresql, tmp_path_factory):
    """The stored backup in PostgreSQL, for tests to copy."""
    installation = Installation(tmp_path_factory.mktemp("restored") / "home", DATABASE_URL=postgresql.new_database())
    installation.run("restore", LATEST.backup)
    return installation


@pytest.fixture
def one_pc(tmp_path):
    """The stored data on SQLite, with jobs inside the server. Nothing is running yet."""
    with Installation(LATEST.unpack(tmp_path / "home")) as installation:
        yield installation


@pytest.fixture
def fleet(restored, postgresql, redis, tmp_path):
    """The stored data on PostgreSQL and Redis. Neither the server nor a worker is running yet."""
    database = postgresql.new_database(like=restored.environment["DATABASE_URL"])
    home = shutil.copytree(restored.home, tmp_path / "fleet")
    with Installation(home, DATABASE_URL=database, REDIS_URL=redis.url) as installation:
        yield installation
