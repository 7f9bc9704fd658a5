from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "reviews.core"

    def ready(self) -> None:
        import_module("reviews.core.checks")
        # Importing them registers each app's job handlers, sweep steps and signal receivers.
        autodiscover_modules("tasks")
        autodiscover_modules("receivers")
