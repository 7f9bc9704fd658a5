from django.urls import path

from reviews.core import views

app_name = "core"

urlpatterns = [
    path("healthz", views.healthz, name="healthz"),
    path("jobs/<int:pk>/", views.job, name="job"),
    path("language/<slug:code>/", views.language, name="language"),
]
