"""Eurocode 2's rules for concrete and steel."""
