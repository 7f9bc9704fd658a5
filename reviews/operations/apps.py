from django.apps import AppConfig


class OperationsConfig(AppConfig):
    name = "reviews.operations"
