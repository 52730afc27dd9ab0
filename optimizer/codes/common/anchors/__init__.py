"""Anchors at the ends of FRP. No design code sizes them, so these rules come from studies and hold under each code."""
