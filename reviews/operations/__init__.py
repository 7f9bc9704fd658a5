"""Status, evidence, verification and backup."""
