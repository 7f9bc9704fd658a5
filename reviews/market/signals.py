from django.dispatch import Signal

# Sent inside the transaction of every import that changed something, with `delivery`, the Import.
facts_changed = Signal()

# Sent by a preview with `codes` (the stocks whose facts would change). Each receiver answers with the open
# work that this may affect, as a list of (title: Message, address: str).
preview_requested = Signal()

# Sent by the form for a classification. Each receiver answers with the industries that editions of the rules name,
# as a list of (English name, label: Message).
industries_requested = Signal()

# Sent by a preview with `draft`. The receiver answers with what it would do to each index's closes, as a list of
# `report.Forecast`.
forecast_requested = Signal()

# Sent with `day` by an import of that day's prices. The receiver answers with the time at which the market closes.
closing_time_requested = Signal()

# Sent inside the transaction that imports or discards an upload, with `upload`, `by`, and `result`: the Import or None.
upload_ending = Signal()
