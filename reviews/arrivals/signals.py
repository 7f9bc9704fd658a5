from django.dispatch import Signal

# Sent inside the transaction, with `arrival`: a file could not go in by itself.
staff_needed = Signal()
