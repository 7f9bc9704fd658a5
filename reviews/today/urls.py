from django.urls import path

from reviews.today import views

app_name = "today"

urlpatterns = [path("today/", views.today, name="today")]
