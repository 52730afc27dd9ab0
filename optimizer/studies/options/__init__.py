"""A bridge owner's options, for one bridge and for a stock."""
