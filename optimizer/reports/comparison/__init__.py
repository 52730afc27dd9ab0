"""The report of `compare`: one member under every design code."""
