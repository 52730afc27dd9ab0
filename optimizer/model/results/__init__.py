"""What is found. The modules around this package hold what is given."""
