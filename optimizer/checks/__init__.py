"""Runs a code's checks at the control sections along a member. Whatever is called feasible has passed them."""
