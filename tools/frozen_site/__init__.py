"""Writing the small made-up site that every later version must restore."""
