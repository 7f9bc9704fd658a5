"""The working behind a change: what a rule read, what it calculated, and how it interprets its clause."""
