"""Files that come by themselves, through the inbox or the feed."""
