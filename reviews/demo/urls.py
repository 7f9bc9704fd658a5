from django.urls import path

from reviews.demo import views

app_name = "demo"

urlpatterns = [
    path("demo/sign-in/", views.sign_in, name="sign_in"),
    path("demo/advance/", views.advance, name="advance"),
    path("demo/advance/<int:pk>/", views.advancing, name="advancing"),
]
