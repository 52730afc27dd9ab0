"""Figures that a report adds about a new member. No check rests on them."""
