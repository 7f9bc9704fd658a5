from django.contrib import admin
from django.urls import path

from indexsite import urls
from reviews.market.models import Classification


@admin.register(Classification)
class ClassificationAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    list_display = ("code", "name", "name_ja", "market", "nikkei_industry", "tse_sector", "topix", "listed_on")


urlpatterns = [path("admin/", admin.site.urls), *urls.urlpatterns]
