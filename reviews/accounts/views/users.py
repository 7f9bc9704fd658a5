"""The administrator's pages."""

from collections.abc import Callable

from django.conf import settings
from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_otp.plugins.otp_totp.models import TOTPDevice

from reviews.accounts import passwords, people, second_factor, tasks
from reviews.accounts.forms import NewUserForm, UserForm
from reviews.core import audit
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import User
from reviews.core.pages import page_with_form, paginate, posted, showing_refusal
from reviews.core.roles import Role

for_administrators = role_required(Role.ADMINISTRATOR)


@for_administrators
@require_safe
def users(request: DeskRequest) -> HttpResponse:
    has_second_factor = Exists(TOTPDevice.objects.filter(user=OuterRef("pk"), confirmed=True))
    everyone = User.objects.annotate(has_second_factor=has_second_factor).prefetch_related("groups")
    page = paginate(request, everyone.order_by("-is_active", "username"))
    return render(request, "accounts/users.html", {"page": page})


@for_administrators
@page_with_form
def add(request: DeskRequest) -> HttpResponse:
    form = NewUserForm(posted(request), initial={"language": get_language()})
    if form.is_valid():
        with showing_refusal(request, form):
            people.add(form.instance, form.cleaned_data["roles"], by=request.user)
            tasks.request_password_link(form.instance)
            return redirect("accounts:user", form.instance.pk)
    return render(request, "accounts/add_user.html", {"form": form})


@for_administrators
@page_with_form
def user(request: DeskRequest, pk: int) -> HttpResponse:
    account = get_object_or_404(User, pk=pk)
    # The form gets a copy to write on, so that the page shows what is stored even when it is refused.
    form = UserForm(posted(request), instance=User.objects.get(pk=pk), initial={"roles": list(account.roles)})
    if form.is_valid():
        with showing_refusal(request, form):
            people.change(form.instance, form.cleaned_data["roles"], by=request.user)
            messages.success(request, _("The account is saved."))
            return redirect("accounts:user", pk) if form.instance != request.user else redirect("accounts:profile")
    # Once its holder has chosen a password, no administrator sees a way into the account.
    is_invited = account.is_active and not account.has_usable_password() and account.last_login is None
    context = {
        "account": account,
        "form": form,
        "invitation": is_invited and settings.SITE_URL + passwords.choosing_path(account),
        "has_second_factor": second_factor.is_set_up(account),
        "tokens": account.tokens.all(),
        "entries": audit.entries_about(account).order_by("-id")[:20],
    }
    return render(request, "accounts/user.html", context)


@for_administrators
@require_POST
def deactivate(request: DeskRequest, pk: int) -> HttpResponse:
    return _take_step(request, pk, people.deactivate, _("The account is deactivated."))


@for_administrators
@require_POST
def reactivate(request: DeskRequest, pk: int) -> HttpResponse:
    return _take_step(request, pk, people.reactivate, _("The account is active again."))


@for_administrators
@require_POST
def reset_two_step(request: DeskRequest, pk: int) -> HttpResponse:
    return _take_step(request, pk, second_factor.reset, _("Two-step sign-in is reset."))


def _take_step(request: DeskRequest, pk: int, step: Callable[..., None], confirmation: str) -> HttpResponse:
    with showing_refusal(request):
        step(get_object_or_404(User, pk=pk), by=request.user)
        messages.success(request, confirmation)
    return redirect("accounts:user", pk)
