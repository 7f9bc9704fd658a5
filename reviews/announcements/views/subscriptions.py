"""Subscribing to notices by mail. A link in a mail only shows a button, since mail scanners follow links."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt

from calculation.registry import INDICES
from reviews.announcements.languages import active_language
from reviews.announcements.mail import subscribers
from reviews.announcements.search import index_choices
from reviews.core.access import always_open, public
from reviews.core.rate_limits import rate_limit


class SubscriptionForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)
    indices = forms.MultipleChoiceField(
        label=_("Indices"),
        choices=index_choices,
        initial=list(INDICES),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    wants_packages = forms.BooleanField(label=_("Tell me when each day’s package of files is ready"), required=False)
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES, initial=active_language)

    def clean(self) -> None:
        if self.cleaned_data.get("indices") == [] and not self.cleaned_data.get("wants_packages"):
            self.add_error("indices", _("Choose an index, or the daily package."))


@rate_limit("form")
@public
def subscribe(request: HttpRequest) -> HttpResponse:
    form = SubscriptionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        subscribers.request_subscription(**form.cleaned_data)
        messages.success(request, _("Check your mail: the subscription starts when you follow the link in it."))
        return redirect("announcements:archive")
    return render(request, "announcements/subscribe.html", {"form": form})


@public
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    subscription = subscribers.live().filter(token=token).first()
    if subscription is None:
        return render(request, "announcements/link_expired.html", status=404)
    if request.method == "POST":
        subscribers.confirm(subscription)
        messages.success(request, _("You are subscribed. Each mail has a link for leaving."))
        return redirect("announcements:archive")
    names = [name for slug, name in index_choices() if slug in subscription.indices]
    return render(request, "announcements/confirm.html", {"subscription": subscription, "names": names})


@always_open
@csrf_exempt  # Mail programs post here without a form (RFC 8058). The token is the proof.
def unsubscribe(request: HttpRequest, token: str) -> HttpResponse:
    subscription = subscribers.live().filter(token=token).first()
    if subscription and request.method == "POST":
        subscribers.unsubscribe(subscription)
        subscription = None
    return render(request, "announcements/unsubscribe.html", {"subscription": subscription})
