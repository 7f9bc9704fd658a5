"""The gate that every official close passes. `judging.judge` is the way in, and docs/controls.md lists the checks."""
