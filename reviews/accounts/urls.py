from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.views.generic import TemplateView

from reviews.core.access import always_open, signed_in

app_name = "accounts"

urlpatterns = [
    path("accounts/login/", always_open(LoginView.as_view(template_name="accounts/login.html")), name="login"),
    path("accounts/logout/", always_open(LogoutView.as_view(next_page="/")), name="logout"),
    path("accounts/profile/", signed_in(TemplateView.as_view(template_name="base.html")), name="profile"),
]
