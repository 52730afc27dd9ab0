"""The checker against laboratory tests."""
