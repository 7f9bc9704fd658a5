from django.urls import path

from reviews.research.views import movements, proposals, rankings, scenarios, stocks, watch

app_name = "research"

urlpatterns = [
    path("rankings/", rankings.ranking_list, name="rankings"),
    path("rankings/<slug:slug>/compare/", movements.compare_reviews, name="compare_reviews"),
    path("proposals/<int:pk>/sectors/", rankings.sectors, name="sectors"),
    path("proposals/<int:pk>/sectors.csv", rankings.sectors, {"extension": "csv"}, name="sectors_csv"),
    path("proposals/<int:pk>/ranking/", rankings.ranking, name="ranking"),
    path("proposals/<int:pk>/charts/", proposals.charts, name="charts"),
    path("proposals/<int:pk>/trade/", proposals.trade, name="trade"),
    path("proposals/<int:pk>/compare/", proposals.compare, name="compare"),
    path("proposals/<int:pk>/pack.pdf", proposals.pack, name="pack"),
    path("proposals/<int:pk>/what-if/", scenarios.what_if, name="what_if"),
    path("scenarios/", scenarios.scenario_list, name="scenarios"),
    path("scenarios/<int:pk>/", scenarios.scenario, name="scenario"),
    path("scenarios/<int:pk>/ranking/", scenarios.ranking, name="scenario_ranking"),
    path("scenarios/<int:pk>/sectors/", scenarios.sectors, name="scenario_sectors"),
    path("scenarios/<int:pk>/sectors.csv", scenarios.sectors, {"extension": "csv"}, name="scenario_sectors_csv"),
    path("scenarios/<int:pk>/retract/", scenarios.retract, name="retract"),
    path("scenarios/<int:pk>/delete/", scenarios.delete, name="delete_scenario"),
    path("stocks/", stocks.stock_list, name="stocks"),
    path("stocks/<str:code>/", stocks.stock, name="stock"),
    path("watch/", watch.watch_list, name="watch"),
    path("watch/<slug:slug>/", watch.ranking, name="watch_ranking"),
    path("watch/<slug:slug>/sectors/", watch.sectors, name="watch_sectors"),
    path("watch/<slug:slug>/sectors.csv", watch.sectors, {"extension": "csv"}, name="watch_sectors_csv"),
]
