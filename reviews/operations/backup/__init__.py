"""A whole site as one file that either database can read."""
