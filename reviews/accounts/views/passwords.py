from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from reviews.accounts import passwords, people, sessions, tasks
from reviews.accounts.forms import FirstAdministratorForm, ForgottenPasswordForm
from reviews.core.access import DeskRequest, always_open, signed_in
from reviews.core.models import User
from reviews.core.pages import page_with_form, posted, showing_refusal
from reviews.core.rate_limits import rate_limit


@always_open
@rate_limit("form")
@page_with_form
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenPasswordForm(posted(request))
    if not form.is_valid():
        return render(request, "accounts/forgotten.html", {"form": form})
    for user in User.objects.filter(email__iexact=form.cleaned_data["email"], is_active=True):
        tasks.request_password_link(user)
    messages.success(request, _("If an account has that address, a link is on its way there."))
    return redirect("accounts:login")


class ChoosePassword(PasswordResetConfirmView):
    """Django's view, which keeps the link's token out of the address bar and of referrers."""

    template_name = "accounts/choose_password.html"

    def get_user(self, uidb64: str) -> User | None:
        user = super().get_user(uidb64)
        return user if isinstance(user, User) and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        passwords.save_password(form.save(commit=False))
        messages.success(self.request, _("Your password is set. Sign in with it."))
        return redirect("accounts:login")


choose = always_open(rate_limit("form")(page_with_form(ChoosePassword.as_view())))


@signed_in
@page_with_form
def change(request: DeskRequest) -> HttpResponse:
    form = PasswordChangeForm(request.user, posted(request))
    if not form.is_valid():
        return render(request, "accounts/change_password.html", {"form": form})
    passwords.save_password(form.save(commit=False))
    update_session_auth_hash(request, request.user)
    messages.success(request, _("Your password is changed, and your other sessions have ended."))
    return redirect("accounts:profile")


@always_open
@rate_limit("form")
@page_with_form
def first_administrator(request: HttpRequest, key: str) -> HttpResponse:
    if people.has_administrator() or not constant_time_compare(key, passwords.setup_key()):
        raise Http404
    form = FirstAdministratorForm(posted(request), instance=User(language=get_language() or "en"))
    if form.is_valid():
        with showing_refusal(request, form):
            user = form.save(commit=False)
            people.add_first_administrator(user)
            sessions.sign_in(request, user)
            messages.success(request, _("Welcome. Next, add index staff to load the data, and an approver."))
            return redirect("accounts:users")
    return render(request, "accounts/first_administrator.html", {"form": form})
