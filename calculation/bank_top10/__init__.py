"""The Nikkei Bank Stock Top 10 guidebook."""
