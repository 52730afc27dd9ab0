"""The only coefficients that were fitted to tests. benchmarks/cross_validation.py finds them again."""

FRACTURE_ENERGY = 0.233
"""k_G of the bond's G_f = k_G f_c^0.236, in N/mm with f_c in MPa."""

SPREAD = 6.0
"""How far the bond's fracture reaches beyond each edge of a strip, in mm."""

CRACK_SLOPE = 1.35
"""cot θ of the shear crack where the web reinforcement holds until the stirrups yield."""
