"""Rule editions, and each index's dated constituents."""
