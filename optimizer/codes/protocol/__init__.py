"""What a design code must give, and the types in which it gives it. The checker and the search need nothing else."""
