"""Mail to subscribers and to staff, through an outbox in the database."""
