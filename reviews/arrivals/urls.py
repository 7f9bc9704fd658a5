from django.urls import path

from reviews.arrivals import views

app_name = "arrivals"

urlpatterns = [
    path("data/arrivals/", views.arrival_list, name="list"),
    path("feed/files/", views.feed, name="feed"),
]
