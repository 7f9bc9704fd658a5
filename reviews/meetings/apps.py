from django.apps import AppConfig


class MeetingsConfig(AppConfig):
    name = "reviews.meetings"
