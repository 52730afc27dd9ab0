"""The formats that a scenario is written in: TOML with its JSON Schema, and the Excel form."""
