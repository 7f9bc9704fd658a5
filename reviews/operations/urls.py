from django.urls import path

from reviews.operations.views import evidence, log, status

app_name = "operations"

urlpatterns = [
    path("status/", status.status, name="status"),
    path("status/jobs/<int:pk>/retry/", status.retry_job, name="retry_job"),
    path("status/mail/retry/", status.retry_mail, name="retry_mail"),
    path("audit/", log.search, name="audit"),
    path("audit/log.<slug:extension>", log.export, name="audit_export"),
    path("audit/evidence/", evidence.decisions, name="decisions"),
    path("audit/evidence/<int:pk>.zip", evidence.archive, name="evidence"),
]
