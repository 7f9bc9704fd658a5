"""The web server, the worker and the scheduler, and running the three together."""
