from django.contrib import admin
from django.urls import path

from indexsite import urls
from reviews.market.models import Classification

admin.site.register(
    Classification,
    list_display=("code", "name", "name_ja", "market", "nikkei_industry", "tse_sector", "topix", "listed_on"),
    list_max_show_all=0,
)

urlpatterns = [path("admin/", admin.site.urls), *urls.urlpatterns]
