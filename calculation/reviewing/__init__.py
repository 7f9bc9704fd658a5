"""What the periodic reviews share."""
