from django.urls import include, path

from reviews.meetings import views

app_name = "meetings"

one_meeting = [
    path("", views.detail, name="detail"),
    path("pack.pdf", views.pack, name="pack"),
    path("change/", views.change, name="change"),
    path("cancel/", views.cancel, name="cancel"),
    path("attendance/", views.record_attendance, name="record_attendance"),
    path("minutes/", views.record_minutes, name="record_minutes"),
    path("minutes.pdf", views.minutes_file, name="minutes_file"),
]

urlpatterns = [
    path("meetings/", views.meeting_list, name="list"),
    path("meetings/new/", views.call, name="call"),
    path("meetings/<int:pk>/", include(one_meeting)),
]
