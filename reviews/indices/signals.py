from django.dispatch import Signal

# Sent inside the transaction that approves a rule edition, with `edition`.
rules_changed = Signal()
