from django.apps import AppConfig


class ArrivalsConfig(AppConfig):
    name = "reviews.arrivals"
