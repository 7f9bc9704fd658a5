from django.urls import include, path

APPS = (
    "core",
    "accounts",
    "market",
    "indices",
    "committee",
    "levels",
    "announcements",
    "research",
    "operations",
    "demo",
)

urlpatterns = [path("", include(f"reviews.{app}.urls")) for app in APPS]
