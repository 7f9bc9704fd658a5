from django.urls import include, path

APPS = (
    "core",
    "accounts",
    "market",
    "arrivals",
    "indices",
    "committee",
    "levels",
    "announcements",
    "research",
    "meetings",
    "search",
    "today",
    "operations",
    "demo",
)

handler400 = "reviews.core.errors.bad_request"
handler500 = "reviews.core.errors.server_error"

urlpatterns = [path("", include(f"reviews.{app}.urls")) for app in APPS]
