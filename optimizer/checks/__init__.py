"""Runs a code's checks. The only judge of feasibility."""
