from django.dispatch import Signal

# All are sent inside the transaction of their step.

# With `holds`: the new causes that hold one index's close.
close_held = Signal()

# With `holds`: those whose release now waits for a second person.
release_requested = Signal()

# With `index` and `days`, the dates of the closes that have just gone out.
closes_published = Signal()

hold_released = Signal()

# With `misstatement`.
misstatement_found = Signal()
