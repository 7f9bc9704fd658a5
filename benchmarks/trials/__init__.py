"""What runs inside Index Desk, in a process of its own. Each trial prints its result as JSON."""
