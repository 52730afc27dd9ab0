"""Whole jobs: what a command does between reading its input and writing its result."""
