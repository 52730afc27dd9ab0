"""The members of a batch, from a folder of scenarios or a table of changes to a base scenario."""

from optimizer.inputs.batch.reader import encoding_warnings, locate, members

__all__ = ["encoding_warnings", "locate", "members"]
