import pytest


@pytest.fixture
def member(client, cast):
    """A committee member's browser."""
    client.force_login(cast["committee"])
    return client
