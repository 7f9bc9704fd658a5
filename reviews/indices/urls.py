from django.urls import path

from reviews.indices.views import editions, health, transition

app_name = "indices"

urlpatterns = [
    path("rules/", editions.rules, name="editions"),
    path("rules/editions/new/", editions.enter, name="enter_edition"),
    path("rules/editions/adopt/", editions.adopt, name="adopt_edition"),
    path("rules/editions/<int:pk>/", editions.detail, name="edition"),
    path("rules/editions/<int:pk>/approve/", editions.approve, name="approve_edition"),
    path("rules/editions/<int:pk>/withdraw/", editions.withdraw, name="withdraw_edition"),
    path("data/transition/", transition.overview, name="transition"),
    path("data/transition/schedule/", transition.schedule, name="transition_schedule"),
    path("data/transition/stop/", transition.stop, name="transition_stop"),
    path("data/health/", health.overview, name="health"),
    path("data/health/<slug:slug>/", health.of_index, name="index_health"),
]
