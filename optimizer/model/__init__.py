"""Frozen data that every other layer shares. N, mm and MPa; tension and sagging are positive."""
