"""The official figures that analysts download: loaded history and published changes, never a proposal."""
