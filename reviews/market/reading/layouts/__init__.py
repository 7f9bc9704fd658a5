"""The layouts that are recognised by their headers."""
