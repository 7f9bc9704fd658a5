from django.dispatch import Signal

# The first three are sent inside the transaction, so a receiver's rows commit with the step or not at all.

# With `proposals`: one or more, of one index, that share a notice.
proposals_published = Signal()

# With `proposal`, whenever it may have come to wait for someone else.
proposal_moved = Signal()

# With `question`, for each answer.
question_answered = Signal()

# With `proposal`. The receiver answers with the words of its notice, which an approval covers.
words_requested = Signal()

# Sent by the home page with `user`. Each receiver answers with the other work that waits for them, as a list of
# `agenda.Chore`.
chores_requested = Signal()
