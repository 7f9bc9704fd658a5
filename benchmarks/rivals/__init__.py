"""The alternatives. Each is a script that imports nothing of Index Desk and prints its result as JSON."""
