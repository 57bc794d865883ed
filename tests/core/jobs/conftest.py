import pytest

from core.jobs import registry
from core.jobs.services import enqueue


@pytest.fixture
def declare(monkeypatch):
    """`declare(handler)` makes it a kind of job for this test, and returns the kind."""

    def make(handler):
        kind = f"test.{handler.__name__}"
        monkeypatch.setitem(registry._kinds, kind, registry.JobKind("Test job", handler))
        return kind

    return make


@pytest.fixture
def queued(declare, plant, settings, monkeypatch):
    """`queued(handler)` is a job that waits: no worker hears of it."""
    settings.JOBS_AT_ONCE = False
    for module in ("broker", "context", "sweeper"):
        monkeypatch.setattr(f"core.jobs.{module}.announce", lambda ids: None)
    return lambda handler, **options: enqueue(declare(handler), plant=plant, **options)
