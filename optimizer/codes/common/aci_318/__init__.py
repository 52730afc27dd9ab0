"""ACI 318-19's rules for concrete and steel, in its SI and its inch-pound edition."""
