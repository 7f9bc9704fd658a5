from django.urls import path

from reviews.levels.views import backtests, closes, indices, live, method, pro_forma, reconciliation

app_name = "levels"

urlpatterns = [
    path("indices/", indices.index_list, name="list"),
    path("indices/<slug:slug>/", indices.overview, name="index"),
    path("indices/<slug:slug>/constituents/", indices.constituents, name="constituents"),
    path("indices/<slug:slug>/next-open/", indices.next_open, name="next_open"),
    path("indices/<slug:slug>/ledger/", indices.ledger, name="ledger"),
    path("indices/<slug:slug>/method/", method.method, name="method"),
    path("indices/<slug:slug>/live/", live.panel, name="live"),
    path("indices/<slug:slug>/reconciliation/", reconciliation.reconcile, name="reconciliation"),
    path("feed/ticks/", live.feed, name="feed"),
    path("closes/", closes.desk, name="closes"),
    path("closes/release/", closes.release, name="release"),
    path("closes/held/<slug:slug>/", closes.held, name="held"),
    path("closes/corrections/<int:pk>/", closes.correction, name="correction"),
    path("backtests/", backtests.backtest_list, name="backtests"),
    path("backtests/<int:pk>/", backtests.detail, name="backtest"),
    path("backtests/<int:pk>/levels.csv", backtests.levels_file, name="backtest_levels"),
    path("backtests/<int:pk>/changes.csv", backtests.changes_file, name="backtest_changes"),
    path("proposals/<int:pk>/pro-forma/", pro_forma.tab, name="pro_forma"),
]
