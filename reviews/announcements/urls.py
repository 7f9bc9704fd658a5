from django.urls import include, path

from reviews.announcements.views import calendar, feed, files, front_page, notices, office, previews, subscriptions

app_name = "announcements"

_PAGES = [
    path("", notices.archive, name="archive"),
    path("feed.atom", feed.feed, name="feed"),
    path("calendar/", calendar.calendar, name="calendar"),
    path("files/", files.files, name="files"),
    path("files/all/<slug:on>/package.zip", files.package, name="package"),
    path("files/all/<slug:on>/package-<int:version>.zip", files.package, name="package_version"),
    path("files/<slug:index>/<slug:on>/<slug:name>.<slug:extension>", files.daily_file, name="daily_file"),
    path("subscribe/", subscriptions.subscribe, name="subscribe"),
    path("subscribe/<slug:token>/", subscriptions.confirm, name="confirm"),
    path("unsubscribe/<slug:token>/", subscriptions.unsubscribe, name="unsubscribe"),
    path("decisions/<int:pk>/", notices.for_decision, name="for_decision"),
    # Last, since any of the words above would pass for a notice's number.
    path("<slug:number>/", notices.notice, name="notice"),
    path("<slug:number>/SHA256SUMS", notices.checksums, name="checksums"),
    path("<slug:number>/<slug:stem>.<slug:extension>", notices.notice_file, name="notice_file"),
]

_PROPOSAL = [
    path("", previews.preview, name="preview"),
    path("preview-<slug:language>.pdf", previews.preview_pdf, name="preview_pdf"),
    path("covering-paragraph/", previews.covering_paragraph, name="covering_paragraph"),
]

urlpatterns = [
    path("front-page/", front_page.front_page, name="front_page"),
    path("announcements/", include(_PAGES)),
    path("proposals/<int:pk>/notice/", include(_PROPOSAL)),
    path("office/", office.office, name="office"),
    path("calendar.ics", calendar.calendar_file, name="calendar_file"),
    path("api/v1/", include("reviews.announcements.api.urls")),
]
