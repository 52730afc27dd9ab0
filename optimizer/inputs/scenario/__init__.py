"""A scenario turned into the model, with a module for each of its tables."""

from optimizer.inputs.scenario.reader import Source, from_content, load, locate, opened, shipped_scenarios

__all__ = ["Source", "from_content", "load", "locate", "opened", "shipped_scenarios"]
