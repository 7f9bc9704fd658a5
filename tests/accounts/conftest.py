import pytest

from tests.support.site import PASSWORD


@pytest.fixture
def approver(cast):
    cast["approver"].set_password(PASSWORD)
    cast["approver"].save()
    return cast["approver"]


@pytest.fixture
def sign_in(client, approver):
    def post(password=PASSWORD, *, using=client, then="", **extra):
        return using.post("/accounts/login/", {"username": "approver", "password": password, "next": then}, **extra)

    return post


@pytest.fixture
def is_signed_in(client):
    return lambda using=client: using.get("/accounts/profile/").status_code == 200
