"""Dates are ISO in both languages."""
