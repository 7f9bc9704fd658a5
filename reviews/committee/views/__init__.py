"""The pages under /proposals/ and /events/, and the home page."""
