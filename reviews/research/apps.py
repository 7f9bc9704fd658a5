from django.apps import AppConfig


class ResearchConfig(AppConfig):
    name = "reviews.research"
