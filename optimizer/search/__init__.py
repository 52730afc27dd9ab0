"""What the search of any kind of member gives, and how large a search may be."""
