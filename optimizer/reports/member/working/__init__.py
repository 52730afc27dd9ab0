"""The calculation behind each check, line by line."""
