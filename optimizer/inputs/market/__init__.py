"""What can be bought, and for how much: catalogs, price lists, quotes and rates."""
