import pytest

from reviews.core.models import User
from reviews.core.roles import Role


@pytest.fixture
def cast(db):
    """One account for each role, by the role's name."""
    users = {role.value: User.objects.create(username=role.value, email=f"{role}@example.com") for role in Role}
    for role, user in users.items():
        user.set_roles([role])
    return users
