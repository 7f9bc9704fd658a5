"""Proposals, and the path from a calculation to a published decision."""
