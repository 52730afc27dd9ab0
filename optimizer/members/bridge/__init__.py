"""A whole bridge: a set of strengthened beams, each with its share of the traffic, designed and billed as one job."""
