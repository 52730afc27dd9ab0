"""Physics with no code factors."""
