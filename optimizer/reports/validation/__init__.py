"""The report of `validate`: predictions of laboratory tests."""
