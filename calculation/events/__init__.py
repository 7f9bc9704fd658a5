"""What the changes between reviews share."""
