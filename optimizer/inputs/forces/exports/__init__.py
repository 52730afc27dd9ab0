"""Tables of forces as analysis programs export them."""
