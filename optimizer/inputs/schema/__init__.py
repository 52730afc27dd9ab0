"""The keys that a scenario may have, each with its type, unit, range and meaning."""
