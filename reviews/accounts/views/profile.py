"""A user's own account."""

from base64 import b32encode

import segno
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reviews.accounts import second_factor, tokens
from reviews.accounts.forms import CodeForm, ProfileForm, TokenForm
from reviews.accounts.models import Token
from reviews.core.access import DeskRequest, signed_in
from reviews.core.pages import page_with_form, posted, showing_refusal
from reviews.core.roles import Role


@signed_in
@page_with_form
def profile(request: DeskRequest) -> HttpResponse:
    form = ProfileForm(posted(request), instance=request.user)
    if not form.is_valid():
        return render(request, "accounts/profile.html", {"form": form})
    request.user.save(update_fields=["language"])
    messages.success(request, _("Your choice is saved."))
    return redirect("accounts:profile")


@signed_in
@page_with_form
def two_step(request: DeskRequest) -> HttpResponse:
    user, form = request.user, CodeForm(posted(request))
    is_on = second_factor.is_set_up(user)
    if form.is_valid():
        with showing_refusal(request, form):
            if is_on:
                second_factor.switch_off(user, form.cleaned_data["code"])
            else:
                second_factor.switch_on(user, form.cleaned_data["code"], session_key=request.session.session_key)
            return redirect("accounts:two_step")
    context = {"form": form, "is_on": is_on, "is_required": second_factor.is_required(user)}
    if not is_on:
        device = second_factor.pending_device(user)
        context["qr_code"] = segno.make(device.config_url).svg_data_uri(light="#fff")
        context["key"] = b32encode(device.bin_key).decode()
    return render(request, "accounts/two_step.html", context)


@signed_in
@page_with_form
def own_tokens(request: DeskRequest) -> HttpResponse:
    form, secret = TokenForm(request.user, posted(request)), None
    if form.is_valid():
        # Shown in this answer and not after a redirect, so that it is stored nowhere.
        secret = tokens.issue(request.user, form.cleaned_data["name"], Token.Scope(form.cleaned_data["scope"]))
        form = TokenForm(request.user)
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all()}
    return render(request, "accounts/tokens.html", context)


@signed_in
@require_POST
def revoke_token(request: DeskRequest, pk: int) -> HttpResponse:
    revocable = Token.objects.all() if request.user.has_role(Role.ADMINISTRATOR) else request.user.tokens.all()
    token = get_object_or_404(revocable, pk=pk)
    tokens.revoke(token, by=request.user)
    messages.success(request, _("The token no longer works."))
    return redirect("accounts:tokens") if token.user_id == request.user.pk else redirect("accounts:user", token.user_id)
