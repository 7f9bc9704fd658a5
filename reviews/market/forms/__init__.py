"""The forms of the data pages."""
