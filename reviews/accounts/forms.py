import unicodedata
from typing import TYPE_CHECKING, Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm
from django.utils.translation import gettext_lazy as _

from reviews.accounts import tokens
from reviews.accounts.people import DETAILS
from reviews.core.models import User
from reviews.core.roles import Role

if TYPE_CHECKING:
    _UserForm = forms.ModelForm[User]
    _CreationForm = BaseUserCreationForm[User]
else:
    _UserForm = forms.ModelForm
    _CreationForm = BaseUserCreationForm

LABELS = {"username": _("Username"), "first_name": _("Full name"), "email": _("E-mail address")}


class UserForm(_UserForm):
    email = forms.EmailField(label=LABELS["email"], max_length=254)
    roles = forms.TypedMultipleChoiceField(
        label=_("Roles"),
        choices=Role.choices,
        coerce=Role,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Every role but analyst sees unpublished changes. Nobody can approve their own work."),
    )

    class Meta:
        model = User
        fields = DETAILS
        labels = LABELS


class NewUserForm(UserForm):
    class Meta(UserForm.Meta):
        fields = ("username", *DETAILS)  # type: ignore[assignment]


class FirstAdministratorForm(_CreationForm):
    class Meta:
        model = User
        fields = ("username", "first_name", "email")
        labels = LABELS


class ProfileForm(_UserForm):
    class Meta:
        model = User
        fields = ("language",)


class ForgottenPasswordForm(forms.Form):
    email = forms.EmailField(label=LABELS["email"], max_length=254)


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Six-digit code"),
        max_length=12,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric", "autofocus": True}),
    )

    def clean_code(self) -> str:
        return "".join(unicodedata.normalize("NFKC", self.cleaned_data["code"]).split())


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Used by"), max_length=80, help_text=_("The program that will hold this token."))
    scope = forms.ChoiceField(label=_("Purpose"))

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.fields["scope"].choices = [(scope, scope.label) for scope in tokens.scopes_of(user)]  # type: ignore[attr-defined]
