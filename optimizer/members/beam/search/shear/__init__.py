"""The search of one product for shear: its schemes, and their zones along the member."""
