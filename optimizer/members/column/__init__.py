"""A round or rectangular column, strengthened by a jacket of hoop fibres."""
