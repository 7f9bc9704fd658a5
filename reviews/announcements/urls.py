from django.urls import path

from reviews.announcements.views import notices

app_name = "announcements"

urlpatterns = [
    path("announcements/", notices.archive, name="archive"),
    path("announcements/decisions/<int:pk>/", notices.for_decision, name="for_decision"),
    # Last, since a notice's number could be any of the words above.
    path("announcements/<slug:number>/", notices.notice, name="notice"),
    path("announcements/<slug:number>/SHA256SUMS", notices.checksums, name="checksums"),
    path("announcements/<slug:number>/<slug:stem>.<slug:extension>", notices.notice_file, name="notice_file"),
]
