"""Notices, downloads, feeds and the API."""
