from django.apps import AppConfig


class LevelsConfig(AppConfig):
    name = "reviews.levels"
