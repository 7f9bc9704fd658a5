import os
from importlib.util import find_spec
from pathlib import Path

import dj_database_url
import platformdirs

ROOT = Path(__file__).resolve().parent.parent
HOME = Path(os.environ.get("INDEXDESK_HOME") or platformdirs.user_data_dir("indexdesk"))
HOME.mkdir(parents=True, exist_ok=True)
DEMO_CLOCK_FILE = HOME / "demo-clock"
DEMO = DEMO_CLOCK_FILE.exists()
REQUIRE_LOGIN = os.environ.get("INDEXDESK_REQUIRE_LOGIN") == "1"

SECRET_KEY = "development"  # noqa: S105
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "django_tables2",
    "django_filters",
    "template_partials",
    "reviews.core",
    "reviews.accounts",
    "reviews.market",
    "reviews.indices",
    "reviews.committee",
    "reviews.levels",
    "reviews.announcements",
    "reviews.research",
    "reviews.operations",
    "reviews.demo",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "reviews.core.middleware.keep_out_of_caches",
    "reviews.core.middleware.complete_fragments",
]
ROOT_URLCONF = "indexsite.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ROOT / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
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
        },
    }
]
DATABASES = {"default": dj_database_url.config(default=f"sqlite:///{HOME / 'indexdesk.sqlite3'}")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "core.User"
LOGIN_URL = "/accounts/login/"
TIME_ZONE = "Asia/Tokyo"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ja", "日本語")]
LOCALE_PATHS = sorted((ROOT / "locale").glob("*"))
STATIC_URL = "/static/"
STATICFILES_DIRS = [ROOT / "static", ("plotly", Path(find_spec("plotly").origin).parent / "package_data")]
WHITENOISE_USE_FINDERS = True
LOGIN_REDIRECT_URL = "/"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
FORMAT_MODULE_PATH = "indexsite.formats"
FORM_RENDERER = "reviews.core.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "core/_table.html"
