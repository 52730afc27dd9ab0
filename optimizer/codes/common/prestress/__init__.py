"""Prestressed FRP. No design code covers it, so these rules come from studies and hold under each code."""
