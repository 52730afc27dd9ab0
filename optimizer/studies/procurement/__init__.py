"""Buying the work: the price of a given schedule, what to ask suppliers and contractors for, and their bids."""
