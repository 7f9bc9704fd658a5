import pytest
from django.db import IntegrityError, connection, transaction

from calculation.messages import message
from reviews.core import audit
from reviews.core.models import AuditEntry


@pytest.fixture
def entries(cast):
    staff = cast["staff"]
    return [audit.record(staff, "user.noted", staff, message("Note %(n)s.", n=n), n=n) for n in range(2)]


def test_each_entry_is_chained_to_the_one_before(entries):
    first, second = AuditEntry.objects.all()

    assert (first.previous_hash, second.previous_hash) == ("", first.hash)
    assert second.calculate_hash() == second.hash


@pytest.mark.parametrize("statement", ["UPDATE core_auditentry SET action = 'x'", "DELETE FROM core_auditentry"])
def test_the_database_refuses_to_change_the_log(entries, statement):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)

    assert [entry.action for entry in AuditEntry.objects.all()] == ["user.noted", "user.noted"]


@pytest.mark.django_db(transaction=True)
def test_the_database_refuses_to_empty_the_log(entries):
    empty = "TRUNCATE core_auditentry" if connection.vendor == "postgresql" else "DELETE FROM core_auditentry"
    with pytest.raises(IntegrityError, match="append-only"), connection.cursor() as cursor:
        cursor.execute(empty)

    assert AuditEntry.objects.count() == 2
