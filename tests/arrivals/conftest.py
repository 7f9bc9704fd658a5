import pytest
from django.test import Client

from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.arrivals.inbox import Inbox


@pytest.fixture
def inbox(tmp_path, db):
    """It takes a file at its first look."""
    return Inbox(tmp_path, quiet_seconds=0)


@pytest.fixture
def feed(cast):
    secret = tokens.issue(cast["staff"], "vendor", Token.Scope.FILES)
    client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})
    client.send = lambda name, text: client.post(f"/feed/files/?name={name}", text, content_type="text/csv")
    return client
