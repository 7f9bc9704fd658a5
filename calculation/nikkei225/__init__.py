"""The Nikkei 225 guidebook."""
