"""The official figures that analysts download: all that they read is the public view."""
