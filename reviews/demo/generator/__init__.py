"""The made-up market, generated from a seed. Nothing here needs Django."""
