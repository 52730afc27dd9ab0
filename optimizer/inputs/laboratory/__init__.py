"""Tables of laboratory tests, read into specimens that the checker can take."""

from optimizer.inputs.laboratory.reader import read_tests

__all__ = ["read_tests"]
