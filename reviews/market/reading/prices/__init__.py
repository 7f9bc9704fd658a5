"""Prices, read and checked a column at a time."""
