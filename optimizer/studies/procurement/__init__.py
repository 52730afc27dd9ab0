"""Buying the work: the price of a given schedule, and what to ask suppliers for."""
