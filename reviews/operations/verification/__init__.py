"""Checking that what is stored is what was decided and published. Each check yields its faults as messages."""
