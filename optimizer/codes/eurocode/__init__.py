"""Eurocode 2 for the bare member, and the three European FRP codes that rest on it."""
