"""The design space and the exact search over it."""
