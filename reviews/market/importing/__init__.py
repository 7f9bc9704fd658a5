"""Turning what was read into stored facts: draw up a draft, inspect it, store it."""
