"""Passwords are chosen only by their holders, through links that work once."""

from axes.utils import reset as lift_lockout
from django.contrib.auth.tokens import default_token_generator
from django.core import signing
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from calculation.messages import message
from reviews.core import audit
from reviews.core.locks import exclusive
from reviews.core.models import User


def choosing_path(user: User) -> str:
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("accounts:choose_password", args=[uid, default_token_generator.make_token(user)])


def save_password(user: User) -> None:
    """Store the password that a form has set. Django then ends the user's other sessions."""
    with exclusive():
        user.save(update_fields=["password"])
        lift_lockout(username=user.username)
        audit.record(user, "user.password_changed", user, message("Chose a new password."))


def setup_key() -> str:
    """Proof of having seen what `indexdesk serve` printed. It is worth nothing once there is an administrator."""
    return signing.Signer(salt=__name__).signature("first administrator")
