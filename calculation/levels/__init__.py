"""What the calculation of index levels shares."""
