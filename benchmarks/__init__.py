"""Index Desk beside its alternatives. `python -m benchmarks` prints the table of docs/performance.md."""
