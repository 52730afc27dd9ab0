"""The member that a scenario describes: its geometry, its materials, and the rules of its kind."""
