from indexsite import settings as _desk
from indexsite.settings import *  # noqa: F403

INSTALLED_APPS = [*_desk.INSTALLED_APPS, "django.contrib.admin.apps.SimpleAdminConfig"]
ROOT_URLCONF = "benchmarks.admin_site.urls"
