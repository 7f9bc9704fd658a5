"""Apps, middleware, templates and languages."""

from importlib.resources import files

from indexsite.settings.environment import *

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "template_partials.apps.SimpleAppConfig",
    "reviews.core",
    "reviews.exports",
    "reviews.accounts",
    "reviews.market",
    "reviews.arrivals",
    "reviews.indices",
    "reviews.committee",
    "reviews.levels",
    "reviews.announcements",
    "reviews.research",
    "reviews.meetings",
    "reviews.search",
    "reviews.today",
    "reviews.operations",
    "reviews.demo",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "reviews.core.middleware.HostCheckMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "reviews.core.middleware.refuse_null_characters",
    "reviews.accounts.sessions.SessionExpiryMiddleware",
    "reviews.core.middleware.keep_out_of_caches",
    "reviews.core.middleware.complete_fragments",
    "reviews.core.rate_limits.RateLimitMiddleware",
    "reviews.accounts.tokens.ReadTokenMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "reviews.accounts.second_factor.SecondFactorMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "indexsite.urls"
WSGI_APPLICATION = "indexsite.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_LOADERS = ["django.template.loaders.filesystem.Loader", "django.template.loaders.app_directories.Loader"]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "OPTIONS": {
            "loaders": [("template_partials.loader.Loader", [("django.template.loaders.cached.Loader", _LOADERS)])],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "reviews.core.context.site",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "template_partials.templatetags.partials",
                "reviews.core.templatetags.desk",
            ],
            # As an installed app, django-tables2 would import psycopg at the start of every command.
            "libraries": {"django_tables2": "django_tables2.templatetags.django_tables2"},
        },
    }
]
FORM_RENDERER = "reviews.core.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "core/_table.html"
# Cookies would keep the words of a message, which may be under embargo, in the browser.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("plotly", str(files("plotly") / "package_data"))]
WHITENOISE_USE_FINDERS = True

TIME_ZONE = "Asia/Tokyo"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ja", "日本語")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = sorted((ASSETS / "locale").glob("*"))
FORMAT_MODULE_PATH = "indexsite.formats"
