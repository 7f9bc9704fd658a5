from django.dispatch import Signal

# All are sent inside the transaction of their step.

# With `holds`: the new causes that hold one index's close.
close_held = Signal()

hold_released = Signal()

# With `index` and `days`.
closes_published = Signal()

# With `misstatement`.
misstatement_found = Signal()
