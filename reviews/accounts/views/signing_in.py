import time

from django.contrib.auth import logout
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from reviews.accounts import people, second_factor, sessions
from reviews.accounts.forms import CodeForm
from reviews.core.access import always_open
from reviews.core.models import User
from reviews.core.pages import local_url, page_with_form, posted, showing_refusal
from reviews.core.rate_limits import rate_limit

# Who has given a password and still owes a code. They are not signed in yet.
HALFWAY = "halfway"
HALFWAY_SECONDS = 300


@always_open
@rate_limit("form")
@never_cache
@page_with_form
def sign_in(request: HttpRequest) -> HttpResponse:
    form = AuthenticationForm(request, posted(request))
    then = local_url(request.POST.get("next") or request.GET.get("next")) or "/"
    if not form.is_valid():
        context = {"form": form, "next": then, "has_administrator": people.has_administrator()}
        return render(request, "accounts/login.html", context)
    user = form.get_user()
    if not second_factor.is_set_up(user):
        sessions.sign_in(request, user)
        return redirect(then)
    request.session[HALFWAY] = {
        "user": user.pk,
        "password": user.get_session_auth_hash(),
        "until": time.time() + HALFWAY_SECONDS,
        "then": then,
    }
    return redirect("accounts:code")


@always_open
@rate_limit("form")
@never_cache
@page_with_form
def code(request: HttpRequest) -> HttpResponse:
    halfway = request.session.get(HALFWAY, {})
    user = User.objects.filter(pk=halfway.get("user"), is_active=True).first()
    if not user or halfway["until"] < time.time() or halfway["password"] != user.get_session_auth_hash():
        return redirect("accounts:login")
    form = CodeForm(posted(request))
    if form.is_valid():
        with showing_refusal(request, form):
            second_factor.verify(user, form.cleaned_data["code"])
            del request.session[HALFWAY]
            sessions.sign_in(request, user)
            return redirect(halfway["then"])
    return render(request, "accounts/code.html", {"form": form})


@always_open
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    logout(request)
    return redirect("/")
