"""Transport, sessions, signing in and limits. docs/security.md explains them."""

import os
from datetime import timedelta
from urllib.parse import urlsplit

from indexsite.home import secret_key
from indexsite.settings.environment import HOME, SITE_URL, amount, flag

SECRET_KEY = os.environ.get("INDEXDESK_SECRET_KEY") or secret_key(HOME)
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

_BEHIND_TLS_PROXY = SITE_URL.startswith("https://")
TRUSTED_PROXIES = int(amount("INDEXDESK_PROXIES", 1 if _BEHIND_TLS_PROXY else 0))
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _BEHIND_TLS_PROXY
if _BEHIND_TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# plotly.js makes an empty <style> element, then fills it through the object model.
_EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", _EMPTY_STYLE],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

AUTH_USER_MODEL = "core.User"
LOGIN_URL = "/accounts/login/"
REQUIRE_LOGIN = flag("INDEXDESK_REQUIRE_LOGIN")
REQUIRE_TOTP = flag("INDEXDESK_REQUIRE_TOTP")
OTP_TOTP_ISSUER = "Index Desk"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 24 * 3600

SESSION_COOKIE_AGE = 12 * 3600
SESSION_IDLE_SECONDS = amount("INDEXDESK_IDLE_MINUTES", 60) * 60
CSRF_COOKIE_HTTPONLY = True

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# By name alone, a stranger could lock an approver out on the day of a deadline.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_CLIENT_IP_CALLABLE = "reviews.core.client_addresses.client_address"

# Requests a minute from one address to one web process, without signing in.
RATE_LIMITS = {"default": int(amount("INDEXDESK_RATE_LIMIT", 1200)), "notice": 60_000, "form": 60}
