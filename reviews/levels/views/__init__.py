"""The pages of indices, closes and back-tests, and the tick feed."""
