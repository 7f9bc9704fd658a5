from django.urls import URLPattern, path

from reviews.market.registers import REGISTERS, Register
from reviews.market.views import entries, imports, uploads, warnings

app_name = "market"


def _pages_of(register: Register) -> list[URLPattern]:
    folder, given = f"data/{register.kind}", {"register": register}
    return [
        path(f"{folder}/", entries.listing, given, name=register.kind.value),
        path(f"{folder}/new/", entries.enter, given, name=f"{register.name}_new"),
        path(f"{folder}/<int:pk>/", entries.detail, given, name=register.name),
        path(f"{folder}/<int:pk>/correct/", entries.correct, given, name=f"{register.name}_correct"),
        path(f"{folder}/<int:pk>/cancel/", entries.cancel, given, name=f"{register.name}_cancel"),
    ]


urlpatterns = [
    path("data/", imports.history, name="imports"),
    path("data/imports/<int:pk>/", imports.detail, name="import"),
    path("data/imports/<int:pk>/revert/", imports.revert, name="revert"),
    path("data/uploads/", uploads.receive, name="receive"),
    path("data/uploads/<int:pk>/", uploads.preview, name="upload"),
    path("data/uploads/<int:pk>/refresh/", uploads.refresh, name="refresh"),
    path("data/uploads/<int:pk>/import/", uploads.confirm, name="confirm"),
    path("data/uploads/<int:pk>/discard/", uploads.discard, name="discard"),
    path("data/warnings/", warnings.standing, name="warnings"),
    path("data/to-confirm/", warnings.confirmations, name="confirmations"),
    path("data/to-confirm/absences/", warnings.confirm_absences, name="confirm_absences"),
    path("data/to-confirm/splits/<int:pk>/", warnings.confirm_split, name="confirm_split"),
    path("data/to-confirm/splits/<int:pk>/dismiss/", warnings.dismiss_split, name="dismiss_split"),
    path("data/facts/<slug:ref>/", entries.by_ref, name="fact"),
    *(page for register in REGISTERS for page in _pages_of(register)),
]
