import pytest
from django.test import Client

from benchmarks.made_plant import made_plant


@pytest.fixture
def busy(db):
    """A small plant at work, coded `busy`, and its people by role."""
    return made_plant("busy", units=4, years=2)


@pytest.fixture
def at_desk(busy):
    """`at_desk("chief").get(url)`"""

    def sign_in(role):
        client = Client()
        client.force_login(busy[1][role])
        return client

    return sign_in
