from django.dispatch import Signal

# Both are sent inside the transaction, so a receiver's rows commit with the step or not at all.

# With `proposals`: one or more, of one index, that share a notice.
proposals_published = Signal()

# With `proposal`, whenever it may have come to wait for someone else.
proposal_moved = Signal()
