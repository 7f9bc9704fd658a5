"""Rankings, charts and what-ifs for the committee."""
